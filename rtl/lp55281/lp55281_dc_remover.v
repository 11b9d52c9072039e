// The audio high-pass (datasheet 7.3.3): y = x - d, then d += a y. By DC_FREQ, a is 2/32 for a
// corner of 80 Hz, or 11/32 for 510 Hz: the nearest that need only shifts and adds. DC_FREQ is
// taken with each sample, and a y is floored.
//
// d and y have eight fraction bits. d never passes x, so it cannot overflow. The work takes three
// ticks, and `level`, min(255, 2 |y|), is valid with `done`, two ticks after `take`.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp55281_dc_remover (
    input  wire              clk,
    input  wire              tick,
    input  wire              clear,
    input  wire              take,
    input  wire signed [7:0] x,
    input  wire              dc_freq,
    output reg               done,
    output reg         [7:0] level
);

  reg                scales;  // the tick between `take` and `done`
  reg                high_corner;
  reg  signed [15:0] d;
  reg  signed [16:0] y;
  reg  signed [15:0] a_y;

  wire signed [20:0] wide_y = {{4{y[16]}}, y};
  wire signed [20:0] a_y_in_32nds = high_corner ? 21'sd11 * wide_y : 21'sd2 * wide_y;
  wire        [16:0] magnitude = y < 0 ? -y : y;
  wire        [ 9:0] twice_whole_part = magnitude[16:7];
  wire               unused_fractions = ^{a_y_in_32nds[4:0], magnitude[6:0]};
  wire               update = tick && (clear || take || scales || done);

  always @(posedge clk)
    if (update) begin
      scales <= take && !clear;
      done   <= scales && !clear;

      if (take) begin
        y           <= {x[7], x, 8'd0} - {d[15], d};
        high_corner <= dc_freq;
      end
      if (scales) begin
        a_y   <= a_y_in_32nds[20:5];
        level <= twice_whole_part > 10'd255 ? 8'd255 : twice_whole_part[7:0];
      end
      if (clear) d <= 16'sd0;
      else if (done) d <= d + a_y;
    end

endmodule

`default_nettype wire
