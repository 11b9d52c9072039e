// Thermal shutdown and the recovery from it can happen, with the boost on.

module thermal_covers (
    input logic clk,
    input logic ready
);

  logic was_shut_down = 0;
  wire running = ready && dut.alive && u_modes.normal && u_modes.boosting;
  wire shuts_down = running && dut.tick && u_modes.mode_next == u_modes.STARTUP;

  always_ff @(posedge clk) was_shut_down <= !dut.rst && ready && (was_shut_down || shuts_down);

  always_comb begin
    shut_down : cover (shuts_down);
    recovered : cover (was_shut_down && running);
  end

endmodule
