// The gain that scales all three colours, 0 to 4096: the brightness, and the fade towards it.
//
// At each `cue` a fade moves on by one of its 635 steps. The compensation's multiplier then works
// out from + (span x fraction >> 12), and hands it back as `faded`.
//
// The target is 32 << bri, or 0. A cue that finds a new target starts a fade from the present gain,
// as step 1. At step k the fraction is 413 k >> 6, and at step 635 the gain is the target. A cue
// without `en_fade` goes straight to the target.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp5520_fade (
    input  wire        clk,
    input  wire        tick,
    input  wire        forget,
    input  wire        cue,
    input  wire        en_fade,
    input  wire [ 3:0] level,        // 0 for off, else bri + 1
    output reg  [12:0] from,
    output wire [13:0] span,         // signed
    output wire [11:0] fraction,     // of the way, in 4096ths
    input  wire        faded_ready,
    input  wire [12:0] faded,
    output reg  [12:0] gain
);

  localparam [18:0] STEPS = 19'd635;  // frames of 819.2 us in 520 ms
  localparam [18:0] ARRIVED = 19'd1 << 18, STRIDE = (ARRIVED + STEPS - 19'd1) / STEPS;
  localparam [12:0] FULL_GAIN = 13'd4096;
  localparam [3:0] OFF = 4'd0, FULL = 4'd8;

  reg  [ 3:0] target_level;
  reg  [18:0] progress;

  wire [12:0] target = target_level == OFF ? 13'd0 : FULL_GAIN >> (FULL - target_level);
  wire        arrived = progress >= ARRIVED;
  wire        update = tick && (forget || cue || faded_ready);

  assign span     = {1'b0, target} - {1'b0, from};
  assign fraction = progress[17:6];

  always @(posedge clk)
    if (update) begin
      if (forget) begin
        {target_level, from, gain, progress} <= {OFF, 13'd0, 13'd0, ARRIVED};
      end else if (cue) begin
        target_level <= level;
        if (!en_fade) progress <= ARRIVED;
        else if (level != target_level) {from, progress} <= {gain, STRIDE};
        else if (!arrived) progress <= progress + STRIDE;
      end else begin
        gain <= arrived ? target : faded;
      end
    end

endmodule

`default_nettype wire
