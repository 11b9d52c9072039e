// Every step of a fade from dark to each brightness. At the core's ports each would take 520 ms.

`timescale 1ns / 1ps

module fade_steps;
  `include "half_rate.vh"

  reg forget = 1'b0, cue = 1'b0, faded_ready = 1'b0;
  reg [3:0] level;
  wire [12:0] from, gain;
  wire signed [13:0] span;
  wire [11:0] fraction;
  wire signed [31:0] moved = span * $signed({1'b0, fraction}) >>> 12;

  lp5520_fade fade (
      .clk(clk), .tick(tick), .forget(forget), .cue(cue), .en_fade(1'b1), .level(level),
      .from(from), .span(span), .fraction(fraction), .faded_ready(faded_ready),
      .faded(from + moved[12:0]), .gain(gain));

  integer step, target;
  initial begin
    for (level = 0; level <= 8; level = level + 1) begin
      target = level == 0 ? 0 : 16 << level;
      {forget, cue, faded_ready} = 3'b100;
      #100 check(gain == 0, "a fade is not forgotten");
      for (step = 1; step < 640; step = step + 1) begin
        {forget, cue, faded_ready} = 3'b010;
        #100 {cue, faded_ready} = 2'b01;
        #100 check(gain == (step < 635 ? target * (413 * step >> 6) >> 12 : target), "a wrong gain");
      end
    end
    finish;
  end
endmodule
