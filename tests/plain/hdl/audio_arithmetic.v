// The audio path's arithmetic at every sample. The core's ports show only a peak of each 256.

`timescale 1ns / 1ps

module audio_arithmetic;
  `include "half_rate.vh"

  reg clear = 1'b1, take = 1'b0, dc_freq = 1'b0;
  reg signed [7:0] x = 0;
  wire [7:0] level;
  lp55281_dc_remover remover (
      .clk(clk), .tick(tick), .clear(clear), .take(take), .x(x), .dc_freq(dc_freq), .level(level));

  reg [7:0] peak;
  reg [3:0] threshold;
  wire reached;
  lp55281_threshold judge (.level(peak), .gain(3'd0), .threshold(threshold), .reached(reached));

  integer sample, seed = 1, d = 0, y, twice;
  initial begin
    #200 clear = 1'b0;
    for (sample = 0; sample < 4000; sample = sample + 1) begin
      {take, dc_freq} = {1'b1, sample[9]};
      if (!sample[7] || sample[3:0] == 0) x = $random(seed);  // noise, and then steps
      #100 take = 1'b0;
      y = 256 * x - d;
      d = d + ((dc_freq ? 11 : 2) * y >>> 5);
      twice = (y < 0 ? -y : y) / 128;
      #200 check(level == (twice > 255 ? 255 : twice), "the level is not 2 |x - d|");
    end

    // A code is 180 uV, and a step of the level 5000 / 256 uV.
    for (sample = 0; sample < 4096; sample = sample + 1) begin
      {threshold, peak} = sample;
      #1 check(reached == (5000 * peak >= 180 * 256 * threshold), "a threshold is misplaced");
    end
    finish;
  end
endmodule
