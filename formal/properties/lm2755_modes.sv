// The whole LM2755's modes, thermal shutdown among them, and what each waveform is given.

module lm2755_modes (
    input logic clk
);

  `include "lm2755_state.svh"

  logic [2:0] active_due, time_step;
  logic was_shut_down = 0;

  always_ff @(posedge clk) begin
    if (tick) active_due <= enabled;
    if (rst) time_step <= 0;
    else if (write && address == 'h20) time_step <= write_data[2:0];
    was_shut_down <= ready && !rst && (was_shut_down || pumping && tick && mode_next == THERMAL_SHUTDOWN);
  end

  always_comb
    if (ready) begin
      if (alive) begin
        mode_is_due : assert (mode == mode_due);
        pump_runs_when_due : assert (pump_en == pumping);
        active_when_enabled : assert (led_active == (pumping ? active_due : 3'b000));
      end
      if (!pumping) pump_clock_stops : assert (!pump_clk);

      inv_active : assert (`CORE.led_active_q == (pumping ? active_due : 3'b000));
      inv_time_step : assert (`CORE.time_step == time_step);
      if (!pumping) inv_divider : assert (`CORE.u_pump.divider == 0);

      shut_down : cover (was_shut_down && mode == THERMAL_SHUTDOWN);
      recovered : cover (was_shut_down && pump_clk);
    end

  // lm2755_ramp.sv takes a waveform on from these inputs.
  for (genvar n = 0; n < 3; n++) begin : g_led
    logic [8:1][7:0] registers;  // x1h to x8h

    always_ff @(posedge clk)
      if (rst) registers <= 0;
      else if (write)
        for (int at = 1; at <= 8; at++) if (address == 'hA0 + 'h10 * n + at) registers[at] <= write_data;

`define WAVEFORM `CORE.g_led[n].u_waveform
    always_comb
      if (ready) begin
        waveform_has_its_bits : assert ({`WAVEFORM.run, `WAVEFORM.en_waveform} == {run[n], en_waveform[n]});
        waveform_has_its_levels :
        assert ({`WAVEFORM.high_level, `WAVEFORM.low_level} == {high_level[n], registers[8][4:0]});
        waveform_has_its_times :
        assert ({`WAVEFORM.n_rise, `WAVEFORM.n_fall, `WAVEFORM.n_high, `WAVEFORM.n_low, `WAVEFORM.n_delay} ==
                registers[5:1] && `WAVEFORM.step_mask == 8'((MEASURED ? 1 : 2) << time_step) - 8'd1);

        waveform_runs : cover (run[n] && en_waveform[n]);
      end
  end

endmodule
