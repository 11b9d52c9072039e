// The first four cycles, for which every core asks for a power-on reset. No RTL register has a
// known value before them, so nothing is asserted until `ready`.

module power_on (
    input  logic clk,
    input  logic in_reset,
    output logic ready
);

  logic [2:0] cycles = 0;
  always_ff @(posedge clk) if (!ready) cycles <= cycles + 1;

  assign ready = cycles >= 4;
  always_comb if (!ready) assume (in_reset);

endmodule
