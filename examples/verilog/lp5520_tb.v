// An LP5520 on SPI, in plain Verilog: red at 25 %. docs/fpga.md has the commands that run it.

`timescale 1ns / 1ps

module lp5520_tb;

  reg clk = 1'b0, por_n = 1'b0;
  wire sck, ss, si, so, so_oe;
  wire [2:0] led_on;

  always #50 clk = !clk;

  spi_controller spi (.sck(sck), .ss(ss), .si(si), .so(so_oe ? so : 1'b1));

  // CLK_HZ is the frequency of clk, which must be from 10 to 50 MHz.
  lp5520 #(.CLK_HZ(10_000_000)) chip (
      .clk(clk), .por_n(por_n), .nrst(1'b1), .if_sel(1'b1), .brc(1'b0), .pwm_in(3'b111),
      .sck_scl(sck), .ss_sda_i(ss), .si_a0(si), .so(so), .so_oe(so_oe), .sda_oe(),
      .led_on(led_on), .led_code(), .mode(),
      // The analog side, which a bench may leave out
      .tsd(1'b0), .boost_ov(1'b0), .boost_oc(1'b0), .boost_fb_open(1'b0),
      .headroom_low(1'b0), .headroom_high(1'b0), .s1_data(12'd0), .s2_data(12'd0),
      .boost_en(), .boost_soft_start(), .boost_level(), .boost_autoload(), .boost_sw(),
      .headroom_raised()
  );

  reg [7:0] current;
  integer lit = 0, stray = 0;

  always @(negedge clk) if (led_on[2:1] !== 2'd0) stray = stray + 1;

  initial begin
    #1000 por_n = 1'b1;
    #2000 spi.read(7'h01, current);
    spi.write(7'h04, 8'h0D);  // brc_off, and a quarter of the table's 4095
    spi.write(7'h00, 8'h19);  // automatic mode, with red
    spi.write(7'h06, 8'h01);  // out of standby
    #11_000_000;
    repeat (8192) @(negedge clk) if (led_on[0]) lit = lit + 1;  // one frame of 4096 slots

    $display("01h reads %h, and red is lit for %0d of 8192 cycles", current, lit);
    $display("%0s", current === 8'h55 && lit == 2 * 1023 && stray == 0 ? "PASS" : "FAIL");
    $finish;
  end

endmodule
