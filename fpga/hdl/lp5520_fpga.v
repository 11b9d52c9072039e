// The LP5520 on an FPGA's pins. LEDs are active high, with the current codes folded into their
// duty. There is no analog side: S1_IN reads as an LM20 at 25 degrees Celsius, and S2_IN as 0.
// A pin's duty is PWM duty * current code / 255. The PWMR/G/B gates are sampled by `clk`.

`default_nettype none

module lp5520_fpga #(
    parameter integer CLK_HZ      = 12_000_000,  // of `clk`: 10 MHz at least, 50 at most
    parameter         EEPROM_FILE = ""
) (
    input  wire       clk,
    output wire       por_n,
    input  wire       nrst,
    input  wire       if_sel,
    input  wire       sck_scl,
    inout  wire       ss_sda,
    input  wire       si_a0,
    output wire       so,
    input  wire       brc,
    input  wire [2:0] pwm_in,
    output wire [2:0] led       // R, G, B
);

  localparam [11:0] ROOM_TEMPERATURE = 12'd2302;  // 1.574 V of 2.8 V

  wire sda_oe, so_level, so_oe;
  wire [2:0] led_on, led_on_synced;
  wire [23:0] led_code;

  led_power_on u_power_on (
      .clk  (clk),
      .por_n(por_n)
  );

  /* verilator lint_off PINMISSING */  // the outputs to the analog side
  lp5520 #(
      .CLK_HZ     (CLK_HZ),
      .EEPROM_FILE(EEPROM_FILE)
  ) u_core (
      .clk          (clk),
      .por_n        (por_n),
      .tsd          (1'b0),
      .nrst         (nrst),
      .if_sel       (if_sel),
      .sck_scl      (sck_scl),
      .ss_sda_i     (ss_sda),
      .si_a0        (si_a0),
      .brc          (brc),
      .pwm_in       (pwm_in),
      .sda_oe       (sda_oe),
      .so           (so_level),
      .so_oe        (so_oe),
      .led_on       (led_on),
      .led_code     (led_code),
      .boost_ov     (1'b0),
      .boost_oc     (1'b0),
      .boost_fb_open(1'b0),
      .headroom_low (1'b0),
      .headroom_high(1'b0),
      .s1_data      (ROOM_TEMPERATURE),
      .s2_data      (12'd0)
  );
  /* verilator lint_on PINMISSING */

  assign ss_sda = sda_oe ? 1'b0 : 1'bz;
  assign so     = so_oe ? so_level : 1'bz;

  // `pwm_in` gates `led_on` without passing through clk.
  led_sync #(.WIDTH(3)) u_sync (
      .clk(clk),
      .d  (led_on),
      .q  (led_on_synced)
  );

  genvar index;
  generate
    for (index = 0; index < 3; index = index + 1) begin : g_led
      led_dimmer u_dimmer (
          .clk  (clk),
          .por_n(por_n),
          .on   (led_on_synced[index]),
          .level(led_code[8*index+:8]),
          .pin  (led[index])
      );
    end
  endgenerate

endmodule

`default_nettype wire
