// NRST and power-on reset of the whole LP55281, with or without a clock.

module lp55281_reset (
    input logic clk
);

  `include "lp55281_pins.svh"

  wire registers_at_rest = {dut.u_regs.rgb, dut.aled, dut.nstby, dut.en_boost, dut.en_rgb, dut.u_regs.soft_reset} == 0;
  wire boost_at_rest = {dut.boost_en_q, dut.boost_soft_start_q, dut.boost_autoload_q, dut.boost_sw_q} == 0;
  wire [3:0] sets_enabled;
  for (genvar n = 0; n < 4; n++) assign sets_enabled[n] = dut.u_pwm.g_set[n].u_set.enabled;

  async_reset u_reset (
      .pin_n        (nrst),
      .lit          (led_on != 0 || aled_code != 0),
      .converting   (boost_en || boost_sw || boost_soft_start || boost_autoload),
      .alive        (dut.alive),
      .mode_q       (dut.mode_q),
      .rst          (dut.hard_reset),
      .powered      (dut.u_reset.powered),
      .released     (dut.u_reset.released),
      .asked        (dut.u_reset.asked),
      .ticks_served (dut.u_reset.ticks_served),
      .woken        (dut.write),
      .state_at_rest(registers_at_rest && boost_at_rest && dut.mode_q <= 1 && sets_enabled == 0 &&
                     dut.aled_code_q == 0),
      .leds_at_rest (dut.led_on_q == 0),
      .bus_at_rest  (!dut.u_bus.pulls_sda),
      .*
  );

  spi_reset u_spi (.*);

endmodule
