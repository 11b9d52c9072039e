// One LED output: DC, the chip's frames of PWM, or frames of its own that the PWM pin triggers.
//
// The _next inputs are what this tick makes of the frame in force, so they are low while the chip
// is not in NORMAL. `led_code` changes on that tick, and `led_on` on the one after.
//
// A frame is shown only while `enable` has been high since it began, so no first pulse is clipped.
// In sequential mode a rise of the pin starts seq_mode + 1 frames at once, each with the duty and
// pwm_fast in force at its start. A rise at the start of the chip's frame sees that new frame, and
// a frame that is not sequential ends the output's own.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp5520_sink #(
    parameter integer COLOUR = 0  // red starts the period, green is centred, blue ends it
) (
    input  wire        clk,
    input  wire        tick,
    input  wire        rst,
    input  wire        enable,
    input  wire        pwm_in,
    input  wire        pwm_synced,
    input  wire        frame_ends,
    input  wire        dc_next,
    input  wire        automatic_next,
    input  wire [ 1:0] seq_mode_next,
    input  wire        fast_next,
    input  wire [11:0] duty_next,
    input  wire [ 7:0] current_next,
    input  wire [ 7:0] cc,
    output wire        led_on,
    output reg  [ 7:0] led_code
);

  // The output's own frame
  reg  [12:0] position;  // in ticks
  reg  [11:0] duty;
  reg         fast;
  reg  [ 1:0] frames_left;  // of this trigger's, after this one
  reg         shown;  // the enable has been set since it began

  reg         dc, pulsed, sequential;  // what it does: DC or PWM, and that on triggers
  reg         pwm_was_high;
  reg         lit, lit_freely;  // see lp5520_pwm_gate

  wire        own_frame_ends = &position;
  wire        in_pulse;

  lp5520_pulse #(.COLOUR(COLOUR)) u_pulse (
      .position(position),
      .duty    (duty),
      .fast    (fast),
      .in_pulse(in_pulse)
  );

  wire lit_next = dc || shown && in_pulse;

  wire sequential_next = automatic_next && seq_mode_next != 2'd0;
  wire triggered = pwm_synced && !pwm_was_high;
  wire repeats = own_frame_ends && frames_left != 2'd0;
  wire starts = sequential_next ? triggered || repeats : automatic_next && frame_ends;
  wire pulsed_next = enable && automatic_next;
  wire shown_next = pulsed_next && (starts || shown && !own_frame_ends);
  wire [7:0] code_next = pulsed_next ? current_next : enable && dc_next ? cc : 8'h00;

  wire [3:0] flags_next = {enable && dc_next, pulsed_next, sequential_next, pwm_synced};
  wire [1:0] lights_next = {lit_next, lit_next && sequential};
  wire changes = rst || frame_ends || own_frame_ends || dc && led_code != cc
                 || flags_next != {dc, pulsed, sequential, pwm_was_high};
  wire in_frame = shown || frames_left != 2'd0;
  wire steps = tick && (changes || in_frame);
  wire switches = tick && (rst || lights_next != {lit, lit_freely});

  always @(posedge clk) begin
    if (switches) {lit, lit_freely} <= lights_next;

    if (steps) begin
      position <= rst || starts ? 13'd0 : position + 13'd1;
      if (changes) begin
        {dc, pulsed, sequential, pwm_was_high} <= flags_next;
        shown                                  <= shown_next;
        led_code                               <= code_next;

        if (rst || starts) {duty, fast} <= {duty_next, fast_next};

        if (!sequential_next) frames_left <= 2'd0;
        else if (triggered) frames_left <= seq_mode_next;
        else if (repeats) frames_left <= frames_left - 2'd1;
      end
    end
  end

  lp5520_pwm_gate u_gate (
      .lit       (lit),
      .lit_freely(lit_freely),
      .pwm_in    (pwm_in),
      .led_on    (led_on)
  );

endmodule

`default_nettype wire
