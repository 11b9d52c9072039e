// What `por_n` and the reset pin do to a whole chip. One step of the proof is any change of an
// input, so `clk` may stand for as long as the solver likes.

module async_reset #(
    parameter int CLK_HZ = 10_000_000
) (
    input logic       clk,
    input logic       por_n,
    input logic       pin_n,
    // Ports
    input logic [2:0] mode,
    input logic       lit,
    input logic       converting,
    input logic       sda_oe,
    // Inside the chip
    input logic       alive,
    input logic [2:0] mode_q,
    input logic       rst,
    input logic       tick,
    input logic [5:0] powered,
    input logic       released,
    input logic [1:0] asked,
    input logic [1:0] ticks_served,
    input logic       woken,          // by a write, or by BRC
    input logic       state_at_rest,  // what one tick of `rst` clears
    input logic       leds_at_rest,   // what follows it by a tick
    input logic       bus_at_rest
);

  localparam logic [2:0] RESET = 0, STANDBY = 1;
  localparam int GATES_OPEN = 6, IN_STANDBY = 9;  // edges after the release, at 10 MHz

  wire held = !por_n || !pin_n;
  wire por = !powered[5];

  // The one assumption: `por_n` is low in the first step. No edge of anything is needed.
  logic power_came = 0;
  always_ff @(posedge clk or negedge por_n)
    if (!por_n) power_came <= 1;
    else power_came <= power_came;

  always_comb assume (power_came);

  logic [3:0] edges;  // since the release
  logic untouched;  // nothing has woken the chip since

  always_ff @(posedge clk or posedge held)
    if (held) {edges, untouched} <= {4'd0, 1'b1};
    else begin
      if (edges < IN_STANDBY) edges <= edges + 1'b1;
      if (woken && alive && !rst) untouched <= 0;
    end

  always_comb begin
    if (held) begin
      dark_at_once : assert (!lit);
      converter_stops_at_once : assert (!converting);
      sda_free_at_once : assert (!sda_oe);
      shows_reset_at_once : assert (mode == RESET);
    end
    if (!held && edges == 0) release_waits_for_clk : assert (!alive && mode == RESET && !sda_oe);
    if (!held && untouched) reset_is_not_lost : assert (!lit && !converting && mode <= STANDBY);
    if (CLK_HZ == 10_000_000) begin
      if (edges >= GATES_OPEN) gates_open_again : assert (alive);
      if (edges >= IN_STANDBY) reset_ends : assert (!rst && (mode == STANDBY || !untouched));
    end
  end

  // The gates on the outputs cannot glitch, since they open only on flip-flops that rest.
  logic was_alive = 0;
  always_ff @(posedge clk or posedge held)
    if (held) was_alive <= 0;
    else was_alive <= alive;

  always_comb
    if (alive && !was_alive) gates_open_on_zeros : assert (!lit && !converting && !sda_oe && mode == RESET);

  logic [1:0] cleared = 0;  // ticks of an unbroken `rst`, up to two
  always_ff @(posedge clk) cleared <= !rst ? 2'd0 : tick && cleared < 2 ? cleared + 1'b1 : cleared;

  logic [3:0] edges_to_go;  // until the gates open, at 10 MHz
  always_comb
    if (por) edges_to_go = 4'($countones(~powered));
    else if (released) edges_to_go = 0;
    else if (asked != 2'b11) edges_to_go = asked[0] ? 4 : 5;
    else edges_to_go = !ticks_served[0] ? 3 : ticks_served[1] ? 1 : 2;

  always_comb begin
    inv_powered : assert ((powered & (powered + 1'b1)) == 0 && cleared <= 2);
    if (por && powered[0]) inv_ticks_in_por : assert (tick);
    if (por && powered[1]) inv_por_clears : assert (cleared >= (powered[2] ? 2 : 1));
    if (asked[1] && ticks_served != 0 && !por)
      inv_pin_clears : assert (cleared >= (ticks_served[1] ? 2 : 1));
    inv_not_asked_yet : assert ((asked & ~powered[1:0]) == 0);
    if (cleared != 0) inv_cleared : assert (state_at_rest && bus_at_rest && mode_q == RESET);
    if (cleared == 2) inv_leds_cleared : assert (leds_at_rest);
    if (untouched && alive) inv_untouched : assert (state_at_rest && leds_at_rest);
    if (!alive) inv_not_alive : assert (!was_alive);
    if (!was_alive) inv_still_untouched : assert (untouched);
    inv_edges : assert (edges <= IN_STANDBY);
    if (CLK_HZ == 10_000_000) begin
      if (!alive) inv_on_its_way : assert (5'(edges) + edges_to_go <= GATES_OPEN);
      if (edges > GATES_OPEN) inv_asked : assert (!asked[0] && (edges == GATES_OPEN + 1 || !asked[1]));
    end
  end

  // For the covers: the chip was at work on the last edge, and no edge has seen a pin low.
  logic was_working = 0, has_worked = 0, edge_saw_reset = 0;

  always_ff @(posedge clk) begin
    was_working <= lit && converting;
    if (was_working) has_worked <= 1;
    if (alive && !untouched) edge_saw_reset <= 0;
    else if (held) edge_saw_reset <= 1;
  end

  always_comb begin
    darkened_by_the_pin : cover (was_working && !pin_n && por_n);
    darkened_by_por_n : cover (was_working && pin_n && !por_n);
    pulse_between_two_edges : cover (has_worked && untouched && !edge_saw_reset && edges != 0);
  end

`ifdef GUIDED
  free_running u_clk (.clk);
`endif

endmodule
