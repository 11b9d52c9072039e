// For a bench of one module: `clk` at 20 MHz, and a tick in every second cycle, 75 ns into each 100.

`include "checks.vh"

reg clk = 1'b0, tick = 1'b0;
always #25 clk = !clk;
always @(posedge clk) tick <= !tick;
