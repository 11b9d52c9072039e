// Each code of each audio input, as a window's only sample: what it does to the gain and to ALED.

`timescale 1ns / 1ps

module audio_codes;
  `include "half_rate.vh"

  reg rst = 1'b1, run = 1'b0;
  reg signed [7:0] left, right;
  wire [2:0] gain;
  wire [7:0] aled;
  lp55281_audio audio (
      .clk(clk), .tick(tick), .rst(rst), .run(run), .idle_code(8'd0), .gain_sel(3'd3),
      .dc_freq(1'b0), .en_agc(1'b1), .speed_ctrl(2'd0), .threshold(4'd0), .audio_left(left),
      .audio_right(right), .audio_gain(gain), .aled_code(aled));

  integer code, side, mean;
  initial begin
    #200 rst = 1'b0;
    for (side = 0; side < 2; side = side + 1)
      for (code = -128; code < 128; code = code + 1) begin
        {left, right} = {8'd0, code[7:0]} << 8 * side;
        run = 1'b1;
        // Skips to the window's last sample. The regression times the whole of one.
        #100 {audio.samples_left, audio.u_timer.elapsed} = {12'd1, 11'd1268};
        #1300 mean = code >>> 1;
        check(aled == 2 * (mean < 0 ? -mean : mean), "ALED is not twice the mean's size");
        check(gain == (code == 127 || code == -128 ? 4 : -32 <= code && code < 32 ? 2 : 3),
              "the gain took a wrong step");
        run = 1'b0;
        #100;
      end
    finish;
  end
endmodule
