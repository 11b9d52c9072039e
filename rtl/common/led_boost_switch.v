// A boost converter's switch clock: on from the start of each period until its last tick.
//
//   period     |<----------->|<----------->|<----------->|
//   fault      ____________________/\_____________________
//   boost_sw   /~~~~~~~~~~\__/~~~~~\_______/~~~~~~~~~~\___
//
// The first period starts on the tick that finds `run` high, and each takes `period` as it starts.
// `fault` is asynchronous, and clears the switch's flip-flop. However short it is, the switch stays
// open until a period starts without it.
//
// The fault must be remembered, because the over-current comparator watches the switch and is true
// only while that conducts. The datasheets limit the duty without a figure; one tick is the
// shortest rest that the time base has.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module led_boost_switch (
    input  wire       clk,
    input  wire       tick,
    input  wire       rst,
    input  wire       run,     // low during reset
    input  wire [3:0] period,  // in ticks, at least 2
    input  wire       fault,
    output reg        boost_sw
);

  reg  [3:0] ticks_left;  // in the period, after this one

  wire       period_starts = run && ticks_left == 4'd0;
  wire       rest_starts = !run || ticks_left == 4'd1;
  wire       counts = tick && (rst || run || ticks_left != 4'd0);
  wire       switches = counts && (period_starts || rest_starts);

  always @(posedge clk)
    if (counts) ticks_left <= !run ? 4'd0 : (period_starts ? period : ticks_left) - 4'd1;

  always @(posedge clk or posedge fault)
    if (fault) boost_sw <= 1'b0;
    else if (switches) boost_sw <= period_starts;

endmodule

`default_nettype wire
