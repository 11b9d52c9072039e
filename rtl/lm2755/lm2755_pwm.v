// The three outputs' pulses, one tick after `slot` and `level`.
//
// A pulse starts its period and lasts whole slots. The fraction of a slot that is left over is
// carried to the next period, so the mean is exact even with SYNC's 32 slots. The fraction is 0
// when an output starts to run, and survives changes of level and SYNC's taking over.
//
// Every level but 0 lights the first slot, and no pulse ends within three ticks. So in those ticks
// the outputs take turns at one brightness table. Leaving SYNC may cut the turns short, and so
// clears the fractions.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lm2755_pwm #(
    parameter [0:0] MEASURED = 1'b0
) (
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

  localparam [2:0] D1 = 3'b001, D2 = 3'b010, NOBODY = 3'b000;

  reg  [ 2:0] turn;  // D1, D2, D3, and then nobody's
  reg  [26:0] width;  // of each output's pulse, in slots
  reg  [20:0] fraction;
  reg  [ 2:0] ran;

  wire [ 4:0] turn_level = turn == D1 ? level[0+:5] : turn == D2 ? level[5+:5] : level[10+:5];
  wire [ 6:0] carried = turn == D1 ? fraction[0+:7] : turn == D2 ? fraction[7+:7] : fraction[14+:7];
  wire [15:0] mean_slots;
  wire [ 8:0] whole_slots;
  wire [ 6:0] left_over;

  lm2755_brightness #(.MEASURED(MEASURED)) u_brightness (
      .level  (turn_level),
      .on_sync(on_sync),
      .slots  (mean_slots)
  );

  assign {whole_slots, left_over} = mean_slots + {9'd0, carried};

  wire [2:0] led_next;

  genvar index;
  generate
    for (index = 0; index < 3; index = index + 1) begin : g_led
      wire pulse_starts = turn == D1;
      wire pulse_ends = turn == NOBODY && slot == width[9*index+:9];

      assign led_next[index] =
          level[5*index+:5] != 5'd0 && (pulse_starts || led_on[index] && !pulse_ends);
    end
  endgenerate

  wire leaves_sync = on_sync && !use_sync;
  wire changes = period_begins || turn != NOBODY || {led_next, run} != {led_on, ran};
  wire update = tick && (rst || changes);

  integer led;
  always @(posedge clk)
    if (update) begin
      turn   <= rst ? NOBODY : period_begins ? D1 : turn << 1;
      led_on <= led_next;
      ran    <= run;
      for (led = 0; led < 3; led = led + 1) begin
        if (turn[led]) width[9*led+:9] <= whole_slots;
        if (!run[led] || leaves_sync) fraction[7*led+:7] <= 7'd0;
        else if (turn[led]) fraction[7*led+:7] <= left_over;
      end
    end

endmodule

`default_nettype wire
