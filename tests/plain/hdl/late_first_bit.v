// With SLOW_SCL, a first address bit of 1 is no STOP, although SDA rises before SCL is seen to fall.

`timescale 1ns / 1ps

module late_first_bit;
  `include "bench.vh"

  wire driven_scl;
  i2c_controller #(.ADDRESS(7'h67)) i2c (driven_scl, sda, sda_oe);
  assign #(0, 550) scl = driven_scl;  // the controller moves SDA 300 ns after its own fall
  assign {if_sel, si} = 2'b01;

  initial begin
    power_on;
    i2c.write(chip.SCRATCH, 8'h5A);
    i2c.read(chip.SCRATCH, answer);
    check(answer == 8'h5A && i2c.nacks == 0, "a transfer was lost");
    finish;
  end
endmodule
