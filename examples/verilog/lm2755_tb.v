// An LM2755 on I2C, in plain Verilog: D1 at level 25. docs/fpga.md has the commands that run it.

`timescale 1ns / 1ps

module lm2755_tb;

  reg clk = 1'b0, por_n = 1'b0;
  wire scl, sda, sda_oe;
  wire [2:0] led_on;

  always #20 clk = !clk;

  i2c_controller #(.ADDRESS(7'h18)) i2c (.scl(scl), .sda(sda), .target_pulls(sda_oe));

  // CLK_HZ is the frequency of clk, which must be from 10 to 50 MHz.
  lm2755 #(.CLK_HZ(25_000_000), .SLOW_SCL(1)) chip (
      .clk(clk), .por_n(por_n), .hwen(1'b1), .addr(1'b0), .sync(1'b0),
      .scl(scl), .sda_i(sda), .sda_oe(sda_oe),
      .led_on(led_on), .mode(),
      // The analog side, which a bench may leave out
      .tsd(1'b0), .headroom_low(3'b000), .pump_en(), .pump_clk(), .pump_gain(), .led_active()
  );

  reg [7:0] time_step;
  integer lit = 0, stray = 0;

  always @(negedge clk) if (led_on[2:1] !== 2'd0) stray = stray + 1;

  initial begin
    #1000 por_n = 1'b1;
    #2000 i2c.read(8'h20, time_step);
    i2c.write(8'hA9, 8'd25);  // D1: 0.9^(31 - 25) is 53.1 %
    i2c.write(8'h10, 8'h01);  // enable it
    #400_000;
    repeat (10_000) @(negedge clk) if (led_on[0]) lit = lit + 1;  // eight PWM periods

    $display("20h reads %h, and D1 is lit for %0d of 10000 cycles", time_step, lit);
    $display("%0s", time_step === 8'h88 && lit / 100 == 53 && stray + i2c.nacks == 0 ? "PASS" : "FAIL");
    $finish;
  end

endmodule
