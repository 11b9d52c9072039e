// A guide for proofs with several clocks, whose searches are slow while a clock may stand: this one
// changes in every step, and rises in the second. Only Yosys's own reader knows $global_clock.

module free_running (
    input wire clk
);

  reg due = 1'b0;
  always @($global_clock) due <= !due;
  always @* assume (clk == due);

endmodule
