// The PWM period that all outputs share: 500 slots of one tick, or 32 slots between rises of SYNC.
//
// `period_begins` is high for the tick that sets `slot` to 0. The first period begins as soon as
// `run` rises, or on SYNC with its first rise from then on, so outputs that one write starts begin
// together. A write that swaps one output for another leaves the counter running.
//
// SYNC takes over at its first rise at or after an internal period's end. The last slot stretches
// until then, so no pulse mixes two clocks and level 31 stays lit. A rise counts even if `use_sync`
// was low a tick earlier. SYNC, or the wait for it, is left at once, because it may have stopped.
// The waveforms count a period that is cut short as a whole one.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lm2755_slots (
    input  wire       clk,
    input  wire       tick,
    input  wire       rst,
    input  wire       run,            // low during reset
    input  wire       use_sync,
    input  wire       sync,           // synchronized
    output wire       period_begins,
    output reg        on_sync,        // the clock of the present period
    output reg  [8:0] slot
);

  localparam [8:0] LAST_INTERNAL_SLOT = 9'd499;
  localparam [8:0] LAST_SYNC_SLOT = 9'd31;

  reg  sync_before;

  wire sync_rises = sync && !sync_before;
  // At rest the counter stands at the end of an internal period.
  wire in_last_slot = slot == (on_sync ? LAST_SYNC_SLOT : LAST_INTERNAL_SLOT);
  wire advances = !in_last_slot && (sync_rises || !on_sync);

  assign period_begins = run && (use_sync ? in_last_slot && sync_rises : in_last_slot || on_sync);

  wire stops = rst || !run && (on_sync || !in_last_slot);
  wire changes = stops || period_begins || sync != sync_before;
  wire update = tick && (changes || advances);

  always @(posedge clk)
    if (update) begin
      sync_before <= sync;
      if (stops) {on_sync, slot} <= {1'b0, LAST_INTERNAL_SLOT};
      else if (period_begins) {on_sync, slot} <= {use_sync, 9'd0};
      else if (advances) slot <= slot + 9'd1;
    end

endmodule

`default_nettype wire
