// The twelve PWM outputs (datasheet 7.3.2). Set 1 runs freely from the tick that finds `run` high.
//
// It starts the others at its slots 16, 32 and 48, but only while FPWM gives the rate it runs at.
// So after a change of rate each set finishes its period, and rejoins in its place.

`default_nettype none

module lp55281_pwm (
    input  wire        clk,
    input  wire        tick,
    input  wire        rst,
    input  wire        run,     // low during reset
    input  wire [ 1:0] fpwm,
    input  wire [ 3:0] en_rgb,
    input  wire [71:0] duty,
    output reg  [11:0] led_on
);

  // Half slots last 8, 4 or 2 ticks. Periods start on multiples of 4, so the slow rate has two
  // paces: 0 and 1 end their half slots at beats 0 and 4. The faster rates are paces 2 and 3.
  localparam [31:0] BEATS = 32'h080E_080D;

  reg  [ 2:0] beat;
  wire [ 3:0] beats = BEATS[{beat, 2'b00}+:4];
  wire [ 1:0] pace_next = fpwm == 2'd0 ? {1'b0, beat[2]} : {1'b1, fpwm[1]};
  wire [11:0] lit;
  wire        counts = tick && run;
  wire        clears = tick && (rst || beat != 3'd0 || led_on != lit);

  always @(posedge clk)
    if (counts) begin
      beat   <= beat + 3'd1;
      led_on <= lit;
    end else if (clears) begin
      beat   <= 3'd0;
      led_on <= lit;
    end

  genvar set;
  generate
    for (set = 0; set < 4; set = set + 1) begin : g_set
      localparam [6:0] FIRST_HALF_SLOT = 32 * set;

      /* verilator lint_off UNUSEDSIGNAL */  // only set 1 leads
      wire [1:0] pace;
      wire       steps;
      wire [6:0] following;
      /* verilator lint_on UNUSEDSIGNAL */

      wire cued = g_set[0].steps && g_set[0].following == FIRST_HALF_SLOT;
      wire same_rate = g_set[0].pace[1] ? g_set[0].pace == pace_next : fpwm == 2'd0;

      lp55281_pwm_set u_set (
          .clk      (clk),
          .tick     (tick),
          .rst      (rst),
          .run      (run),
          .beats    (beats),
          .may_start(set == 0 || cued && same_rate),
          .enable   (en_rgb[set]),
          .pace_next(pace_next),
          .duty_next(duty[18*set+:18]),
          .pace     (pace),
          .steps    (steps),
          .following(following),
          .lit      (lit[3*set+:3])
      );
    end
  endgenerate

endmodule

`default_nettype wire
