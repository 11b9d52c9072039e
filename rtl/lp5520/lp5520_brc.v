// Stand-alone mode: from a rise of BRC until it has been low for 15 ms, with its duty as a level.
//
//   brc      __/~~\________/~~\________/~~\______ ... __
//   alone    __/~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~ ... \_
//   level    --- off ---------------------X level ... X off
//              | period 1  | period 2  |<>| 12.8 us
//
// An edge counts once the pin has been still for 500 ns, that instant included. In a reset the pin
// is followed at once, so one that is high as the reset ends is no rise. `alone` moves a tick after
// its cause, and a rise just as the 15 ms end is in time.
//
// A period of 25.6 to 819.1 us asks for the level nearest the present one that lp5520_brc_table
// allows. If the period before was measured too, `level` becomes the middle one of itself and their
// two, so a duty that wavers over a threshold is still followed. It goes to full when BRC stays
// high for 1 ms. It is off while `alone` is low, which also drops a period that has yet to ask.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp5520_brc (
    input  wire       clk,
    input  wire       tick,
    input  wire       rst,
    input  wire       brc_pin,  // synchronized
    input  wire       brc_off,
    output reg        alone,
    output reg  [3:0] level     // 0 for off, else bri + 1
);

  localparam [17:0] MS = 18'd10_000;  // in ticks
  localparam [17:0] SILENCE_TICKS = 18'd15 * MS, STEADY_HIGH_TICKS = MS;
  localparam [17:0] SHORTEST_PERIOD = 18'd256, LONGEST_PERIOD = 18'd8191;
  localparam [2:0] BOUNCE_TICKS = 3'd5;
  localparam [3:0] OFF = 4'd0, FULL = 4'd8;

  reg         was_high;
  reg  [ 2:0] differed;  // for how many ticks the pin has differed from that
  reg  [17:0] since_edge;  // in ticks, and no more than STEADY_HIGH_TICKS while high
  reg  [13:0] high_ticks;  // of the last pulse

  wire        brc = differed == BOUNCE_TICKS ? brc_pin : was_high;
  wire        rises = brc && !was_high;
  wire        steady_high = was_high && since_edge == STEADY_HIGH_TICKS;
  wire        times_out = since_edge == SILENCE_TICKS;
  wire        alone_next = !rst && !brc_off && (rises || alone && !times_out);

  // 0 but just before a rise, so that a simulator need not add on every tick
  wire [17:0] low_ticks = brc_pin && !was_high ? since_edge : 18'd0;
  wire [17:0] period = {4'd0, high_ticks} + low_ticks;
  wire        measures = alone && rises && SHORTEST_PERIOD <= period && period <= LONGEST_PERIOD;

  reg         measured, paired;  // the last period was, and so was the one before
  reg  [ 3:0] asked_before;
  wire [ 3:0] lowest, highest;
  wire        asks;

  lp5520_brc_duty u_duty (
      .clk    (clk),
      .tick   (tick),
      .rst    (rst),
      .cancel (!alone_next),
      .start  (measures),
      .high   (high_ticks[12:0]),
      .period (period[12:0]),
      .done   (asks),
      .lowest (lowest),
      .highest(highest)
  );

  wire [3:0] asked = level < lowest ? lowest : level > highest ? highest : level;
  wire [3:0] lower = asked < asked_before ? asked : asked_before;
  wire [3:0] higher = asked < asked_before ? asked_before : asked;
  wire [3:0] agreed = level < lower ? lower : level > higher ? higher : level;

  wire restarts = rst || brc != was_high;
  wire pin_moves = brc_pin != was_high || differed != 3'd0;
  wire changes = rst || pin_moves || alone_next != alone || asks
                 || alone && steady_high && level != FULL;
  wire update = tick && (changes || alone && !steady_high);

  always @(posedge clk)
    if (update) begin
      if (restarts) since_edge <= 18'd1;
      else if (!steady_high) since_edge <= since_edge + 18'd1;

      if (changes) begin
        was_high <= rst ? brc_pin : brc;
        differed <= !rst && brc_pin != brc ? differed + 3'd1 : 3'd0;
        alone    <= alone_next;

        if (rst || was_high) high_ticks <= since_edge[13:0];
        if (rises) measured <= measures;
        if (measures) paired <= measured;
        if (asks) asked_before <= asked;

        if (!alone_next) level <= OFF;
        else if (steady_high && brc) level <= FULL;
        else if (asks && paired) level <= agreed;
      end
    end

endmodule

`default_nettype wire
