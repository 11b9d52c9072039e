// The digital core of the LM2755 LED controller. docs/lm2755.md describes each port.
//
// One clock, `clk` at CLK_HZ. Every input may be asynchronous; SYNC is sampled, and must stay high,
// and low, for 200 ns. Hold `por_n` low for four cycles.

`default_nettype none

module lm2755 #(
    parameter integer CLK_HZ     = 10_000_000,
    parameter integer STEP_SHIFT = 1            // a time step is 2^(N + STEP_SHIFT) PWM periods
) (
    input  wire       clk,
    input  wire       por_n,
    input  wire       tsd,
    input  wire       hwen,
    input  wire       addr,
    input  wire       scl,
    input  wire       sda_i,
    input  wire       sync,
    output wire       sda_oe,
    output wire [2:0] led_on,
    output wire [2:0] mode,
    // Charge pump
    output wire       pump_en,
    output wire       pump_clk,
    output wire       pump_gain,
    output wire [2:0] led_active,
    input  wire [2:0] headroom_low
);

  generate
    if (STEP_SHIFT != 0 && STEP_SHIFT != 1) begin : g_unsupported
      // Verilog-2005 has no elaboration error, so the missing module's name is the message.
      STEP_SHIFT_must_be_0_or_1 unsupported ();
    end
  endgenerate

  wire powered, tick, hot, hwen_synced, addr_synced, sync_synced;
  wire [2:0] starved;
  wire [7:0] unused_previous;

  // Reset is synchronous throughout. It starts with the fall of por_n, and ends in step with clk.
  wire por = !(por_n && powered);
  wire rst = por || !hwen_synced;

  led_sync #(.WIDTH(8)) u_sync (
      .clk     (clk),
      .d       ({por_n, tsd, hwen, addr, sync, headroom_low}),
      .q       ({powered, hot, hwen_synced, addr_synced, sync_synced, starved}),
      .previous(unused_previous)
  );

  led_timebase #(.CLK_HZ(CLK_HZ)) u_timebase (
      .clk (clk),
      .por (por),
      .tick(tick)
  );

  wire write, unused_read;
  wire [7:0] pointer, write_data, read_data;

  led_i2c_target #(
      .CLK_HZ     (CLK_HZ),
      .SHORT_START(1'b1)
  ) u_i2c (
      .clk        (clk),
      .por        (por),
      .rst        (rst),
      .enable     (1'b1),
      .own_address(addr_synced ? 7'h67 : 7'h18),
      .scl        (scl),
      .sda_i      (sda_i),
      .sda_oe     (sda_oe),
      .pointer    (pointer),
      .write      (write),
      .write_data (write_data),
      .read       (unused_read),
      .read_data  (read_data)
  );

  wire [23:0] n_delay, n_rise, n_high, n_fall, n_low;
  wire [14:0] high_level, low_level;
  wire [2:0] en_steady, en_waveform, time_step;
  wire use_sync, no_pump_wait;

  lm2755_regs u_regs (
      .clk         (clk),
      .rst         (rst),
      .pointer     (pointer),
      .write       (write),
      .write_data  (write_data),
      .read_data   (read_data),
      .en_steady   (en_steady),
      .en_waveform (en_waveform),
      .use_sync    (use_sync),
      .no_pump_wait(no_pump_wait),
      .time_step   (time_step),
      .high_level  (high_level),
      .low_level   (low_level),
      .n_delay     (n_delay),
      .n_rise      (n_rise),
      .n_high      (n_high),
      .n_fall      (n_fall),
      .n_low       (n_low)
  );

  wire [2:0] run;

  lm2755_pump u_pump (
      .clk         (clk),
      .tick        (tick),
      .rst         (rst),
      .hot         (hot),
      .enabled     (en_steady | en_waveform),
      .no_pump_wait(no_pump_wait),
      .starved     (starved),
      .mode        (mode),
      .pump_en     (pump_en),
      .pump_clk    (pump_clk),
      .pump_gain   (pump_gain),
      .led_active  (led_active),
      .run         (run)
  );

  wire [8:0] slot;
  wire period_begins, on_sync;

  lm2755_slots u_slots (
      .clk          (clk),
      .tick         (tick),
      .rst          (rst),
      .run          (|run),
      .use_sync     (use_sync),
      .sync         (sync_synced),
      .period_begins(period_begins),
      .on_sync      (on_sync),
      .slot         (slot)
  );

  wire [7:0] step_mask = ~(8'hFF << STEP_SHIFT << time_step);
  wire [14:0] level;

  genvar led;
  generate
    for (led = 0; led < 3; led = led + 1) begin : g_led
      lm2755_waveform u_waveform (
          .clk          (clk),
          .tick         (tick),
          .rst          (rst),
          .run          (run[led]),
          .en_waveform  (en_waveform[led]),
          .period_begins(period_begins),
          .step_mask    (step_mask),
          .high_level   (high_level[5*led+:5]),
          .low_level    (low_level[5*led+:5]),
          .n_delay      (n_delay[8*led+:8]),
          .n_rise       (n_rise[8*led+:8]),
          .n_high       (n_high[8*led+:8]),
          .n_fall       (n_fall[8*led+:8]),
          .n_low        (n_low[8*led+:8]),
          .level        (level[5*led+:5])
      );
    end
  endgenerate

  lm2755_pwm u_pwm (
      .clk          (clk),
      .tick         (tick),
      .rst          (rst),
      .run          (run),
      .use_sync     (use_sync),
      .period_begins(period_begins),
      .on_sync      (on_sync),
      .slot         (slot),
      .level        (level),
      .led_on       (led_on)
  );

endmodule

`default_nettype wire
