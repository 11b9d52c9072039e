// All the logic of the LM2755, under the top modules `lm2755` and `lm2755_measured`.
//
// Whatever happens on a tick sees every write and synchronized pin of that tick. `mode`,
// `led_active` and the pump's outputs show it one tick later, and `led_on` two.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lm2755_core #(
    parameter integer CLK_HZ     = 10_000_000,
    parameter integer STEP_SHIFT = 1,
    parameter integer SLOW_SCL   = 0,
    parameter [0:0]   MEASURED   = 1'b0         // follow the datasheet's plots, not its equations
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
    output wire [5:0] led_peak,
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

  wire por, rst, alive, tick, hot, addr_synced, sync_synced;
  wire [2:0] starved;

  led_reset u_reset (
      .clk  (clk),
      .tick (tick),
      .por_n(por_n),
      .pin_n(hwen),
      .por  (por),
      .rst  (rst),
      .alive(alive)
  );

  led_sync #(.WIDTH(6)) u_sync (
      .clk(clk),
      .d  ({tsd, addr, sync, headroom_low}),
      .q  ({hot, addr_synced, sync_synced, starved})
  );

  led_timebase #(.CLK_HZ(CLK_HZ)) u_timebase (
      .clk (clk),
      .por (por),
      .tick(tick)
  );

  // The outputs named _q are as their flip-flops hold them, before the gates at the end.
  wire [2:0] led_on_q, mode_q, led_active_q;
  wire [5:0] led_peak_q;
  wire sda_oe_q, pump_en_q, pump_clk_q;

  wire write, unused_read;
  wire [7:0] pointer, write_data, read_data;

  led_i2c_target #(
      .CLK_HZ     (CLK_HZ),
      .SHORT_START(1'b1),
      .SLOW_SCL   (SLOW_SCL != 0)
  ) u_i2c (
      .clk        (clk),
      .por        (por),
      .rst        (rst),
      .enable     (1'b1),
      .own_address(addr_synced ? 7'h67 : 7'h18),
      .scl        (scl),
      .sda_i      (sda_i),
      .sda_oe     (sda_oe_q),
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

  lm2755_pump #(.STARTUP_US(MEASURED ? 3200 : 300)) u_pump (
      .clk         (clk),
      .tick        (tick),
      .rst         (rst),
      .hot         (hot),
      .enabled     (en_steady | en_waveform),
      .no_pump_wait(no_pump_wait),
      .starved     (starved),
      .mode        (mode_q),
      .pump_en     (pump_en_q),
      .pump_clk    (pump_clk_q),
      .pump_gain   (pump_gain),
      .led_active  (led_active_q),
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

  // PWM periods in T_STEP, less one
  wire [7:0] step_mask = (8'd1 << STEP_SHIFT << time_step) - 8'd1;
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

  lm2755_pwm #(.MEASURED(MEASURED)) u_pwm (
      .clk          (clk),
      .tick         (tick),
      .rst          (rst),
      .run          (run),
      .use_sync     (use_sync),
      .period_begins(period_begins),
      .on_sync      (on_sync),
      .slot         (slot),
      .level        (level),
      .led_on       (led_on_q)
  );

  generate
    if (MEASURED) begin : g_peaks
      lm2755_peaks u_peaks (
          .clk  (clk),
          .tick (tick),
          .level(level),
          .peak (led_peak_q)
      );
    end else begin : g_one_peak
      assign led_peak_q = 6'd0;
    end
  endgenerate

  led_gate #(.WIDTH(3 + 6 + 3)) u_led_gate (
      .open(alive),
      .d   ({led_on_q, led_peak_q, led_active_q}),
      .q   ({led_on, led_peak, led_active})
  );

  led_gate #(.WIDTH(3 + 2)) u_mode_gate (
      .open(alive),
      .d   ({mode_q, pump_en_q, sda_oe_q}),
      .q   ({mode, pump_en, sda_oe})
  );

  led_gate u_switch_gate (
      .open(alive),
      .d   (pump_clk_q),
      .q   (pump_clk)
  );

endmodule

`default_nettype wire
