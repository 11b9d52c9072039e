// The LP55281 on an FPGA's pins. LEDs are active high, with IPLS and ALED folded into their duty.
// An RGB pin's duty is PWM duty * (IPLS + 1) / 4, and ALED's is code / 255.
// There is no analog side: the LED test reads 0, and audio is silent.

`default_nettype none

module lp55281_fpga #(
    parameter integer CLK_HZ = 12_000_000  // of `clk`: 10 MHz at least, 50 at most
) (
    input  wire        clk,
    output wire        por_n,
    input  wire        nrst,
    input  wire        if_sel,
    input  wire        sck_scl,
    inout  wire        ss_sda,
    input  wire        si_a0,
    output wire        so,
    output wire [12:0] led       // R1, G1, B1, R2 ... B4, ALED
);

  wire sda_oe, so_level, so_oe;
  wire [11:0] led_on;
  wire [23:0] led_ipls;
  wire [ 7:0] aled_code;

  led_power_on u_power_on (
      .clk  (clk),
      .por_n(por_n)
  );

  /* verilator lint_off PINMISSING */  // the outputs to the analog side
  lp55281 #(.CLK_HZ(CLK_HZ)) u_core (
      .clk          (clk),
      .por_n        (por_n),
      .tsd          (1'b0),
      .nrst         (nrst),
      .if_sel       (if_sel),
      .sck_scl      (sck_scl),
      .ss_sda_i     (ss_sda),
      .si_a0        (si_a0),
      .sda_oe       (sda_oe),
      .so           (so_level),
      .so_oe        (so_oe),
      .led_on       (led_on),
      .led_ipls     (led_ipls),
      .aled_code    (aled_code),
      .boost_ov     (1'b0),
      .boost_oc     (1'b0),
      .boost_fb_open(1'b0),
      .test_data    (8'd0),
      .audio_left   (8'd0),
      .audio_right  (8'd0)
  );
  /* verilator lint_on PINMISSING */

  assign ss_sda = sda_oe ? 1'b0 : 1'bz;
  assign so     = so_oe ? so_level : 1'bz;

  genvar index;
  generate
    for (index = 0; index < 12; index = index + 1) begin : g_rgb
      led_dimmer #(.FULL(4)) u_dimmer (
          .clk  (clk),
          .por_n(por_n),
          .on   (led_on[index]),
          .level(led_ipls[2*index+:2] + 3'd1),
          .pin  (led[index])
      );
    end
  endgenerate

  led_dimmer u_aled_dimmer (
      .clk  (clk),
      .por_n(por_n),
      .on   (1'b1),
      .level(aled_code),
      .pin  (led[12])
  );

endmodule

`default_nettype wire
