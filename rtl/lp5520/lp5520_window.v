// What the bus sees of the calibration memory: ee_ready, and the SRAM's page at 40h to 5Fh.
//
// The window is shut during an operation, and from a reset until one has ended. It then reads 00h
// and ignores writes. SCK must not sample a change, so on SPI both are held from a frame's start.
// But an operation shuts the window at once, and clears ee_ready at once if a write started it:
// the last frame's write may land in this frame, though always before the first data bit.
// So a poll right after a command never reads ready. A load that BRC starts in mid-frame hides the
// rest of the frame, from the first byte whose preceding bit is clocked after the load's start.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp5520_window (
    input  wire       clk,
    input  wire       tick,
    input  wire       rst,
    input  wire       sck,
    input  wire       spi_selected,
    input  wire       frame_starts,
    // The memory's operation
    input  wire       busy,
    input  wire       starts,
    input  wire       started_by_brc,
    input  wire       ends,
    // The SRAM's byte at the address being read
    input  wire [7:0] i2c_byte,
    input  wire [7:0] spi_byte,
    output wire       takes_writes,
    output wire       ee_ready,
    output wire [7:0] window_data
);

  reg  shut, held_shut, held_busy;

  wire shuts = tick && (rst || starts);
  wire opens = tick && ends;
  wire update = rst || shuts || opens || frame_starts;

  always @(posedge clk)
    if (update) begin
      if (shuts) shut <= 1'b1;
      else if (opens) shut <= 1'b0;

      if (rst || shuts) held_shut <= 1'b1;
      else if (frame_starts) held_shut <= shut;

      if (rst) held_busy <= 1'b0;
      else if (shuts && !started_by_brc) held_busy <= 1'b1;
      else if (frame_starts) held_busy <= busy;
    end

  // Taken with the byte, so that a window which shuts in mid-frame hides all of it or none.
  reg spi_byte_hidden;
  always @(posedge sck) spi_byte_hidden <= held_shut;

  // A write that lands with a tick comes after what that tick does.
  assign takes_writes = !shut || opens;
  assign ee_ready = !(spi_selected ? held_busy : busy);
  assign window_data = spi_selected ? (spi_byte_hidden ? 8'h00 : spi_byte)
                                    : (shut ? 8'h00 : i2c_byte);

endmodule

`default_nettype wire
