// Both ADC inputs: a sample 1 us after `run` rises, which is a result at once, then one each
// 16.75 ms and the mean of every eight. `fresh` is high for the tick after a result.
// On SPI, `adc_output` is a result as the frame found it, so that SCK never samples it changing.

`default_nettype none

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

  // The count ends at -1, whose sign bit needs no comparator.
  localparam [18:0] FIRST_COUNT = 10 - 2, NEXT_COUNT = 167_500 - 2;

  reg  [18:0] countdown;
  reg         running;
  reg         averaging;
  reg  [ 2:0] samples;
  reg  [14:0] s1_sum, s2_sum;
  reg  [11:0] s1_held, s2_held;

  wire [14:0] s1_total = s1_sum + {3'd0, s1_data};
  wire [14:0] s2_total = s2_sum + {3'd0, s2_data};
  wire [23:0] means = {s1_total[14:3], s2_total[14:3]};
  wire        takes = run && countdown[18];
  wire        completes = takes && (!averaging || samples == 3'd7);
  wire        eventful = rst || run != running || takes || fresh || frame_starts;
  wire        counts = tick && run && !eventful;

  always @(posedge clk)
    if (counts) begin
      countdown <= countdown - 19'd1;
    end else if (eventful) begin
      if (tick) begin
        running <= run && !rst;
        fresh   <= completes && !rst;

        if (rst || !run) {countdown, averaging} <= {FIRST_COUNT, 1'b0};
        else if (takes) {countdown, averaging} <= {NEXT_COUNT, 1'b1};
        else countdown <= countdown - 19'd1;

        if (rst || completes) {s1_sum, s2_sum, samples} <= 33'd0;
        else if (takes) {s1_sum, s2_sum, samples} <= {s1_total, s2_total, samples + 3'd1};

        if (rst) {s1_result, s2_result} <= 24'd0;
        else if (completes) {s1_result, s2_result} <= averaging ? means : {s1_data, s2_data};
      end
      if (rst) {s1_held, s2_held} <= 24'd0;
      else if (frame_starts) {s1_held, s2_held} <= {s1_result, s2_result};
    end

  assign adc_output = spi_selected ? (adc_ch ? s2_held : s1_held)
                                   : (adc_ch ? s2_result : s1_result);

endmodule

`default_nettype wire
