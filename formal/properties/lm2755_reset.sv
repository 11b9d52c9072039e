// HWEN and power-on reset of the whole LM2755, with or without a clock.

module lm2755_reset #(
    parameter int CLK_HZ = 10_000_000
) (
    input logic clk
);

  `include "lm2755_pins.svh"

  wire pump_at_rest = {`CORE.pump_en_q, `CORE.u_pump.divider, `CORE.led_active_q} == 0;

  async_reset #(.CLK_HZ(CLK_HZ)) u_reset (
      .pin_n        (hwen),
      .lit          (led_on != 0 || led_peak != 0 || led_active != 0),
      .converting   (pump_en || pump_clk),
      .alive        (`CORE.alive),
      .mode_q       (`CORE.mode_q),
      .rst          (`CORE.rst),
      .powered      (`CORE.u_reset.powered),
      .released     (`CORE.u_reset.released),
      .asked        (`CORE.u_reset.asked),
      .ticks_served (`CORE.u_reset.ticks_served),
      .woken        (`CORE.write),
      .state_at_rest(`CORE.u_regs.general == 0 && pump_at_rest && `CORE.mode_q <= 1 && `CORE.level == 0),
      .leds_at_rest (`CORE.led_on_q == 0 && `CORE.led_peak_q == 0),
      .bus_at_rest  (!`CORE.sda_oe_q),
      .*
  );

endmodule
