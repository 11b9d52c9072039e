// The twelve PWM outputs (datasheet 7.3.2). Set 1 runs freely from the tick that finds `run` high.
//
//   slot    0       16      32      48     63
//   set 1   |------------------------------|------ ...
//   set 2           |------------------------------| ...
//   set 3                   |--------------------- ...
//   set 4                           |------------- ...
//
// Set 1 starts the others, but only while FPWM gives the rate that it runs at. So after a change of
// rate each set finishes its period, and rejoins in its place: no pulse mixes two rates, and the
// stagger survives. A set is dark before its first period. `led_on` is one tick behind the sets.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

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

  localparam integer STAGGER_SLOTS = 16;

  // Ticks in a half slot, less one: 9.92, 19.84 or 39.68 kHz (Table 3)
  wire [ 2:0] wanted_mask = fpwm == 2'd0 ? 3'd7 : fpwm == 2'd1 ? 3'd3 : 3'd1;

  reg  [ 2:0] prescaler;  // counts ticks for all four sets
  wire [ 2:0] prescaler_next = run ? prescaler + 3'd1 : 3'd0;
  wire [11:0] lit;
  wire        update = tick && (rst || run || prescaler != 3'd0 || led_on != lit);

  always @(posedge clk)
    if (update) begin
      prescaler <= prescaler_next;
      led_on    <= lit;
    end

  genvar set;
  generate
    for (set = 0; set < 4; set = set + 1) begin : g_set
      localparam integer FIRST_HALF_SLOT = 2 * STAGGER_SLOTS * set;

      /* verilator lint_off UNUSEDSIGNAL */  // only set 1 leads
      wire [2:0] mask;
      wire       half_slot_ends;
      wire [6:0] next_half_slot;
      /* verilator lint_on UNUSEDSIGNAL */

      wire cued = g_set[0].half_slot_ends && g_set[0].next_half_slot == FIRST_HALF_SLOT[6:0];
      wire same_rate = g_set[0].mask == wanted_mask;

      lp55281_pwm_set u_set (
          .clk           (clk),
          .tick          (tick),
          .rst           (rst),
          .run           (run),
          .prescaler     (prescaler),
          .may_start     (set == 0 || cued && same_rate),
          .enable        (en_rgb[set]),
          .wanted_mask   (wanted_mask),
          .wanted_duties (duty[18*set+:18]),
          .mask          (mask),
          .half_slot_ends(half_slot_ends),
          .next_half_slot(next_half_slot),
          .lit           (lit[3*set+:3])
      );
    end
  endgenerate

endmodule

`default_nettype wire
