// The arithmetic of automatic mode, from the ADC's code to three duties, on one serial multiplier.
//
// While `working`, `step` counts 512 ticks: sixteen slots of 32. A slot fetches three bytes from
// the SRAM and works out addend + (multiplicand x multiplier >> 12). The other inputs hold still.
//
//   slot           job           result
//   0              FADE          gain = from + span x fraction
//   1              SENSOR        t = (LM20B - code) x LM20K
//   2              HEATING       t = t + SHF x red duty
//   4, 8 and 12    INTERPOLATE   value = base + coef x offset of t in its segment
//   5, 9 and 13    CORRECT       value = value x corr
//   6, 10 and 14   DIM           duty = value x gain, clamped
//
// Operands are shifted to give each product a scale of 4096; docs/lp5520-rulings.md has the units.
// A slot's bytes are those that the SRAM holds one, two and three ticks after its start, with any
// write of that tick. The red duty is that of the frame in force, whether red is enabled or not.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp5520_compensation (
    input  wire        clk,
    input  wire        tick,
    input  wire        rst,
    input  wire        working,
    input  wire [ 8:0] step,
    output wire        table_read,
    output wire [ 6:0] table_address,
    input  wire [ 7:0] table_byte,
    // The fade
    input  wire [12:0] from,
    input  wire [13:0] span,
    input  wire [11:0] fraction,
    output wire        faded_ready,
    output wire [12:0] faded,
    input  wire [12:0] gain,
    // The temperature, which is kept unless it is due
    input  wire        temperature_due,
    input  wire [11:0] code,
    input  wire [11:0] red_duty,
    // The colours
    input  wire [23:0] corr,
    output reg  [35:0] duties,
    output reg  [23:0] currents
);

  localparam [2:0] FADE = 3'd0, SENSOR = 3'd1, HEATING = 3'd2;
  localparam [2:0] INTERPOLATE = 3'd4, CORRECT = 3'd5, DIM = 3'd6;
  localparam [1:0] IDLE_SLOT = 2'd3;  // of each four
  localparam [1:0] COMMON = 2'd0, RED = 2'd1, GREEN = 2'd2;
  // A slot's ticks. A byte comes a tick after its fetch, and the multiplier takes one bit a tick.
  localparam [4:0] FETCH_LOW = 5'd0, FETCH_NIBBLES = 5'd1;
  localparam [4:0] LOAD = 5'd4, ADD = LOAD + 5'd12 + 5'd1, STORE = ADD + 5'd1;

  // The datasheet's memory map. A table has ten entries a colour; the nibbles' runs downwards.
  localparam [6:0] BASES = 7'h00, COEFFICIENTS = 7'h40, BASE_NIBBLES = 7'h7F;
  localparam [6:0] LM20K = 7'h1E, LM20B = 7'h1F, LM20_NIBBLES = 7'h70;
  localparam [6:0] SHF = 7'h5E;  // the three currents follow it

  // Temperatures are in 1/16 C from -40 C, so a segment of 16 C has 256 steps.
  localparam [14:0] ZERO_CELSIUS = 15'd40 * 15'd16;
  localparam [3:0] LAST_SEGMENT = 4'd9;
  localparam [8:0] SEGMENT_STEPS = 9'd256;

  wire [1:0] colour = step[8:7];
  wire [2:0] job = {colour != COMMON, step[6:5]};
  wire [4:0] phase = step[4:0];

  reg  [3:0] segment;
  reg  [8:0] offset;  // into the segment; 256 only at the top of the last

  // A slot's bytes: a 12-bit number's low byte, the byte with its high nibble, and one more.
  reg  [7:0] low_byte, nibbles, extra_byte;
  reg  [6:0] low_address, nibbles_address, extra_address;
  wire [4:0] entry = (colour == RED ? 5'd0 : colour == GREEN ? 5'd10 : 5'd20) + {1'b0, segment};

  always @*
    if (job == INTERPOLATE) begin
      low_address     = BASES + {2'd0, entry};
      nibbles_address = BASE_NIBBLES - {3'd0, entry[4:1]};
      extra_address   = COEFFICIENTS + {2'd0, entry};
    end else begin
      low_address     = LM20B;
      nibbles_address = LM20_NIBBLES;
      extra_address   = job == SENSOR ? LM20K : SHF + {5'd0, colour};
    end

  assign table_read    = working && phase < LOAD;
  assign table_address = phase == FETCH_LOW ? low_address
                       : phase == FETCH_NIBBLES ? nibbles_address : extra_address;

  reg  [13:0] multiplicand, multiplicand_next;  // signed
  reg  [11:0] multiplier, multiplier_next;
  reg  [13:0] product;  // signed
  reg  [14:0] result, addend;  // signed

  wire [14:0] partial = {product[13], product} + {multiplicand[13], multiplicand};
  wire        unused_fraction_bit = partial[0];
  wire        negative = result[14];
  wire [11:0] clamped = negative ? 12'd0 : result[13:12] != 2'd0 ? 12'd4095 : result[11:0];
  wire        too_hot = result[13:8] > {2'd0, LAST_SEGMENT};
  wire [ 7:0] correction = colour == RED ? corr[7:0] : colour == GREEN ? corr[15:8] : corr[23:16];

  always @*
    case (job)
      FADE: begin
        multiplicand_next = span;
        multiplier_next   = fraction;
        addend            = {2'd0, from};
      end
      SENSOR: begin
        multiplicand_next = {2'd0, nibbles[7:4], low_byte} - {2'd0, code};
        multiplier_next   = {nibbles[3:0], extra_byte};
        addend            = ZERO_CELSIUS;
      end
      HEATING: begin
        multiplicand_next = {2'd0, extra_byte, 4'd0};
        multiplier_next   = red_duty;
        addend            = result;
      end
      INTERPOLATE: begin
        multiplicand_next = {extra_byte[7], extra_byte, 5'd0};
        multiplier_next   = {offset, 3'd0};
        addend            = {3'd0, segment[0] ? nibbles[7:4] : nibbles[3:0], low_byte};
      end
      CORRECT: begin
        multiplicand_next = {1'b0, correction, 5'd0};
        multiplier_next   = clamped;
        addend            = 15'd0;
      end
      default: begin  // DIM. The corrected value may be up to twice full, and is not yet clamped
        multiplicand_next = result[13:0];
        multiplier_next   = gain[11:0];
        addend            = gain[12] ? result : 15'd0;
      end
    endcase

  wire stores = working && phase == STORE;
  wire update = tick && (rst || working && job[1:0] != IDLE_SLOT && phase <= STORE);

  assign faded_ready = stores && job == FADE;
  assign faded       = result[12:0];

  always @(posedge clk)
    if (update) begin
      if (table_read) {low_byte, nibbles, extra_byte} <= {nibbles, extra_byte, table_byte};

      if (phase == LOAD) begin
        multiplicand <= multiplicand_next;
        multiplier   <= multiplier_next;
        product      <= 14'd0;
      end else begin
        multiplier <= multiplier >> 1;
        product    <= multiplier[0] ? partial[14:1] : {product[13], product[13:1]};
      end
      if (phase == ADD) result <= {product[13], product} + addend;

      if (rst) {segment, offset} <= 0;
      else if (stores && job == HEATING && temperature_due) begin
        if (negative) {segment, offset} <= 0;
        else if (too_hot) {segment, offset} <= {LAST_SEGMENT, SEGMENT_STEPS};
        else {segment, offset} <= {result[11:8], 1'b0, result[7:0]};
      end

      if (stores && job == DIM) begin  // shifted in, so red ends in the lowest lane
        duties   <= {clamped, duties[35:12]};
        currents <= {extra_byte, currents[23:8]};
      end
    end

endmodule

`default_nettype wire
