// One LED output is dark from the second tick on which it is not enabled, or the chip not running.

module dark_when_off (
    input  logic clk,
    input  logic tick,
    input  logic ready,
    input  logic enabled,
    input  logic running,
    input  logic led_on,
    output logic may_light  // both held a tick ago
);

  logic [2:1] was_enabled, was_running;  // so many ticks ago
  logic has_been_lit = 0, has_been_disabled = 0, has_been_halted = 0;  // the last two, after light

  always_ff @(posedge clk) begin
    if (tick) {was_enabled, was_running} <= {was_enabled[1], enabled, was_running[1], running};
    if (ready && led_on) has_been_lit <= 1;
    if (has_been_lit && !was_enabled[2] && was_running[2]) has_been_disabled <= 1;
    if (has_been_lit && was_enabled[2] && !was_running[2]) has_been_halted <= 1;
  end

  assign may_light = was_enabled[1] && was_running[1];

  always_comb
    if (ready) begin
      if (!was_enabled[2]) disabled_is_dark : assert (!led_on);
      if (!was_running[2]) halted_is_dark : assert (!led_on);

      disabled_after_light : cover (has_been_disabled);
      halted_after_light : cover (has_been_halted);
    end

endmodule
