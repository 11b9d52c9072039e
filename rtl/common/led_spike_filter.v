// Each bit of `level` takes a new value once SAMPLES samples in a row of the synchronized `d` have
// it; `changes` is high in the cycle before. During `por` the filter follows `d`, so that a reset
// which ends in mid-transfer invents no edge.

`default_nettype none

module led_spike_filter #(
    parameter integer WIDTH   = 1,
    parameter integer SAMPLES = 2
) (
    input  wire             clk,
    input  wire             por,
    input  wire [WIDTH-1:0] d,
    output reg  [WIDTH-1:0] level,
    output reg  [WIDTH-1:0] changes
);

  reg  [WIDTH*(SAMPLES-1)-1:0] earlier;
  wire [    WIDTH*SAMPLES-1:0] window = {earlier, d};
  wire [    WIDTH*SAMPLES-1:0] differs = window ^ {SAMPLES{level}};
  wire                         update = por || differs != 0;

  integer sample;
  always @* begin
    changes = {WIDTH{1'b1}};
    for (sample = 0; sample < SAMPLES; sample = sample + 1)
      changes = changes & differs[WIDTH*sample+:WIDTH];
  end

  always @(posedge clk)
    if (update) begin
      earlier <= window[WIDTH*(SAMPLES-1)-1:0];
      level   <= por ? d : level ^ changes;
    end

endmodule

`default_nettype wire
