// NRST and power-on reset of the whole LP5520, with or without a clock.

module lp5520_reset (
    input logic clk
);

  `include "lp5520_pins.svh"

  wire registers_at_rest = {dut.nstby, dut.en_boost, dut.en_rgb, dut.rgb_auto, dut.alone} == 0;
  wire boost_at_rest = {dut.boost_en_q, dut.boost_soft_start_q, dut.boost_autoload_q, dut.boost_sw_q} == 0;
  wire [2:0] sinks_on, sinks_lit;

  for (genvar n = 0; n < 3; n++) begin : g_led
    assign sinks_on[n]  = dut.g_led[n].u_sink.dc || dut.g_led[n].u_sink.shown;
    assign sinks_lit[n] = dut.g_led[n].u_sink.lit || dut.g_led[n].u_sink.lit_freely;
  end

  async_reset u_reset (
      .pin_n        (nrst),
      .lit          (led_on != 0 || led_code != 0),
      .converting   (boost_en || boost_sw || boost_soft_start || boost_autoload),
      .alive        (dut.alive),
      .mode_q       (dut.mode_q),
      .rst          (dut.rst),
      .powered      (dut.u_reset.powered),
      .released     (dut.u_reset.released),
      .asked        (dut.u_reset.asked),
      .ticks_served (dut.u_reset.ticks_served),
      .woken        (dut.write || dut.u_brc.rises),
      .state_at_rest(registers_at_rest && boost_at_rest && dut.mode_q <= 1 && sinks_on == 0 &&
                     dut.led_code_q == 0),
      .leds_at_rest (sinks_lit == 0),
      .bus_at_rest  (!dut.u_bus.pulls_sda),
      .*
  );

  spi_reset u_spi (.*);

endmodule
