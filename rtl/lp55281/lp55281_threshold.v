// Tells whether a level reaches THRESHOLD (datasheet Table 5). It has no clock.
//
// The threshold is 0.18 mV a code at the input, so the gain is undone first, at 6 dB a code.
// That fits the table's four values. Where a step of gain is larger, the error is under one code of
// the ADC.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp55281_threshold (
    input  wire [7:0] level,      // after the gain, in steps of 5 mV / 256
    input  wire [2:0] gain,       // as GAIN_SEL
    input  wire [3:0] threshold,
    output wire       reached
);

  localparam integer UV_A_CODE = 180, FULL_SCALE_UV = 5000, STEPS = 256;

  wire [7:0] lowest_level[0:15];

  genvar code;
  generate
    for (code = 0; code < 16; code = code + 1) begin : g_code
      localparam integer ROUNDED_UP = (code * UV_A_CODE * STEPS + FULL_SCALE_UV - 1) / FULL_SCALE_UV;
      assign lowest_level[code] = ROUNDED_UP[7:0];
    end
  endgenerate

  wire [14:0] input_level = {7'd0, level} << gain;

  assign reached = input_level >= {7'd0, lowest_level[threshold]};

endmodule

`default_nettype wire
