// The LM2755 by its datasheet's plots of real chips. It is `lm2755` with one more output.
//
// `led_peak` is each sink's current while it conducts: 2.3, 6.3, 14.35 or 20.3 mA for 0 to 3. It
// changes on the tick on which a period starts on `led_on`.
//
// `clk` must run at 10 MHz or more, up to 50 MHz, and CLK_HZ must give its frequency.
//
// It has a folder of its own because Verilator refuses a second top module among a user's files.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lm2755_measured #(
    parameter integer CLK_HZ     = 10_000_000,
    parameter integer STEP_SHIFT = 0,           // a time step is 2^(N + STEP_SHIFT) PWM periods
    parameter integer SLOW_SCL   = 0            // 1 on a board: see led_i2c_pins
) (
    input  wire       clk,
    input  wire       por_n,
    input  wire       tsd,
    input  wire       hwen,
    input  wire       addr,
    input  wire       scl,
    input  wire       sda_i,
    input  wire       sync,
    output wire       sda_oe,
    output wire [2:0] led_on,
    output wire [5:0] led_peak,
    output wire [2:0] mode,
    // Charge pump
    output wire       pump_en,
    output wire       pump_clk,
    output wire       pump_gain,
    output wire [2:0] led_active,
    input  wire [2:0] headroom_low
);

  lm2755_core #(
      .CLK_HZ    (CLK_HZ),
      .STEP_SHIFT(STEP_SHIFT),
      .SLOW_SCL  (SLOW_SCL),
      .MEASURED  (1'b1)
  ) u_core (
      .clk         (clk),
      .por_n       (por_n),
      .tsd         (tsd),
      .hwen        (hwen),
      .addr        (addr),
      .scl         (scl),
      .sda_i       (sda_i),
      .sync        (sync),
      .sda_oe      (sda_oe),
      .led_on      (led_on),
      .led_peak    (led_peak),
      .mode        (mode),
      .pump_en     (pump_en),
      .pump_clk    (pump_clk),
      .pump_gain   (pump_gain),
      .led_active  (led_active),
      .headroom_low(headroom_low)
  );

endmodule

`default_nettype wire
