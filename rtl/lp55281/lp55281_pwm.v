// The twelve PWM outputs (datasheet 7.3.2). Set 1 runs freely from the tick that finds `run` high.
//
// It starts the others at its slots 16, 32 and 48, but only while FPWM gives the rate it runs at.
// So after a change of rate each set finishes its period, and rejoins in its place.

`default_nettype none

module lp55281_pwm (
    input  wire        clk,
    input  wire        tick,
    input  wire        run,     // low during reset
    input  wire [ 1:0] fpwm,
    input  wire [ 3:0] en_rgb,
    input  wire [71:0] duty,
    output reg  [11:0] led_on
);

  reg  [ 2:0] beat;
  wire [ 2:0] beat_next = run ? beat + 3'd1 : 3'd0;
  wire [ 1:0] rate_next = fpwm[1] ? 2'd2 : fpwm;
  wire [11:0] lit;

  always @(posedge clk)
    if (tick) begin
      beat   <= beat_next;
      led_on <= lit;
    end

  genvar set;
  generate
    for (set = 0; set < 4; set = set + 1) begin : g_set
      localparam [6:0] FIRST_HALF_SLOT = 32 * set;

      /* verilator lint_off UNUSEDSIGNAL */  // only set 1 leads
      wire [1:0] rate;
      wire       steps;
      wire [6:0] following;
      /* verilator lint_on UNUSEDSIGNAL */

      wire cued = g_set[0].steps && g_set[0].following == FIRST_HALF_SLOT;

      lp55281_pwm_set u_set (
          .clk      (clk),
          .tick     (tick),
          .run      (run),
          .beat     (beat),
          .may_start(set == 0 || cued && g_set[0].rate == rate_next),
          .enable   (en_rgb[set]),
          .rate_next(rate_next),
          .duty_next(duty[18*set+:18]),
          .rate     (rate),
          .steps    (steps),
          .following(following),
          .lit      (lit[3*set+:3])
      );
    end
  endgenerate

endmodule

`default_nettype wire
