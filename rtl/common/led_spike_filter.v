// `level` takes a new value once SAMPLES samples in a row of the synchronized `d` have it.
// `changes` is high in the cycle before. During `por` the filter follows `d` without reporting
// an edge, so that a reset which ends in mid-transfer invents none.

`default_nettype none

module led_spike_filter #(
    parameter integer SAMPLES = 2
) (
    input  wire clk,
    input  wire por,
    input  wire d,
    output reg  level,
    output wire changes
);

  reg  [SAMPLES-2:0] earlier;
  wire [SAMPLES-1:0] window = {earlier, d};
  wire               update = por || window != {SAMPLES{level}};

  assign changes = window == {SAMPLES{!level}};

  always @(posedge clk)
    if (update) begin
      earlier <= window[SAMPLES-2:0];
      if (por || changes) level <= d;
    end

endmodule

`default_nettype wire
