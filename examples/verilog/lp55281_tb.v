// An LP55281 on SPI, in plain Verilog: R1 at a third. docs/fpga.md has the commands that run it.

`timescale 1ns / 1ps

module lp55281_tb;

  reg clk = 1'b0, por_n = 1'b0;
  wire sck, ss, si, so, so_oe;
  wire [11:0] led_on;

  always #50 clk = !clk;

  spi_controller spi (.sck(sck), .ss(ss), .si(si), .so(so_oe ? so : 1'b1));

  // CLK_HZ is the frequency of clk, which must be from 10 to 50 MHz.
  lp55281 #(.CLK_HZ(10_000_000)) chip (
      .clk(clk), .por_n(por_n), .nrst(1'b1), .if_sel(1'b1),
      .sck_scl(sck), .ss_sda_i(ss), .si_a0(si), .so(so), .so_oe(so_oe), .sda_oe(),
      .led_on(led_on), .led_ipls(), .aled_code(), .mode(),
      // The analog side, which a bench may leave out
      .tsd(1'b0), .boost_ov(1'b0), .boost_oc(1'b0), .boost_fb_open(1'b0),
      .test_data(8'd0), .audio_left(8'd0), .audio_right(8'd0),
      .boost_en(), .boost_soft_start(), .boost_level(), .boost_autoload(), .boost_sw(),
      .test_mux(), .test_sample(), .audio_gain(), .audio_sample()
  );

  reg [7:0] boost;
  integer lit = 0, stray = 0;

  always @(negedge clk) if (led_on[11:1] !== 11'd0) stray = stray + 1;

  initial begin
    #1000 por_n = 1'b1;
    #2000 spi.read(7'h0F, boost);
    spi.write(7'h00, 8'd21);  // R1: 21 of 63
    spi.write(7'h11, 8'h81);  // out of standby, with set 1
    #10_100_000;
    repeat (1008) @(negedge clk) if (led_on[0]) lit = lit + 1;  // one PWM period

    $display("0Fh reads %h, and R1 is lit for %0d of 1008 cycles", boost, lit);
    $display("%0s", boost === 8'h3F && lit == 336 && stray == 0 ? "PASS" : "FAIL");
    $finish;
  end

endmodule
