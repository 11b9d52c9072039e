// Both ADC inputs (datasheet, Temperature and Light Measurement).
//
// The first sample, 1 us after `run` rises, is a result at once. Then every eight samples in 134 ms
// give their mean. `fresh` is high for the tick after a result. On SPI, `adc_output` is a result as
// the frame found it, so that SCK never samples it changing. A sample that is due as the chip
// leaves the modes that run the ADC is still taken. Results last until a reset, which makes them 0.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp5520_adc (
    input  wire        clk,
    input  wire        tick,
    input  wire        rst,
    input  wire        run,
    input  wire [11:0] s1_data,
    input  wire [11:0] s2_data,
    output reg  [11:0] s1_result,
    output reg  [11:0] s2_result,
    output reg         fresh,
    input  wire        adc_ch,
    input  wire        spi_selected,
    input  wire        frame_starts,
    output wire [11:0] adc_output
);

  localparam integer US = 10, MS = 1000 * US;  // in ticks
  localparam integer FIRST_SAMPLE_TICKS = 1 * US, SAMPLE_TICKS = 134 * MS / 8;

  reg  [17:0] ticks_left;  // to the next sample, this one included
  reg         running;
  reg         averaging;  // the first result has been given
  reg  [ 2:0] samples;
  reg  [14:0] s1_sum, s2_sum;
  reg  [11:0] s1_held, s2_held;

  wire [14:0] s1_total = s1_sum + {3'd0, s1_data};
  wire [14:0] s2_total = s2_sum + {3'd0, s2_data};
  wire [23:0] means = {s1_total[14:3], s2_total[14:3]};
  wire        takes = run && ticks_left == 18'd1;
  wire        completes = takes && (!averaging || samples == 3'd7);

  wire        changes = tick && (rst || run != running || takes || fresh);
  wire        counts = tick && run;
  wire        update = counts || changes || rst || frame_starts;

  always @(posedge clk)
    if (update) begin
      if (changes) begin
        running <= run && !rst;
        fresh   <= completes && !rst;

        if (rst || !run) {ticks_left, averaging} <= {FIRST_SAMPLE_TICKS[17:0], 1'b0};
        else if (takes) {ticks_left, averaging} <= {SAMPLE_TICKS[17:0], 1'b1};
        else ticks_left <= ticks_left - 18'd1;

        if (rst || completes) {s1_sum, s2_sum, samples} <= 0;
        else if (takes) {s1_sum, s2_sum, samples} <= {s1_total, s2_total, samples + 3'd1};

        if (rst) {s1_result, s2_result} <= 0;
        else if (completes) {s1_result, s2_result} <= averaging ? means : {s1_data, s2_data};
      end else if (counts) begin
        ticks_left <= ticks_left - 18'd1;
      end

      if (rst) {s1_held, s2_held} <= 0;
      else if (frame_starts) {s1_held, s2_held} <= {s1_result, s2_result};
    end

  assign adc_output = spi_selected ? (adc_ch ? s2_held : s1_held)
                                   : (adc_ch ? s2_result : s1_result);

endmodule

`default_nettype wire
