// Stands in for a current sink: `pin` is high in `level` of every FULL cycles that find `on` high.
//
// The remainder moves only in those cycles, so the dimming cannot beat with the PWM on `on`.
// `pin` is one cycle late.

`default_nettype none

module led_dimmer #(
    parameter integer FULL = 255
) (
    input  wire                      clk,
    input  wire                      por_n,
    input  wire                      on,
    input  wire [$clog2(FULL+1)-1:0] level,  // 0 to FULL
    output wire                      pin
);

  localparam integer WIDTH = $clog2(FULL + 1);

  reg  [WIDTH-1:0] remainder;
  reg              lit;

  wire [  WIDTH:0] sum = remainder + level;
  wire [  WIDTH:0] excess = sum - FULL[WIDTH:0];
  wire             dark = excess[WIDTH];

  always @(posedge clk) begin
    lit <= on && !dark;
    if (!por_n) remainder <= {WIDTH{1'b0}};
    else if (on) remainder <= dark ? sum[WIDTH-1:0] : excess[WIDTH-1:0];
  end

  assign pin = lit && por_n;

endmodule

`default_nettype wire
