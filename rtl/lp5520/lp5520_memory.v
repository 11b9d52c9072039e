// The calibration memory (datasheet, Calibration Memory): loading, erasing and programming.
//
// Each operation starts with a sweep over the 128 bytes, which fetches one a tick and stores it on
// the next. Erasing and programming sweep into the EEPROM's spare bank and commit it as they end,
// so an interruption changes nothing.
//
// A load lasts 20 us. It starts a tick after the chip wakes, dropping any other operation, or as
// ee_read rises in an idle memory, unless that write starts an erase or a programming. Those two
// commit only if they were allowed throughout, their last tick included, but an erase clears its
// page of the SRAM in any case. A write on an operation's last tick still finds the memory busy.
//
// `table_byte` follows `table_address` on a tick with `table_read`. The sweep waits for that tick,
// and the byte is what the SRAM will hold after the sweep, so neither holds up the other.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp5520_memory #(
    parameter EEPROM_FILE = ""
) (
    input  wire       clk,
    input  wire       tick,
    input  wire       rst,
    input  wire       active,            // past STANDBY; its rise starts a load
    input  wire       alone,
    input  wire       may_alter,         // the other registers allow erasing and programming
    input  wire       ee_erase,
    input  wire       ee_prog,
    input  wire       ee_read,
    input  wire [1:0] ee_page,
    output wire       ee_ready,
    // The window
    input  wire       sck,
    input  wire       spi_selected,
    input  wire       frame_starts,
    input  wire       window_write,
    input  wire [4:0] write_offset,
    input  wire [7:0] write_data,
    input  wire       window_addressed,
    input  wire [4:0] read_offset,
    output wire [7:0] window_data,
    // The compensation's port
    input  wire       table_read,
    input  wire [6:0] table_address,
    output wire [7:0] table_byte
);

  localparam [1:0] IDLE = 2'd0, LOAD = 2'd1, ERASE = 2'd2, PROGRAM = 2'd3;
  localparam integer US = 10, MS = 1000 * US;  // in ticks
  localparam integer LOAD_TICKS = 20 * US, ALTER_TICKS = 100 * MS;

  reg  [ 1:0] operation;
  reg  [19:0] ticks_left;  // this one included
  reg  [ 1:0] erased_page;
  reg         intact;  // the conditions for altering have held since the start
  reg  [ 3:0] triggers_before;

  wire [ 3:0] triggers = {active, ee_erase, ee_prog, ee_read};
  wire        wakes, erase_rises, prog_rises, read_rises;
  assign {wakes, erase_rises, prog_rises, read_rises} = triggers & ~triggers_before;

  wire busy = operation != IDLE;
  wire allowed = may_alter && !alone && !(ee_erase && ee_prog);
  wire alters = !busy && !wakes && allowed && (erase_rises || prog_rises);
  wire starts = wakes || alters || !busy && read_rises;
  wire time_is_up = ticks_left == 20'd1;
  wire bit_is_held = operation == ERASE && ee_erase || operation == PROGRAM && ee_prog;
  wire ends = busy && !wakes && time_is_up && !bit_is_held;

  reg        sweeping, storing;
  reg  [6:0] sweep_address, fetched_address;
  reg        fetched_in_load, fetched_in_erase;

  wire       sweep_steps = sweeping && !table_read;
  wire       sweep_ends = sweep_steps && sweep_address == 7'd127;
  wire [6:0] fetch_address = table_read ? table_address : sweep_address;

  wire changes = rst || triggers != triggers_before || table_read || sweeping || storing || ends
                 || busy && intact && !allowed;
  wire update = tick && (changes || busy);

  always @(posedge clk)
    if (update) begin
      if (starts) ticks_left <= alters ? ALTER_TICKS[19:0] : LOAD_TICKS[19:0];
      else if (!time_is_up) ticks_left <= ticks_left - 20'd1;

      if (changes) begin
        triggers_before  <= rst ? 4'd0 : triggers;
        storing          <= sweep_steps && !rst;
        fetched_address  <= fetch_address;
        fetched_in_load  <= operation == LOAD;
        fetched_in_erase <= operation == ERASE && fetch_address[6:5] == erased_page;

        if (rst) begin
          operation <= IDLE;
          intact    <= 1'b0;
          sweeping  <= 1'b0;
        end else if (starts) begin
          operation     <= !alters ? LOAD : ee_erase ? ERASE : PROGRAM;
          erased_page   <= ee_page;
          intact        <= alters;
          sweeping      <= 1'b1;
          sweep_address <= 7'd0;
        end else begin
          if (ends) operation <= IDLE;
          if (!allowed) intact <= 1'b0;
          if (sweep_ends) sweeping <= 1'b0;
          if (sweep_steps) sweep_address <= sweep_address + 7'd1;
        end
      end
    end

  wire [7:0] eeprom_byte, sram_byte, i2c_byte, spi_byte;
  wire       takes_writes;

  // What the fetched byte becomes, in the SRAM and in the EEPROM's spare bank
  assign table_byte = fetched_in_erase ? 8'h00 : fetched_in_load ? eeprom_byte : sram_byte;
  wire [7:0] altered = fetched_in_erase ? 8'h00
                     : operation == PROGRAM ? eeprom_byte | sram_byte : eeprom_byte;

  wire       steps = tick && !rst;
  wire       sweeps_eeprom = steps && storing && (operation == ERASE || operation == PROGRAM);
  wire       sweeps_sram = steps && storing && (fetched_in_load || fetched_in_erase);

  lp5520_cells #(.EEPROM_FILE(EEPROM_FILE)) u_cells (
      .clk          (clk),
      .sck          (sck),
      .fetches      (tick && (sweeping || table_read)),
      .fetch_address(fetch_address),
      .eeprom_byte  (eeprom_byte),
      .sram_byte    (sram_byte),
      .store_address(storing ? fetched_address : {ee_page, write_offset}),
      .eeprom_stores(sweeps_eeprom),
      .eeprom_data  (altered),
      .commits      (steps && ends && intact && allowed),
      .sram_stores  (sweeps_sram || window_write && takes_writes),
      .sram_data    (storing ? table_byte : write_data),
      .i2c_fetches  (window_addressed && !spi_selected),
      .bus_address  ({ee_page, read_offset}),
      .i2c_byte     (i2c_byte),
      .spi_byte     (spi_byte)
  );

  lp5520_window u_window (
      .clk           (clk),
      .tick          (tick),
      .rst           (rst),
      .sck           (sck),
      .spi_selected  (spi_selected),
      .frame_starts  (frame_starts),
      .busy          (busy),
      .starts        (starts),
      .started_by_brc(wakes && alone),
      .ends          (ends),
      .i2c_byte      (i2c_byte),
      .spi_byte      (spi_byte),
      .takes_writes  (takes_writes),
      .ee_ready      (ee_ready),
      .window_data   (window_data)
  );

endmodule

`default_nettype wire
