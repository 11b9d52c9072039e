// Automatic gain control. A higher code is less gain. It starts from GAIN_SEL as `run` rises and
// takes at most one step a window; while `run` is low the gain is GAIN_SEL.

`default_nettype none

module lp55281_agc (
    input  wire       clk,
    input  wire       tick,
    input  wire       rst,
    input  wire       run,          // low during reset
    input  wire [2:0] gain_sel,
    input  wire       window_ends,
    input  wire       clipped,
    input  wire       quiet,
    output wire [2:0] audio_gain
);

  reg       steering;
  reg [2:0] steered;

  wire      less_gain = window_ends && clipped && audio_gain != 3'd7;
  wire      more_gain = window_ends && !clipped && quiet && audio_gain != 3'd0;
  wire      update = tick && (rst || run != steering || window_ends);

  assign audio_gain = steering ? steered : gain_sel;

  always @(posedge clk)
    if (update) begin
      steering <= run;
      steered  <= less_gain ? audio_gain + 3'd1 : more_gain ? audio_gain - 3'd1 : audio_gain;
    end

endmodule

`default_nettype wire
