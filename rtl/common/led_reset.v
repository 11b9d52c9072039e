// The core's resets, from `por_n` and the reset pin. Both are asynchronous, and no pulse is lost.
//
// `alive` falls with either pin, clock or none, and closes the gates on the outputs. It rises only
// when the logic behind them has been reset. `por` starts at once and ends on the sixth edge of
// `clk` after `por_n` rises. `rst` covers it, and follows the reset pin through a synchronizer:
//
//   pin_n   ~~~\_/~~~~~~~~~~~~~~~~~~~~~~~~~~~~~
//   alive   ~~~\___________________/~~~~~~~~~~~     one edge after the pin and the second tick
//   rst     _________/~~~~~~~~~~~~~~~~~~~~\____     two edges after `alive`, both ways
//   tick                 ^       ^
//
// So a short pulse on the pin is lengthened, to as much as 500 ns.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module led_reset (
    input  wire clk,
    input  wire tick,
    input  wire por_n,
    input  wire pin_n,
    output wire por,
    output wire rst,
    output wire alive
);

  // Long enough to fill the synchronizers and the I2C filter, even if `clk` stood until now.
  localparam integer POWER_ON_CYCLES = 6;

  /* verilator lint_off SYNCASYNCNET */  // `por` also resets the SPI shifter, which has no `clk`
  reg [POWER_ON_CYCLES-1:0] powered;
  /* verilator lint_on SYNCASYNCNET */
  reg                       released;  // low from the pin's fall until its reset has been served
  (* ASYNC_REG = "TRUE" *)
  reg [                1:0] asked;
  reg [                1:0] ticks_served;  // one to reset the state, one for the outputs behind it

  // Wires of our own, or a lint would object wherever a design also clocks these pins into logic
  wire unpowered = !por_n, pin_is_low = !pin_n;

  wire served = &{asked, ticks_served};
  wire at_rest = !por && released && {asked, ticks_served} == 4'd0;

  always @(posedge clk or posedge pin_is_low)
    if (pin_is_low) released <= 1'b0;
    else if (!at_rest) released <= released || served || por;

  always @(posedge clk or posedge unpowered)
    if (unpowered) begin
      {powered, asked, ticks_served} <= 0;
    end else if (!at_rest) begin
      powered <= {powered[POWER_ON_CYCLES-2:0], 1'b1};
      asked   <= {asked[0], !released};
      if (!asked[1]) ticks_served <= 2'b00;
      else if (tick) ticks_served <= {ticks_served[0], 1'b1};
    end

  assign por   = !powered[POWER_ON_CYCLES-1];
  assign rst   = por || asked[1];
  // The pins themselves count too: one that is low from time 0 gives a simulator no edge.
  assign alive = por_n && pin_n && !por && released;

endmodule

`default_nettype wire
