// A boost converter's switch clock: on from the start of each period until its last tick.
//
// The first period starts on the tick that finds `run` high, and each takes `period` as it starts.
// A fault opens the switch until a period starts without one.

`default_nettype none

module led_boost_switch (
    input  wire       clk,
    input  wire       tick,
    input  wire       rst,
    input  wire       run,     // low during reset
    input  wire [3:0] period,  // in ticks, at least 2
    input  wire       fault,
    output reg        boost_sw
);

  reg  [3:0] left;  // ticks, after this one

  wire       coasts = left[3:1] != 3'd0 && !fault;
  wire       counts = tick && run && coasts;
  wire       turns = tick && (rst || run || left != 4'd0);

  always @(posedge clk)
    if (counts) begin
      left <= left - 4'd1;
    end else if (turns) begin
      left     <= run ? (left == 4'd0 ? period : left) - 4'd1 : 4'd0;
      boost_sw <= run && left == 4'd0 && !fault;
    end

endmodule

`default_nettype wire
