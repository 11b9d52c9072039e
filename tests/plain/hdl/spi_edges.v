// SPI needs no `clk`, so it shows what a reset has left before anything can refresh it.

`timescale 1ns / 1ps

module spi_edges;
  `include "bench.vh"

  spi_controller spi (scl, sda, si, so_oe ? so : 1'b1);
  assign if_sel = 1'b1;

  task reads(input [6:0] register, input [7:0] expected, input [8*60-1:0] what);
    begin
      clk_runs = 1'b0;
      spi.read(register, answer);
      check(answer == expected, what);
      clk_runs = 1'b1;
      #1000;
    end
  endtask

  task reset;
    begin
      reset_n = 1'b0;
      #10 reset_n = 1'b1;
      #2000;
    end
  endtask

  integer sent, index;
  initial begin
    power_on;
    if (CHIP == "lp55281") begin
      reads(7'h13, 8'h00, "the LED test has a result after a reset");
    end else begin
      reads(7'h40, 8'h00, "the window is open after a reset");
      reset;
      reads(7'h0D, 8'h80, "the EEPROM is busy after a reset");
      reset;
      reads(7'h08, 8'h00, "the ADC has a result after a reset");
      reads(7'h09, 8'h00, "the ADC has a low byte after a reset");
    end

    spi.write(chip.SCRATCH[6:0], 8'hFF);
    for (sent = 8; sent < 16; sent = sent + 1) begin
      spi.ss = 1'b0;
      for (index = 0; index < sent; index = index + 1)
        spi.clock_bit(index < 7 && chip.SCRATCH[6-index]);
      #20 check({so_oe, so} == 2'b11, "SO does not send its ones");
      spi.ss = 1'b1;
      #10 check({so_oe, so} == 2'b00, "SO outlasts SS");
      #500;
    end

    clk_runs = 1'b0;
    reset;
    spi.write(chip.SCRATCH[6:0], 8'h00);
    fork
      spi.read(chip.SCRATCH[6:0], answer);
      #12_000 check(!so_oe, "SO is driven although the reset has yet to be served");
    join
    finish;
  end
endmodule
