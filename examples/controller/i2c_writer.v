// Writes one register of an I2C target. SCL runs at a sixteenth of clk: 250 kHz from 4 MHz.
// Hold `start` for one cycle, and the three operands with it. `nack` is valid once `busy` falls.

`timescale 1ns / 1ps
`default_nettype none

module i2c_writer (
    input  wire       clk,
    input  wire       rst,
    input  wire       start,
    input  wire [6:0] address,
    input  wire [7:0] index,
    input  wire [7:0] data,
    output reg        busy,
    output reg        nack,
    output reg        scl,
    output reg        sda_oe,   // 1 pulls SDA low
    input  wire       sda_i
);
  // A slot is one SCL period: START, three bytes with their ACKs, STOP.
  localparam [4:0] STOP_SLOT = 5'd28;

  reg  [ 4:0] slot;
  reg  [ 3:0] phase;
  reg  [27:0] bits;
  wire        ack_slot = slot == 5'd9 || slot == 5'd18 || slot == 5'd27;

  always @(posedge clk) begin
    if (rst) begin
      {busy, nack, scl, sda_oe} <= 4'b0010;
    end else if (!busy) begin
      {slot, phase} <= 9'd0;
      bits <= {address, 1'b0, 1'b1, index, 1'b1, data, 1'b1, 1'b0};
      if (start) {busy, nack} <= 2'b10;
    end else begin
      {slot, phase} <= {slot, phase} + 9'd1;
      case (phase)
        4'd0: scl <= slot == 5'd0;
        4'd2: if (slot != 5'd0) {sda_oe, bits} <= {!bits[27], bits[26:0], 1'b0};
        4'd8: scl <= 1'b1;
        4'd12: begin
          if (slot == 5'd0) sda_oe <= 1'b1;
          if (ack_slot && sda_i) nack <= 1'b1;
          if (slot == STOP_SLOT) {busy, sda_oe} <= 2'b00;
        end
        default: ;
      endcase
    end
  end
endmodule

`default_nettype wire
