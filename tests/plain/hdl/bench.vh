// What every bench here starts with: a chip, its supply and reset, and a count of checks.

parameter CHIP = "lp55281";
parameter integer CLK_HZ = 10_000_000;
parameter integer SLOW_SCL = 0;
localparam [6:0] ADDRESS = CHIP == "lp55281" ? 7'h4C : CHIP == "lm2755" ? 7'h18 : 7'h20;

reg clk_runs = 1'b1, por_n = 1'b0, reset_n = 1'b1;
reg [2:0] faults = 3'b000;
wire if_sel, scl, sda, si, sda_oe, so_oe, so, lit, switch, anything;
reg [7:0] answer;

any_chip #(.CHIP(CHIP), .CLK_HZ(CLK_HZ), .SLOW_SCL(SLOW_SCL)) chip (
    clk_runs, por_n, reset_n, if_sel, scl, sda, si, faults, sda_oe, so_oe, so, lit, switch, anything);

`include "checks.vh"

task power_on;
  begin
    #1000 por_n = 1'b1;
    #2000;
  end
endtask
