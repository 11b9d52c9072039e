// I2C target with a register pointer: up to 400 kHz, repeated START, bursts, no clock stretching.
//
//   SCL     _/~\_ ... _/~\___/~\___
//   clocks   1    ...  8     9   0
//   SDA      bit 7     bit 0 ACK
//                        ^ write ^ read
//
// `write` is high for one cycle as SCL falls after a data byte's eighth bit, and `read` as
// `read_data` is taken; both refer to `pointer`. `read_data` has SCL's high time to follow a new
// pointer, so it may come from a clocked memory. `rst` must cover `por`; it and a low `enable`
// free SDA on the next edge. Only `por` touches the pin filters, so a START right after `rst` is
// seen.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module led_i2c_target #(
    parameter integer CLK_HZ      = 10_000_000,
    parameter [0:0]   SHORT_START = 1'b0,        // see led_i2c_pins for both
    parameter [0:0]   SLOW_SCL    = 1'b0
) (
    input  wire       clk,
    input  wire       por,
    input  wire       rst,
    input  wire       enable,
    input  wire [6:0] own_address,
    input  wire       scl,
    input  wire       sda_i,
    output reg        sda_oe,
    output reg  [7:0] pointer,
    output wire       write,
    output wire [7:0] write_data,
    output wire       read,
    input  wire [7:0] read_data
);

  localparam [2:0] IDLE = 3'd0, ADDRESS = 3'd1, POINTER = 3'd2, WRITE = 3'd3, READ = 3'd4;

  wire sda, start, stop, scl_rose, scl_fell, drive;

  led_i2c_pins #(
      .CLK_HZ     (CLK_HZ),
      .SHORT_START(SHORT_START),
      .SLOW_SCL   (SLOW_SCL)
  ) u_pins (
      .clk     (clk),
      .por     (por),
      .scl     (scl),
      .sda_i   (sda_i),
      .sda     (sda),
      .start   (start),
      .stop    (stop),
      .scl_rose(scl_rose),
      .scl_fell(scl_fell),
      .drive   (drive)
  );

  reg  [2:0] state;
  reg  [3:0] clocks;  // rises of SCL in this byte, 0 to 9
  reg  [7:0] shift;
  reg        acking;

  wire       abort = rst || !enable;
  wire       in_ack_bit = clocks == 4'd8;  // from the fall of SCL until it has risen again
  wire       byte_ends = scl_fell && in_ack_bit;
  wire       ack_ends = scl_fell && clocks == 4'd9;
  wire       answered = scl_rose && in_ack_bit && state == READ && !acking;
  wire       controller_acks = answered && !sda;
  wire       controller_nacks = answered && sda;
  wire       addressed = shift[7:1] == own_address;
  wire       wants_read = shift[0];
  wire       sends_zero = state == READ && !in_ack_bit && !shift[7];
  wire       bus_event = start || stop || scl_rose || scl_fell || drive;
  wire       update = rst || bus_event || !enable && (state != IDLE || sda_oe);

  assign write      = byte_ends && state == WRITE;
  assign write_data = shift;
  assign read       = ack_ends && state == READ;

  always @(posedge clk)
    if (update) begin
      if (abort || stop || controller_nacks) state <= IDLE;
      else if (start) state <= ADDRESS;
      else if (byte_ends && state == ADDRESS) state <= !addressed ? IDLE : wants_read ? READ : POINTER;
      else if (byte_ends && state == POINTER) state <= WRITE;

      if (abort || start || ack_ends) clocks <= 4'd0;
      else if (scl_rose) clocks <= clocks + 4'd1;

      if (read) shift <= read_data;
      else if (scl_rose) shift <= {shift[6:0], sda};

      if (scl_fell) acking <= byte_ends && state != READ;

      if (rst) pointer <= 8'h00;
      else if (byte_ends && state == POINTER) pointer <= shift;
      else if (write || controller_acks) pointer <= pointer + 8'd1;

      if (abort) sda_oe <= 1'b0;
      else if (drive) sda_oe <= state != IDLE && acking || sends_zero;
    end

endmodule

`default_nettype wire
