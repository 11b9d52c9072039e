// The modes, and the charge pump's enable, 1.25 MHz clock and gain. All are registered.
//
// The pump runs while an output is enabled and the die is cool, and takes STARTUP_US to start.
// `run` tells which outputs may be lit as of this tick, so they start and stop along with `mode`.
// `pump_clk` is high for four ticks and then low for four, from the rise of `pump_en` to its fall.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lm2755_pump #(
    parameter integer STARTUP_US = 300
) (
    input  wire       clk,
    input  wire       tick,
    input  wire       rst,
    input  wire       hot,
    input  wire [2:0] enabled,
    input  wire       no_pump_wait,
    input  wire [2:0] starved,       // the output would lack headroom at gain 1
    output reg  [2:0] mode,
    output reg        pump_en,
    output wire       pump_clk,
    output reg        pump_gain,     // 1 for 3/2
    output reg  [2:0] led_active,
    output wire [2:0] run
);

  localparam [2:0] RESET = 3'd0, STANDBY = 3'd1, STARTUP = 3'd2, NORMAL = 3'd3, TOO_HOT = 3'd4;
  localparam integer STARTUP_TICKS = 10 * STARTUP_US, BITS = $clog2(STARTUP_TICKS + 1);

  reg  [BITS-1:0] ticks_left;  // of the start-up
  reg  [ 2:0] divider;  // counts down from 0, so its top bit starts high

  wire        pumps = !rst && !hot && enabled != 3'd0;
  wire        started = ticks_left == 0;
  wire [ 2:0] active_next = pumps ? enabled : 3'd0;
  wire        gain_next = |(active_next & starved);

  reg  [ 2:0] mode_next;
  always @*
    if (rst) mode_next = RESET;
    else if (enabled == 3'd0) mode_next = STANDBY;
    else if (hot) mode_next = TOO_HOT;
    else mode_next = started ? NORMAL : STARTUP;

  wire changes = rst || mode_next == STARTUP
                 || {mode_next, active_next, gain_next} != {mode, led_active, pump_gain};
  wire update = tick && (changes || pump_en);

  always @(posedge clk)
    if (update) begin
      divider <= pumps ? divider - 3'd1 : 3'd0;
      if (changes) begin
        mode       <= mode_next;
        pump_en    <= pumps;
        pump_gain  <= gain_next;
        led_active <= active_next;
        if (!pumps) ticks_left <= STARTUP_TICKS[BITS-1:0];
        else if (!started) ticks_left <= ticks_left - 1'b1;
      end
    end

  assign pump_clk = divider[2];
  assign run      = started || no_pump_wait ? active_next : 3'd0;

endmodule

`default_nettype wire
