// The whole LP5520's boost switch, under its three protections.

module lp5520_protection (
    input logic clk
);

  localparam bit TIMED = 0;
  `include "lp5520_state.svh"

  boost_protection u_switch (.period(4'd10), .*);  // 1 MHz

endmodule
