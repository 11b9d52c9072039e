// The modes, and the charge pump's enable, 1.25 MHz clock and gain. All are registered.
//
// `run` tells which outputs may be lit as of this tick, so they start and stop along with `mode`.

`default_nettype none

module lm2755_pump (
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
    output reg        pump_gain,
    output reg  [2:0] led_active,
    output wire [2:0] run
);

  localparam [2:0] RESET = 3'd0, STANDBY = 3'd1, STARTUP = 3'd2, NORMAL = 3'd3, TOO_HOT = 3'd4;
  // A multiple of 8, so that bit 2 of the countdown is a clock that rests low and starts high.
  localparam [11:0] STARTUP_TICKS = 12'd3000;

  reg  [11:0] countdown;

  wire        pumps = !rst && !hot && enabled != 3'd0;
  wire        started = mode == NORMAL || countdown == 12'd0;
  wire [ 2:0] active_next = pumps ? enabled : 3'd0;
  wire        gain_next = |(active_next & starved);
  wire [ 2:0] halted_mode = rst ? RESET : enabled == 3'd0 ? STANDBY : TOO_HOT;
  wire [ 2:0] mode_next = !pumps ? halted_mode : started ? NORMAL : STARTUP;

  wire        moves = rst || {mode_next, active_next, gain_next} != {mode, led_active, pump_gain};
  wire        counts = tick && pump_en && !moves;
  wire        turns = tick && moves;

  always @(posedge clk)
    if (counts) begin
      countdown <= countdown - 12'd1;
    end else if (turns) begin
      countdown  <= pumps ? countdown - 12'd1 : STARTUP_TICKS;
      mode       <= mode_next;
      pump_en    <= pumps;
      pump_gain  <= gain_next;
      led_active <= active_next;
    end

  assign pump_clk = countdown[2];
  assign run      = !rst && !hot && (started || no_pump_wait) ? enabled : 3'd0;

endmodule

`default_nettype wire
