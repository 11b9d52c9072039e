// A 10 MHz clock, an SPI controller and a power-on reset, for a bench that names its own core.

`include "checks.vh"

localparam [2:0] STANDBY = 3'd1, STARTUP = 3'd2, NORMAL = 3'd4;

reg clk = 1'b0, por_n = 1'b0;
always #50 clk = !clk;
initial #1000 por_n = 1'b1;

wire sck, ss, si, so;
wire [2:0] mode;
reg [7:0] answer;
spi_controller spi (sck, ss, si, so);

// Ends on a fall of `clk`, where no output moves.
task ticks(input integer count);
  repeat (count) @(posedge clk) @(negedge clk);
endtask
