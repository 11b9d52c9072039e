// The audio high-pass: y = x - d, then d += y / 16 (80 Hz) or 11 y / 32 (510 Hz).
//
// d and y have eight fraction bits. d never passes x, so it cannot overflow. The work takes three
// ticks, and `level`, min(255, 2 |y|), is valid with `done`, two ticks after `take`.

`default_nettype none

module lp55281_dc_remover (
    input  wire              clk,
    input  wire              tick,
    input  wire              clear,
    input  wire              take,
    input  wire signed [7:0] x,
    input  wire              dc_freq,
    output wire              done,
    output reg         [7:0] level
);

  reg         [ 1:0] stage;
  reg                high_corner;
  reg  signed [15:0] d;
  reg  signed [16:0] y;
  reg  signed [17:0] scaled;

  // 11 y / 32 is (8 y + 3 y) / 32. Flooring 3 y / 8 first does not change the floor of the whole.
  wire signed [18:0] y_wide = {{2{y[16]}}, y};
  wire signed [18:0] three_y = y_wide + (y_wide <<< 1);
  wire signed [17:0] y_or_0 = high_corner ? y_wide[17:0] : 18'sd0;
  wire signed [17:0] four_steps = scaled + y_or_0;
  wire        [16:0] magnitude = y[16] ? -y : y;
  wire               update = tick && (clear || take || stage != 2'b00);
  wire               unused_fractions = ^{three_y[2:0], four_steps[1:0], magnitude[6:0]};

  assign done = stage[1];

  always @(posedge clk)
    if (update) begin
      stage <= clear ? 2'b00 : {stage[0], take};
      if (take) begin
        y           <= {x[7], x, 8'd0} - {d[15], d};
        high_corner <= dc_freq;
      end
      if (stage[0]) begin
        scaled <= high_corner ? {{2{three_y[18]}}, three_y[18:3]} : {y[16], y_wide[18:2]};
        level  <= magnitude[16:15] != 2'b00 ? 8'hFF : magnitude[14:7];
      end
      if (clear) d <= 16'sd0;
      else if (stage[1]) d <= d + four_steps[17:2];
    end

endmodule

`default_nettype wire
