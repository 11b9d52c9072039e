// Each start of the LP5520's boost is soft, also at a fixed voltage and after a whole soft start.

`timescale 1ns / 1ps

module soft_starts;
  `include "lp5520.vh"

  initial begin
    start(8'h00, 8'h01);
    repeat (2) begin
      spi.write(7'h06, 8'h03);
      check(boost_soft_start, "the boost starts hard");
      ticks(1);
      core.u_boost.ticks_left = 1;  // skips the 50 ms, which the regression times
      ticks(1);
      check(!boost_soft_start, "the soft start does not end");
      spi.write(7'h06, 8'h01);
    end
    finish;
  end
endmodule
