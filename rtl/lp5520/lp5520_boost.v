// The LP5520's boost control: the fixed or adaptive voltage, the soft start and the switch clock.

`default_nettype none

module lp5520_boost (
    input  wire       clk,
    input  wire       tick,
    input  wire       rst,
    input  wire       run,               // low during reset
    input  wire       fault,
    input  wire [4:0] vprog,
    input  wire       vout_auto,
    input  wire       adapts,            // take one step of 0.25 V, if the headroom asks for it
    input  wire       headroom_low,
    input  wire       headroom_high,
    output wire [6:0] boost_level,
    output reg        boost_soft_start,
    output wire       boost_sw
);

  localparam [4:0] LOWEST_V = 5'd5, HIGHEST_V = 5'd20;
  localparam [6:0] LOWEST = {LOWEST_V, 2'd0}, HIGHEST = {HIGHEST_V, 2'd0};
  // The count ends at -1, whose sign bit needs no comparator.
  localparam [19:0] SOFT_START_COUNT = 500_000 - 2;

  reg  [19:0] countdown;
  reg         running;
  reg  [ 6:0] adaptive;

  wire [ 4:0] volts = vprog < LOWEST_V ? LOWEST_V : vprog > HIGHEST_V ? HIGHEST_V : vprog;
  wire        parked = !run || !vout_auto;
  wire        moves = headroom_low ? adaptive != HIGHEST : headroom_high && adaptive != LOWEST;
  wire        expires = boost_soft_start && countdown[19];
  wire        eventful = rst || run != running || expires || adapts
      || parked && adaptive != HIGHEST;
  wire        update = tick && (eventful || boost_soft_start);

  always @(posedge clk)
    if (update) begin
      countdown <= boost_soft_start ? countdown - 20'd1 : SOFT_START_COUNT;
      if (eventful) begin
        running          <= run;
        boost_soft_start <= run && (!running || boost_soft_start && !expires);
        if (parked) adaptive <= HIGHEST;
        else if (adapts && moves) adaptive <= adaptive + (headroom_low ? 7'd1 : -7'd1);
      end
    end

  assign boost_level = vout_auto ? adaptive : {volts, 2'd0};

  led_boost_switch u_switch (
      .clk     (clk),
      .tick    (tick),
      .rst     (rst),
      .run     (run),
      .period  (4'd10),
      .fault   (fault),
      .boost_sw(boost_sw)
  );

endmodule

`default_nettype wire
