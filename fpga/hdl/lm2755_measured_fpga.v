// The LM2755's measured profile on an FPGA's pins. LEDs are active high, with the peak current
// folded into their duty: PWM duty * peak current / 20.3 mA.

`default_nettype none

module lm2755_measured_fpga #(
    parameter integer CLK_HZ     = 12_000_000,  // of `clk`: 10 MHz at least, 50 at most
    parameter integer STEP_SHIFT = 0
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

  // The four peak currents, in steps of 0.05 mA
  localparam integer FULL = 406;
  localparam [35:0] PEAKS = {FULL[8:0], 9'd287, 9'd126, 9'd46};

  wire sda_oe;
  wire [2:0] led_on;
  wire [5:0] led_peak;

  led_power_on u_power_on (
      .clk  (clk),
      .por_n(por_n)
  );

  /* verilator lint_off PINMISSING */  // the outputs to the analog side
  lm2755_measured #(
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
      .led_on      (led_on),
      .led_peak    (led_peak),
      .headroom_low(3'b000)
  );
  /* verilator lint_on PINMISSING */

  assign sda = sda_oe ? 1'b0 : 1'bz;

  genvar index;
  generate
    for (index = 0; index < 3; index = index + 1) begin : g_led
      led_dimmer #(.FULL(FULL)) u_dimmer (
          .clk  (clk),
          .por_n(por_n),
          .on   (led_on[index]),
          .level(PEAKS[9*led_peak[2*index+:2]+:9]),
          .pin  (led[index])
      );
    end
  endgenerate

endmodule

`default_nettype wire
