// The LM2755 on an FPGA's pins. LEDs are active high; the chip has no current codes to fold in.

`default_nettype none

module lm2755_fpga #(
    parameter integer CLK_HZ     = 12_000_000,  // of `clk`: 10 MHz at least, 50 at most
    parameter integer STEP_SHIFT = 1
) (
    input  wire       clk,
    output wire       por_n,
    input  wire       hwen,
    input  wire       addr,
    input  wire       scl,
    inout  wire       sda,
    input  wire       sync,
    output wire [2:0] led     // D1, D2, D3
);

  wire sda_oe;

  led_power_on u_power_on (
      .clk  (clk),
      .por_n(por_n)
  );

  /* verilator lint_off PINMISSING */  // the outputs to the analog side
  lm2755 #(
      .CLK_HZ    (CLK_HZ),
      .STEP_SHIFT(STEP_SHIFT),
      .SLOW_SCL  (1)
  ) u_core (
      .clk         (clk),
      .por_n       (por_n),
      .tsd         (1'b0),
      .hwen        (hwen),
      .addr        (addr),
      .scl         (scl),
      .sda_i       (sda),
      .sync        (sync),
      .sda_oe      (sda_oe),
      .led_on      (led),
      .headroom_low(3'b000)
  );
  /* verilator lint_on PINMISSING */

  assign sda = sda_oe ? 1'b0 : 1'bz;

endmodule

`default_nettype wire
