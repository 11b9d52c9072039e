// The whole LP55281's boost switch, under its three protections.

module lp55281_protection (
    input logic clk
);

  localparam bit TIMED = 0;
  `include "lp55281_state.svh"

  // 2, 1.67 or 1 MHz
  boost_protection u_switch (.period(frq_sel[2] ? 4'd5 : frq_sel[1] ? 4'd6 : 4'd10), .*);

endmodule
