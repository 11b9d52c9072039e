// The three outputs of the whole LM2755, on the internal clock and on SYNC, under any writes, heat
// and resets.

module lm2755_on_time (
    input logic clk
);

  `include "lm2755_state.svh"

  // SYNC's shortest cycle of 400 ns is three ticks or more, however it is sampled.
  logic sync_sampled, sync_synced, sync_before;
  logic [1:0] rose;
  wire sync_rises = sync_synced && !sync_before;

  always_ff @(posedge clk) begin
    {sync_synced, sync_sampled} <= {sync_sampled, sync};
    if (tick) {sync_before, rose} <= {sync_synced, rose[0], sync_rises};
  end
  always_comb if (rose != 0) assume (!sync_rises);

  // The period that the outputs share. It rests at the end of an internal one.
  logic on_sync, fresh;
  logic [8:0] slot;

  wire [8:0] length = on_sync ? 32 : 500;
  wire in_last_slot = slot == length - 1'b1;
  wire period_begins = run != 0 && (use_sync ? in_last_slot && sync_rises : in_last_slot || on_sync);

  always_ff @(posedge clk)
    if (tick) begin
      fresh <= period_begins;
      if (run == 0) {on_sync, slot} <= {1'b0, 9'd499};
      else if (period_begins) {on_sync, slot} <= {use_sync, 9'd0};
      else if (!in_last_slot && (sync_rises || !on_sync)) slot <= slot + 1'b1;
    end

  localparam int SIXTEENTHS[32] = '{
      0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 16, 7, 8, 9, 10, 11, 12, 14, 16,
      9, 10, 11, 12, 13, 14, 16, 12, 13, 16
  };

  // The datasheet's 0.9^(31 - n), or its plot, in 512ths, times the slots in a period
  logic [31:0][17:0] of_500, of_32;
  for (genvar n = 0; n < 32; n++) begin : g_level
    localparam real PLOTTED = SIXTEENTHS[n] == 16 ? 1.0 : (SIXTEENTHS[n] - 0.4) / 16;
    localparam int DUTY = n == 0 ? 0 : int'(512 * (MEASURED ? PLOTTED : 0.9 ** (31 - n)));
    assign {of_500[n], of_32[n]} = {18'(500 * DUTY), 18'(32 * DUTY)};
  end

  // The outputs take turns at one adder, in a period's first three ticks.
  wire [2:0] turn = `CORE.u_pwm.turn;

  always_comb
    if (ready) begin
      inv_slot : assert ({`CORE.on_sync, `CORE.slot} == {on_sync, slot} && slot < length);
      inv_sync : assert (`CORE.u_slots.sync_before == sync_before);
      inv_turn : assert (turn[0] == fresh && turn != 3 && turn <= 4);
      if (fresh) inv_begun : assert (slot == 0);
    end

  for (genvar n = 0; n < 3; n++) begin : g_led
    logic watched, was_watched, waves, may_light;
    logic [8:0] remainder, kept_width;
    logic [4:0] steady_level, level_shown;

    // A steady output has its register's level, and any other that of its waveform.
    wire [4:0] waveform_level = `CORE.g_led[n].u_waveform.level;
    wire [4:0] level = !watched ? 5'd0 : waves ? waveform_level : steady_level;
    wire [17:0] share = on_sync ? of_32[level] : of_500[level];
    wire [17:0] owed = share + 18'(remainder);
    wire [8:0] width = fresh ? owed[17:9] : kept_width;

    always_ff @(posedge clk)
      if (tick) begin
        watched <= run[n] && (watched || period_begins);
        {was_watched, kept_width, level_shown} <= {watched, width, level};
        if (period_begins) {waves, steady_level} <= {en_waveform[n], high_level[n]};
        if (!run[n] || on_sync && !use_sync) remainder <= 0;
        else if (fresh) remainder <= owed[8:0];
      end

    // While a reset closes the gate on the port, the flip-flop behind it is followed.
    wire lit = alive ? led_on[n] : `CORE.led_on_q[n];

    dark_when_off u_off (.enabled(enabled[n]), .running(running), .led_on(led_on[n]), .*);

    on_time #(.BITS(9)) u_on (
        .watched(u_power_on.cycles != 0 && watched),
        .elapsed(slot),
        .first  (9'd0),
        .led_on (lit),
        .*
    );

    wire [1:0] peak_due = 2'(level_shown > 13) + 2'(level_shown > 21) + 2'(level_shown > 28);
    wire [8:0] carried = {`CORE.u_pwm.fraction[7*n+:7], 2'b00};
    wire had_its_turn = 3'(turn << (2 - n)) == 0;

    always_comb
      if (ready) begin
        if (!was_watched) dark_until_its_period : assert (!lit);
        if (MEASURED && was_watched && alive) peak_fits_level : assert (led_peak[2*n+:2] == peak_due);

        if (MEASURED && was_watched) inv_peak : assert (`CORE.led_peak_q[2*n+:2] == peak_due);
        if (!u_off.was_enabled[2] || !u_off.was_running[2]) inv_dark : assert (!`CORE.led_on_q[n]);
        inv_level : assert (waveform_level == level);
        if (watched && turn != 0) inv_early : assert (slot == (on_sync ? 0 : turn[2:1]));
        if (watched && on_sync) inv_rose : assert ((turn[1:0] & ~rose) == 0);

        if (!watched) inv_off : assert (remainder == 0 && carried == 0);
        else if (fresh || had_its_turn) inv_remainder : assert (carried == remainder);
        else inv_owed : assert ({width, remainder} == share + 18'(carried));

        if (watched) inv_ran : assert (`CORE.u_pwm.ran[n] && may_light);
        if (watched && had_its_turn) inv_width : assert (`CORE.u_pwm.width[9*n+:9] == width);
        if (watched && !fresh) begin
          inv_shortest : assert (level == 0 ? width == 0 : width >= (on_sync ? 1 : 3));
          inv_longest : assert (width <= length);
          inv_observed : assert (u_on.live && u_on.shape == {length, 9'd0, width});
          if (slot == 0) inv_first_slot : assert (u_on.unit == 0);
        end
      end
  end

`ifdef GUIDED
  // Three different levels on the fastest SYNC, without waiting for the pump. After a period the
  // chip overheats, and on its recovery the outputs are disabled, one of them last.
  logic [7:0] cycle = 0;
  always_ff @(posedge clk) cycle <= cycle + 1'b1;

  wire [15:0] written = cycle == 10 ? 16'hA914 : cycle == 11 ? 16'hB918 : cycle == 12 ? 16'hC91B
                      : cycle < 122 ? 16'h10C7 : cycle < 125 ? 16'h10C4 : 16'h10C1;

  always_comb begin
    assume (tick && por_n == ready && hwen && tsd == (cycle == 116) && sync == (cycle % 3 == 0));
    assume (write && {address, write_data} == written);
  end
`endif

endmodule
