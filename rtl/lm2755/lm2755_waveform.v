// One output's level (datasheet, Timing Control): steady at the high level, or this waveform.
//
//   high_level            .-----------.                   .--
//                       .'             '.               .'
//   low_level   -------'                 '-------------'
//                DELAY  RISE   HIGH    FALL    LOW      RISE ...
//
// A step is the delay, a hold, or one level of a ramp, and keeps the count and time step that it
// began with. `level` changes as a PWM period begins, and is 0 from the tick that finds `run` low.
// A low `en_waveform` resets the phase at once, but the present pulse finishes.
//
// The delay and the holds take their level's register anew in each period. A ramp takes both anew
// as each step ends: a rise goes on if low <= level < high, and a fall if low < level <= high.
// Otherwise the next hold begins in that same period, so no step dwells twice. A delay of 0 takes
// no period either.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lm2755_waveform (
    input  wire       clk,
    input  wire       tick,
    input  wire       rst,
    input  wire       run,            // low during reset
    input  wire       en_waveform,
    input  wire       period_begins,
    input  wire [7:0] step_mask,      // PWM periods in T_STEP, less one
    input  wire [4:0] high_level,
    input  wire [4:0] low_level,
    input  wire [7:0] n_delay,
    input  wire [7:0] n_rise,
    input  wire [7:0] n_high,
    input  wire [7:0] n_fall,
    input  wire [7:0] n_low,
    output reg  [4:0] level
);

  localparam [2:0] STEADY = 3'd0, DELAY = 3'd1, LOW = 3'd4, HIGH = 3'd5, FALL = 3'd6, RISE = 3'd7;

  reg  [2:0] phase;
  reg  [7:0] count, mask;  // as the step began
  reg  [7:0] periods, time_steps;

  wire       waves = run && en_waveform;
  wire       ramping = phase == RISE || phase == FALL;
  wire       time_step_ends = (periods & mask) == mask;
  wire       lasts_one_period = phase == STEADY || ramping && count == 8'd0;
  wire       step_ends = lasts_one_period || time_step_ends && time_steps == count;

  // A ramp goes on from where it is, or starts from the register that it leaves.
  wire [4:0] ramp_from = ramping ? level : phase == HIGH ? high_level : low_level;
  wire       in_bounds = low_level <= ramp_from && ramp_from <= high_level;
  wire       can_rise = in_bounds && ramp_from != high_level;
  wire       can_fall = in_bounds && ramp_from != low_level;

  reg  [2:0] following;  // the phase of the step after this one
  always @*
    case (phase)
      STEADY:     following = n_delay != 8'd0 ? DELAY : can_rise ? RISE : HIGH;
      HIGH, FALL: following = can_fall ? FALL : LOW;
      default:    following = can_rise ? RISE : HIGH;
    endcase

  reg [7:0] following_count;
  always @*
    case (following)
      DELAY:   following_count = n_delay;
      RISE:    following_count = n_rise;
      HIGH:    following_count = n_high;
      FALL:    following_count = n_fall;
      default: following_count = n_low;
    endcase

  wire [2:0] phase_next = !waves ? STEADY : step_ends ? following : phase;

  reg  [4:0] level_next;  // a hold follows its register
  always @*
    case (phase_next)
      RISE:         level_next = step_ends ? ramp_from + 5'd1 : level;
      FALL:         level_next = step_ends ? ramp_from - 5'd1 : level;
      STEADY, HIGH: level_next = high_level;
      default:      level_next = low_level;
    endcase

  wire stops = !run && level != 5'd0 || !waves && phase != STEADY;
  wire update = tick && (rst || stops || period_begins);

  always @(posedge clk)
    if (update) begin
      phase <= phase_next;

      if (!run) level <= 5'd0;
      else if (period_begins) level <= level_next;

      if (step_ends) begin
        count      <= following_count;
        mask       <= step_mask;
        periods    <= 8'd0;
        time_steps <= following == HIGH || following == LOW ? 8'd0 : 8'd1;  // a hold has count + 1
      end else begin
        periods <= periods + 8'd1;
        if (time_step_ends) time_steps <= time_steps + 8'd1;
      end
    end

endmodule

`default_nettype wire
