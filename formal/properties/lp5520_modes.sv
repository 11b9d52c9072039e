// The whole LP5520's modes, thermal shutdown among them, and the frames that start with NORMAL.

module lp5520_modes #(
    parameter bit TIMED = 0
) (
    input logic clk
);

  `include "lp5520_state.svh"

  localparam int FRAME = 8192, CUE_LEAD = 1024;  // 819.2 and 102.4 us, in ticks

  logic [12:0] elapsed;
  always_ff @(posedge clk) if (tick) elapsed <= normal && normal_next ? elapsed + 1'b1 : 13'd0;

  // lp5520_on_time.sv holds whenever these two strobes come.
  always_comb
    if (ready) begin
      frame_is_whole : assert (dut.frame_ends == (elapsed == FRAME - 1));
      cue_leads_the_frame : assert (dut.u_frames.cue == (elapsed == FRAME - CUE_LEAD - 1));
      if (!normal) strobes_only_in_normal : assert (!dut.frame_ends && !dut.u_frames.cue);

      inv_elapsed : assert (dut.u_frames.elapsed == elapsed && (normal || elapsed == 0));
    end

  if (TIMED) begin : g_timed
    always_comb if (ready) delay_runs : cover (u_modes.counting && u_modes.waited == 2);
  end else begin : g_untimed
    thermal_covers u_heat (.*);
    always_comb if (ready) frame_runs : cover (elapsed == 2);
  end

endmodule
