// Automatic gain control. A higher code is less gain. It starts from GAIN_SEL as `run` rises and
// takes at most one step a window; while `run` is low the gain is GAIN_SEL.
//
// `clipped` and `quiet` judge the same codes, and no step can jump from one to the other. So the
// gain comes to rest on any steady sound.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp55281_agc (
    input  wire       clk,
    input  wire       tick,
    input  wire       rst,
    input  wire       run,          // low during reset
    input  wire [2:0] gain_sel,
    input  wire       window_ends,
    input  wire       clipped,
    input  wire       quiet,
    output reg  [2:0] audio_gain
);

  localparam [2:0] MOST_GAIN = 3'd0, LEAST_GAIN = 3'd7;

  reg        steering;

  wire [2:0] gain = run && steering ? audio_gain : gain_sel;
  wire       judges = run && window_ends;
  wire       less_gain = judges && clipped && gain != LEAST_GAIN;
  wire       more_gain = judges && quiet && gain != MOST_GAIN;
  wire       update = tick && (rst || run != steering || judges || gain != audio_gain);

  always @(posedge clk)
    if (update) begin
      steering   <= run;
      audio_gain <= less_gain ? gain + 3'd1 : more_gain ? gain - 3'd1 : gain;
    end

endmodule

`default_nettype wire
