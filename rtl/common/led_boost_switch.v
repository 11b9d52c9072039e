// A boost converter's switch clock: on from the start of each period until its last tick.
//
// The first period starts on the tick that finds `run` high, and each takes `period` as it starts.
// A fault opens the switch until a period starts without one.

`default_nettype none

module led_boost_switch (
    input  wire       clk,
    input  wire       tick,
    input  wire       run,     // low during reset
    input  wire [3:0] period,  // in ticks, at least 2
    input  wire       fault,
    output wire       boost_sw
);

  // One register holds the switch and the ticks left, which keeps a simulated cycle cheap.
  reg  [4:0] state;
  wire [3:0] left = state[3:0];
  wire       starts = left == 4'd0;
  wire       on_next = !fault && (starts || boost_sw && left != 4'd1);
  wire [4:0] state_next = run ? {on_next, (starts ? period : left) - 4'd1} : 5'd0;

  always @(posedge clk) if (tick) state <= state_next;

  assign boost_sw = state[4];

endmodule

`default_nettype wire
