// The I2C target at 10 MHz, under any controller, address and resets.
// The observer follows the transfer by the decoder's strobes, which i2c_pins.sv proves true.

module i2c_target (
    input logic       clk,
    input logic       por,
    input logic       reset_pin,
    input logic       enable,
    input logic [6:0] own_address,
    input logic       scl,
    input logic       controller_sda,
    input logic [7:0] read_data
);

  localparam int CYCLES_300_NS = 3, CYCLES_900_NS = 9, CYCLES_1_US = 10;

  logic ready, sda_oe, write;
  logic [7:0] write_data;

  power_on u_power_on (.in_reset(por), .*);

  wire rst = por || reset_pin;
  wire abort = rst || !enable;

  led_i2c_target dut (.sda_i(controller_sda && !sda_oe), .pointer(), .read(), .*);

  // The one thing asked of the controller: SCL stays low for 1 us. Fast mode gives it 1.3 us.
  logic scl_before, sda_oe_before, aborted;
  logic [3:0] since_fall = 15;
  always_ff @(posedge clk) begin
    {scl_before, sda_oe_before, aborted} <= {scl, sda_oe, abort};
    if (scl_before && !scl) since_fall <= 1;
    else if (since_fall != 15) since_fall <= since_fall + 1;
  end

  always_comb if (since_fall < CYCLES_1_US) assume (!scl);

  logic listening, addressed, reading, acks, sends;
  logic [3:0] bits;  // rises of SCL in this byte
  logic [1:0] bytes;  // whole ones since START, up to two
  logic [7:0] octet;
  logic [3:0] clocks_pulled;

  wire byte_ends = dut.scl_fell && bits == 8;
  wire called = bytes == 0 && octet[7:1] == own_address;
  wire refused = dut.scl_rose && bits == 8 && addressed && reading && !acks && dut.sda;

  always_ff @(posedge clk) begin
    if (dut.scl_rose) octet <= {octet[6:0], dut.sda};
    clocks_pulled <= sda_oe ? clocks_pulled + 4'(dut.scl_rose) : 0;

    if (abort || dut.start || dut.stop || refused || byte_ends && !addressed && !called) begin
      {addressed, reading, acks, sends, bits, bytes} <= 0;
      listening <= dut.start && !abort;
    end else if (listening) begin
      if (dut.scl_rose) bits <= bits + 1;
      if (byte_ends) begin
        if (called) {addressed, reading} <= {1'b1, octet[0]};
        if (bytes != 2) bytes <= bytes + 1;
        {acks, sends} <= {!reading, 1'b0};
      end
      if (dut.scl_fell && bits == 9) {bits, acks, sends} <= {4'd0, 1'b0, reading};
    end
  end

  wire settled = since_fall >= CYCLES_900_NS;
  wire scl_high = dut.u_pins.scl_level ? !dut.scl_rose : dut.scl_fell;
  wire [7:0] received = ~(8'hFF << bits);

  always_comb
    if (ready) begin
      if (sda_oe) pulled_only_when_addressed : assert (addressed);
      if (settled && !sends) pulled_only_in_its_turn : assert (sda_oe == acks);
      if (sda_oe != sda_oe_before && !aborted)
        moves_only_with_scl_low : assert (!scl && since_fall >= CYCLES_300_NS && !settled);
      if (aborted || dut.start || dut.stop) freed_by_reset_and_stop : assert (!sda_oe);
      freed_within_nine_clocks : assert (clocks_pulled <= 9);
      write_needs_whole_byte : assert (write == (byte_ends && bytes == 2 && !reading));
      if (write) write_is_that_byte : assert (write_data == octet);

      inv_state :
      assert (dut.state == (!listening ? dut.IDLE : !addressed ? dut.ADDRESS :
                            reading ? dut.READ : bytes == 1 ? dut.POINTER : dut.WRITE));
      inv_bytes : assert (bytes <= 2 && addressed == (bytes != 0) && bits <= 9);
      if (!listening) inv_idle : assert (!addressed && bits == 0);
      if (listening) inv_bits : assert (dut.clocks == bits);
      if (addressed) inv_acking : assert (dut.acking == acks);
      if (!addressed) inv_silent : assert (!reading && !acks && !sends);
      if (!reading) inv_shift : assert (((dut.shift ^ octet) & received) == 0);
      if (bits == 9) inv_ninth_high : assert (scl_high);
      if (addressed && bits == 0) inv_first_low : assert (!scl_high);
      inv_turns :
      assert ({acks, sends} == (!addressed ? 2'b00 : bits == 9 || bits == 8 && !scl_high ?
                                {acks || !reading, 1'b0} : {1'b0, reading}));
      if (settled) inv_pulled : assert (clocks_pulled <= (sends ? bits + 1 : bits == 9) || !sda_oe);
    end

`ifdef GUIDED
  // A search this deep needs a guide: the fastest clock allowed, after one START.
  logic [3:0] beat = 0;
  logic [5:0] clocks = 0;
  logic has_pulled_nine = 0;
  always_ff @(posedge clk) if (ready && clocks_pulled == 9) has_pulled_nine <= 1;
  always_ff @(posedge clk)
    {clocks, beat} <= beat == 11 ? {clocks + 6'd1, 4'd0} : {clocks, beat + 4'd1};

  always_comb begin
    assume (por == !ready && !reset_pin && enable && scl == (clocks == 0 || beat >= 10));
    assume (own_address == 0 && read_data == 0);
    if (clocks != 8) assume (controller_sda == (clocks == 0 && beat < 6));
    if (ready) begin
      byte_written : cover (write);
      nine_clocks_pulled : cover (has_pulled_nine);
    end
  end
`endif

endmodule
