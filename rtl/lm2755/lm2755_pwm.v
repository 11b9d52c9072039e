// The three outputs' pulses, one tick after `slot` and `level`. A pulse starts its period and lasts
// whole slots; what is left over is carried to the next period.
//
// Every level but 0 lights the first slot, and no pulse ends within three ticks. So the outputs
// take turns at one table and one adder in those ticks. Leaving SYNC, which may cut the turns
// short, clears the remainders.

`default_nettype none

module lm2755_pwm (
    input  wire        clk,
    input  wire        tick,
    input  wire        rst,
    input  wire [ 2:0] run,            // low during reset
    input  wire        use_sync,
    input  wire        period_begins,
    input  wire        on_sync,
    input  wire [ 8:0] slot,
    input  wire [14:0] level,
    output reg  [ 2:0] led_on
);

  reg  [ 2:0] turn;  // one-hot, or 0 once all have had theirs
  reg  [26:0] width;
  reg  [20:0] remainder;
  reg  [ 2:0] ran;

  wire [ 4:0] turn_level = turn[0] ? level[4:0] : turn[1] ? level[9:5] : level[14:10];
  wire [ 6:0] carried = turn[0] ? remainder[6:0] : turn[1] ? remainder[13:7] : remainder[20:14];
  wire [15:0] slots;
  wire [15:0] owed = slots + {9'd0, carried};

  lm2755_brightness u_brightness (
      .level  (turn_level),
      .on_sync(on_sync),
      .slots  (slots)
  );

  wire [2:0] lit = {level[14:10] != 5'd0, level[9:5] != 5'd0, level[4:0] != 5'd0};
  wire [2:0] at_width = {slot == width[26:18], slot == width[17:9], slot == width[8:0]};
  wire       taking_turns = turn != 3'd0;
  wire [2:0] led_next = lit & (turn[0] ? 3'b111 : taking_turns ? led_on : led_on & ~at_width);
  wire       leaves_sync = on_sync && !use_sync;
  wire       moves = period_begins || taking_turns || {led_next, run} != {led_on, ran};
  wire       update = tick && (rst || moves);

  integer led;
  always @(posedge clk)
    if (update) begin
      turn   <= rst ? 3'd0 : period_begins ? 3'd1 : turn << 1;
      led_on <= led_next;
      ran    <= run;
      for (led = 0; led < 3; led = led + 1) begin
        if (turn[led]) width[9*led+:9] <= owed[15:7];
        if (!run[led] || leaves_sync) remainder[7*led+:7] <= 7'd0;
        else if (turn[led]) remainder[7*led+:7] <= owed[6:0];
      end
    end

endmodule

`default_nettype wire
