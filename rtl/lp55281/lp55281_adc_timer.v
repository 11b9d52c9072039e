// Paces an ADC: periods of 128 us from the tick that finds `run` high, or a `restart`.
//
// `sample` asks for a conversion from 126 to 127 us. The strobes are meant for logic under `tick`.

`default_nettype none

module lp55281_adc_timer (
    input  wire clk,
    input  wire tick,
    input  wire rst,
    input  wire run,
    input  wire restart,
    output reg  running,
    output reg  sample,
    output wire take,         // 127 us: the code is ready
    output wire period_ends
);

  reg  [10:0] elapsed;

  wire        goes_on = run && running && !restart;
  wire        update = tick && (rst || run || running);
  wire [10:0] elapsed_next = goes_on && !period_ends ? elapsed + 11'd1 : 11'd0;
  wire        sample_next = goes_on && !take && (sample || elapsed == 11'd1259);

  assign take        = goes_on && elapsed == 11'd1269;
  assign period_ends = goes_on && elapsed == 11'd1279;

  always @(posedge clk)
    if (update) begin
      running <= run;
      elapsed <= elapsed_next;
      sample  <= sample_next;
    end

endmodule

`default_nettype wire
