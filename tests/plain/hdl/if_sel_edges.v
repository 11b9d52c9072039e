// A rise of IF_SEL ends an I2C transfer after any bit, although SCL stands.

`timescale 1ns / 1ps

module if_sel_edges;
  `include "bench.vh"

  reg spi_selected = 1'b0;
  i2c_controller #(.ADDRESS(ADDRESS)) i2c (scl, sda, sda_oe);
  assign {if_sel, si} = {spi_selected, 1'b0};

  // A read of register 00h, which holds 00h, pulls SDA for its ACK and all eight bits.
  localparam [16:0] READ = {ADDRESS, 1'b1, 9'h1FF};

  integer sent, index;
  initial begin
    power_on;
    for (sent = 1; sent < 17; sent = sent + 1) begin
      i2c.start;
      for (index = 0; index < 17; index = index + 1) begin
        if (index == sent) begin
          #1000 check(sda_oe == (sent >= 8), "SDA is not as a read has it");
          spi_selected = 1'b1;
          #400 check(!sda_oe, "SDA is held on SPI");
          spi_selected = 1'b0;
        end
        i2c.clock_bit(READ[16-index]);
        if (index >= sent) check(!sda_oe, "the transfer went on");
      end
      i2c.stop;
    end

    // Noise that lifts SDA during an ACK is a STOP, which leaves the target idle but still pulling.
    i2c.start;
    for (index = 0; index < 8; index = index + 1) i2c.clock_bit(READ[16-index]);
    #1000 force scl = 1'b1;
    #1000 force sda = 1'b1;
    #1000 spi_selected = 1'b1;
    #400 check(!sda_oe, "SDA is held on SPI after a false STOP");
    finish;
  end
endmodule
