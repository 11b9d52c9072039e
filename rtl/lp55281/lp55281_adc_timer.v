// Paces an ADC: periods of 128 us from the tick that finds `run` high, or a `restart`.
//
//   us            0 ...   126     127     128
//   sample        __________/~~~~~~~\__________
//   take          _________________^___________     one tick, for logic under `tick`
//   period_ends   _________________________^___
//
// The code is taken 1 us early, so that a read 128 us after the write finds it on either bus.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp55281_adc_timer (
    input  wire clk,
    input  wire tick,
    input  wire rst,
    input  wire run,
    input  wire restart,
    output reg  running,
    output reg  sample,       // asks for a conversion
    output wire take,         // the code is ready
    output wire period_ends
);

  localparam [10:0] US = 11'd10;  // in ticks
  localparam [10:0] ASKS_AT = 11'd126 * US, TAKES_AT = 11'd127 * US, PERIOD = 11'd128 * US;

  reg  [10:0] elapsed;

  wire        goes_on = run && running && !restart;
  wire        asks = goes_on && elapsed == ASKS_AT - 11'd1;
  wire [10:0] elapsed_next = goes_on && !period_ends ? elapsed + 11'd1 : 11'd0;
  wire        sample_next = asks || sample && goes_on && !take;
  wire        update = tick && (rst || run || running);

  assign take        = goes_on && elapsed == TAKES_AT - 11'd1;
  assign period_ends = goes_on && elapsed == PERIOD - 11'd1;

  always @(posedge clk)
    if (update) begin
      running <= run;
      elapsed <= elapsed_next;
      sample  <= sample_next;
    end

endmodule

`default_nettype wire
