// LEDs are dark unless the mode allowed light a tick ago: they are registered once more than it is.

module dark_outside (
    input logic clk,
    input logic tick,
    input logic ready,
    input logic allowed,
    input logic lit
);

  logic was_allowed, has_been_lit = 0;

  always_ff @(posedge clk) begin
    if (tick) was_allowed <= allowed;
    if (ready && lit) has_been_lit <= 1;
  end

  always_comb
    if (ready && !was_allowed) begin
      dark : assert (!lit);
      dark_after_light : cover (has_been_lit);
    end

endmodule
