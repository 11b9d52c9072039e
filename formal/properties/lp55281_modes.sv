// The whole LP55281's modes, thermal shutdown among them, and the outputs that have no PWM.

module lp55281_modes #(
    parameter bit TIMED = 0
) (
    input logic clk
);

  `include "lp55281_state.svh"

  logic [7:0] aled_due;
  logic follows_audio;
  always_ff @(posedge clk) if (tick) {aled_due, follows_audio} <= normal_next ? {aled, en_sync} : 9'd0;

  always_comb
    if (ready) begin
      if (!normal) aled_dark : assert (aled_code == 0);
      if (dut.alive && !follows_audio) aled_gives_its_code : assert (aled_code == aled_due);
      if (!follows_audio) inv_aled : assert (dut.aled_code_q == aled_due);
      if (!normal) inv_no_aled : assert (aled_due == 0 && !follows_audio);
    end

  for (genvar n = 0; n < 12; n++) begin : g_led
    always_comb if (ready) current_is_ipls : assert (led_ipls[2*n+:2] == registers[n][7:6]);
  end

  if (TIMED) begin : g_timed
    always_comb if (ready) delay_runs : cover (u_modes.counting && u_modes.waited == 2);
  end else begin : g_untimed
    thermal_covers u_heat (.*);
    always_comb if (ready) aled_lit : cover (aled_code != 0 && !follows_audio);
  end

endmodule
