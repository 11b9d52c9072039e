// Power-on reset for an FPGA: `por_n` is low for the first 256 cycles after configuration.
//
// It is the one place that relies on a flip-flop's initial value.

`default_nettype none

module led_power_on (
    input  wire clk,
    output wire por_n
);

  reg [8:0] cycles;

  initial cycles = 9'd0;

  always @(posedge clk) if (!por_n) cycles <= cycles + 9'd1;

  assign por_n = cycles[8];

endmodule

`default_nettype wire
