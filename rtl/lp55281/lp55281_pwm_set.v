// One RGB set's PWM period: 126 half slots, red at the start, green centred, blue at the end.
//
// A period begins on a tick with `may_start`, unless the last is unfinished, and keeps the duties
// and pace that it found. Between periods only a duty of 63 is lit.

`default_nettype none

module lp55281_pwm_set (
    input  wire        clk,
    input  wire        tick,
    input  wire        rst,
    input  wire        run,        // low during reset
    input  wire [ 3:0] beats,      // one strobe for each pace at which half slots can end
    input  wire        may_start,
    input  wire        enable,
    input  wire [ 1:0] pace_next,
    input  wire [17:0] duty_next,
    output reg  [ 1:0] pace,
    output wire        steps,      // this tick ends a half slot
    output wire [ 6:0] following,  // the half slot after this one
    output wire [ 2:0] lit
);

  localparam [6:0] BETWEEN_PERIODS = 7'd126;

  reg  [6:0] half_slot;
  reg  [5:0] red, green, blue;
  reg        enabled;

  wire       between = half_slot == BETWEEN_PERIODS;
  wire       starts = may_start && (between || steps && following == BETWEEN_PERIODS);
  wire       update = tick && (rst || (run ? starts || steps || enabled && !enable : enabled || !between));

  assign steps     = beats[pace] && !between;
  assign following = half_slot + 7'd1;

  always @(posedge clk)
    if (update) begin
      if (!run) begin
        half_slot <= BETWEEN_PERIODS;
        enabled   <= 1'b0;
      end else if (starts) begin
        half_slot          <= 7'd0;
        enabled            <= enable;
        pace               <= pace_next;
        {blue, green, red} <= duty_next;
      end else begin
        if (steps) half_slot <= following;
        if (!enable) enabled <= 1'b0;
      end
    end

  // Each colour is lit while its distance from its anchor is under its duty.
  wire [5:0] slot = half_slot[6:1];
  wire [5:0] from_centre = following[6] ? following[5:0] : ~following[5:0];
  wire [2:0] in_pulse = {~slot <= blue && !between, from_centre < green, slot < red};

  assign lit = enabled ? in_pulse | {&blue, &green, &red} : 3'b000;

endmodule

`default_nettype wire
