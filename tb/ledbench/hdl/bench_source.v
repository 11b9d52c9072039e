// Drives a logic input with a level or a square wave, whose edges are those of ledmodels' Square.
// `wave` is {start in ns, period in ps, high time in ps}; with a period of 0, bit 0 is the level.

`timescale 1ps / 1ps
`default_nettype none

module bench_source (
    input  wire [191:0] wave,
    output reg          level
);

  reg [63:0] start, period, high, now, index, fall, next_edge;
  reg [127:0] alarm = 0;

  // The level is a function of time, so an alarm left over from an earlier wave does no harm.
  // Each carries when it was set, since in Verilator a pending alarm rings with the latest value.
  always begin
    {start, period, high} = wave;
    if (period == 0) begin
      level = high[0];
    end else begin
      now       = $time / 1000;
      index     = ((now - start) * 1000 + 999) / period;
      fall      = start + (index * period + high) / 1000;
      level     = now < fall;
      next_edge = level ? fall : start + (index + 1) * period / 1000;
      alarm <= #(next_edge * 1000 - $time) {next_edge, now};
    end
    @(wave or alarm);
  end

endmodule

`default_nettype wire
