// One PWM output: it is lit for `width` of a period's `length` units, in one pulse from `first`.
//
// `elapsed` counts units, each of one tick or more. `led_on` follows the other inputs by one tick.
// A period that is restarted, or no longer `watched`, is checked as far as it got.

module on_time #(
    parameter int BITS = 14
) (
    input  logic            clk,
    input  logic            tick,
    input  logic            watched,
    input  logic [BITS-1:0] elapsed,
    input  logic [BITS-1:0] length,
    input  logic [BITS-1:0] first,
    input  logic [BITS-1:0] width,
    input  logic            led_on
);

  typedef struct packed {logic [BITS-1:0] length, first, width;} shape_t;

  logic live = 0;
  logic [BITS-1:0] unit, lit_before;
  shape_t shape;

  wire [BITS-1:0] counted = unit == 0 ? 0 : lit_before;
  wire [BITS-1:0] lit_so_far = counted + BITS'(led_on);
  wire [BITS-1:0] into_pulse = unit - shape.first;
  wire [BITS-1:0] due =
      unit < shape.first ? 0 : into_pulse < shape.width ? into_pulse : shape.width;
  wire last_unit = unit == shape.length - 1'b1;

  always_ff @(posedge clk)
    if (tick) begin
      live  <= watched;
      unit  <= elapsed;
      shape <= {length, first, width};
      if (elapsed != unit) lit_before <= lit_so_far;
    end

  logic measured = 0;
  wire partly_lit = lit_so_far != 0 && lit_so_far != shape.length;
  always_ff @(posedge clk) if (live && last_unit && partly_lit) measured <= 1;

  always_comb begin
    if (live) begin
      if (last_unit) on_time_equals_code : assert (lit_so_far == shape.width);
      pulse_in_place : assert (led_on == (unit >= shape.first && into_pulse < shape.width));
      inv_count : assert (counted == due);
    end
    if (watched && elapsed != 0) begin
      inv_same_period : assert (live && shape == {length, first, width});
      no_unit_skipped : assert (elapsed == unit || elapsed == unit + 1'b1);
    end

    period_measured : cover (measured);  // a whole one, partly lit
  end

endmodule
