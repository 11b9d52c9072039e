// One RGB set's PWM period (datasheet 7.3.2.1): 63 slots, counted in halves so that green is centred.
//
//   red     ~~~~~~~~\_____________________
//   green   __________/~~~~~~~~\__________
//   blue    _____________________/~~~~~~~~
//
// A period begins on a tick with `may_start`, unless the last is unfinished, and keeps the duties
// and the rate that it found. Between periods only a duty of 63 is lit. `enable` too is taken as a
// period begins, but its fall acts at once.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp55281_pwm_set (
    input  wire        clk,
    input  wire        tick,
    input  wire        rst,
    input  wire        run,             // low during reset
    input  wire [ 2:0] prescaler,       // counts ticks
    input  wire        may_start,
    input  wire        enable,
    input  wire [ 2:0] wanted_mask,     // ticks in a half slot, less one: 7, 3 or 1
    input  wire [17:0] wanted_duties,
    output reg  [ 2:0] mask,            // of this period
    output wire        half_slot_ends,
    output wire [ 6:0] next_half_slot,
    output wire [ 2:0] lit
);

  localparam [5:0] SLOTS = 6'd63;
  localparam [6:0] CENTRE = {1'b0, SLOTS}, BETWEEN_PERIODS = 2 * CENTRE;  // in half slots

  reg  [6:0] half_slot;
  reg  [2:0] began_at;  // the prescaler's count
  reg  [5:0] red, green, blue;
  reg        enabled;

  wire       in_period = half_slot != BETWEEN_PERIODS;
  wire       period_ends = half_slot_ends && next_half_slot == BETWEEN_PERIODS;
  wire       starts = may_start && (period_ends || !in_period);

  assign half_slot_ends = in_period && (prescaler & mask) == (began_at & mask);
  assign next_half_slot = half_slot + 7'd1;

  wire changes = run ? starts || half_slot_ends || enabled && !enable : rst || enabled || in_period;
  wire update = tick && changes;

  always @(posedge clk)
    if (update) begin
      if (!run) begin
        half_slot <= BETWEEN_PERIODS;
        enabled   <= 1'b0;
      end else if (starts) begin
        half_slot          <= 7'd0;
        enabled            <= enable;
        began_at           <= prescaler;
        mask               <= wanted_mask;
        {blue, green, red} <= wanted_duties;
      end else begin
        if (half_slot_ends) half_slot <= next_half_slot;
        if (!enable) enabled <= 1'b0;
      end
    end

  // Each colour is lit while its distance from its anchor is under its duty.
  wire [5:0] slots_from_start = half_slot[6:1];
  wire [5:0] slots_from_end = SLOTS - 6'd1 - slots_from_start;
  wire [6:0] halves_from_centre = half_slot < CENTRE ? CENTRE - 7'd1 - half_slot : half_slot - CENTRE;

  wire [2:0] in_pulse = {
    slots_from_end < blue, halves_from_centre < {1'b0, green}, slots_from_start < red
  };
  wire [2:0] fully_on = {blue == SLOTS, green == SLOTS, red == SLOTS};

  assign lit = !enabled ? 3'b000 : in_period ? in_pulse : fully_on;

endmodule

`default_nettype wire
