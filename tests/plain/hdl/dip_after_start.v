// A chip that loses power has not seen the START before, however near to it the dip is.

`timescale 1ns / 1ps

module dip_after_start;
  `include "bench.vh"

  i2c_controller #(.ADDRESS(ADDRESS)) i2c (scl, sda, sda_oe);
  assign {if_sel, si} = 2'b00;

  integer after_ns;
  initial begin
    power_on;
    for (after_ns = 5; after_ns < 700; after_ns = after_ns + 35) begin
      #1000 i2c.level = 1'b0;
      #(after_ns) por_n = 1'b0;
      #5 por_n = 1'b1;
      #2000 i2c.scl = 1'b0;
      i2c.send({ADDRESS, 1'b0});
      check(i2c.seen[0], "the address was ACKed");
      i2c.stop;
    end
    i2c.read(chip.SCRATCH, answer);
    check(answer == chip.SCRATCH_DEFAULT && i2c.nacks == 20, "it stays deaf");
    finish;
  end
endmodule
