// Audio synchronization (datasheet 7.3.3): from the ADC's codes to ALED's current.
//
//   left, right --> mean --> DC remover --> peak of a window --> threshold --> aled_code
//        '--------> clipped or quiet? --> AGC --> audio_gain
//
// Windows of 256 to 2048 samples start on the tick that finds `run` high. `aled_code` starts at
// 0, and it and the AGC's gain change as a window ends. When `run` falls, everything is cleared.
// A window keeps the length that it began with, and its peak is judged by the gain that it ends
// with, before the AGC's step.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp55281_audio (
    input  wire       clk,
    input  wire       tick,
    input  wire       rst,
    input  wire       run,           // low during reset
    input  wire [7:0] idle_code,     // for ALED while `run` is low
    input  wire [2:0] gain_sel,
    input  wire       dc_freq,
    input  wire       en_agc,
    input  wire [1:0] speed_ctrl,
    input  wire [3:0] threshold,
    output wire       audio_sample,
    input  wire [7:0] audio_left,
    input  wire [7:0] audio_right,
    output wire [2:0] audio_gain,
    output reg  [7:0] aled_code
);

  localparam [11:0] FASTEST_WINDOW_SAMPLES = 12'd256;  // each code of SPEED_CTRL doubles it

  wire running, take, period_ends, level_done;
  wire [7:0] level;
  wire       clear = rst || running && !run;
  wire [8:0] sum = {audio_left[7], audio_left} + {audio_right[7], audio_right};
  wire [7:0] mean = sum[8:1];
  wire       unused_half = sum[0];

  lp55281_adc_timer u_timer (
      .clk        (clk),
      .tick       (tick),
      .rst        (rst),
      .run        (run),
      .restart    (1'b0),
      .running    (running),
      .sample     (audio_sample),
      .take       (take),
      .period_ends(period_ends)
  );

  lp55281_dc_remover u_dc_remover (
      .clk    (clk),
      .tick   (tick),
      .clear  (clear),
      .take   (take),
      .x      (mean),
      .dc_freq(dc_freq),
      .done   (level_done),
      .level  (level)
  );

  function at_limit(input signed [7:0] code);
    at_limit = code == 8'sd127 || code == -8'sd128;
  endfunction

  // The largest step of gain, 9 dB, cannot take such a code to a limit.
  function is_quiet(input signed [7:0] code);
    is_quiet = -8'sd32 <= code && code <= 8'sd31;
  endfunction

  reg  [11:0] samples_left;  // in the window, this one included
  reg  [ 7:0] peak;
  reg         clipped, quiet;
  wire        audible;

  lp55281_threshold u_threshold (
      .level    (peak),
      .gain     (audio_gain),
      .threshold(threshold),
      .reached  (audible)
  );

  wire        window_ends = period_ends && samples_left == 12'd1;
  wire        window_starts = window_ends || run && !running;
  wire        follows_idle_code = !run && aled_code != idle_code;
  wire        update = tick && (rst || follows_idle_code || window_starts || take || level_done
                                || period_ends);

  always @(posedge clk)
    if (update) begin
      if (window_starts) begin
        samples_left     <= FASTEST_WINDOW_SAMPLES << speed_ctrl;
        peak             <= 8'd0;
        {clipped, quiet} <= 2'b01;
      end else begin
        if (period_ends) samples_left <= samples_left - 12'd1;
        if (level_done && level > peak) peak <= level;
        if (take && (at_limit(audio_left) || at_limit(audio_right))) clipped <= 1'b1;
        if (take && !(is_quiet(audio_left) && is_quiet(audio_right))) quiet <= 1'b0;
      end
      if (!run) aled_code <= idle_code;
      else if (window_starts) aled_code <= window_ends && audible ? peak : 8'd0;
    end

  lp55281_agc u_agc (
      .clk        (clk),
      .tick       (tick),
      .rst        (rst),
      .run        (run && en_agc),
      .gain_sel   (gain_sel),
      .window_ends(window_ends),
      .clipped    (clipped),
      .quiet      (quiet),
      .audio_gain (audio_gain)
  );

endmodule

`default_nettype wire
