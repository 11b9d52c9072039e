// SPI from the pins to the register port. `clk`, SCK and SS are three unrelated signals, and one
// step of the proof is any change of them.

module spi #(
    parameter bit BURSTS = 0
) (
    input logic       clk,
    input logic       nrst,
    input logic       pin_reset,  // as led_reset makes it of `nrst`, here at any time
    input logic       sck,
    input logic       ss,
    input logic       si,
    input logic [7:0] read_data
);

  logic ready, sda_oe, so, so_oe, write;
  logic [7:0] address, write_data;

  power_on u_power_on (.in_reset(ss), .*);

  wire rst = !ready || pin_reset;

  led_bus #(.SPI_BURSTS(BURSTS)) dut (
      .por         (!ready),
      .alive       (ready && nrst),
      .if_sel      (1'b1),
      .sck_scl     (sck),
      .ss_sda_i    (ss),
      .si_a0       (si),
      .spi_selected(),
      .frame_starts(),
      .read        (),
      .read_address(),
      .*
  );

  // The frame, as SCK sees it. `bits` goes on from 23 to 16.
  logic [4:0] bits = 0;
  logic unbroken = 0;  // no reset since SS fell
  logic [7:0] octet;
  logic [6:0] target;
  logic writing;

  wire in_data = bits >= 8 && (BURSTS || bits < 16) && unbroken;
  wire byte_ends = bits[2:0] == 7;
  wire sends_write = in_data && writing && byte_ends;

  always_ff @(posedge sck or posedge ss)
    if (ss) bits <= 0;
    else bits <= bits == 23 ? 5'd16 : bits + 5'd1;

  wire in_reset = !(ready && nrst);
  always_ff @(negedge ss or posedge in_reset)
    if (in_reset) unbroken <= 0;
    else unbroken <= 1;

  // SS stays high for the step in which power-on ends, which is when that clears the frame.
  logic was_ready = 0;
  always_ff @(posedge clk) was_ready <= ready;
  always_comb if (!was_ready) assume (ss);

  logic read_phase = 0;
  always_ff @(negedge sck or posedge ss)
    if (ss) read_phase <= 0;
    else read_phase <= in_data && !writing;

  // Writes sent, and the last of them
  logic [1:0] sent = 0;
  logic [14:0] last_sent;
  logic [2:0] rises = 0;
  logic [3:0] since_access = 8;  // in rises of SCK

  always_ff @(posedge sck) begin
    octet <= {octet[6:0], si};
    if (bits == 7) {target, writing} <= {octet[6:0], si};
    else if (byte_ends) target <= target + 7'd1;

    if (sends_write) {sent, last_sent} <= {sent + 2'd1, target, octet[6:0], si};
    rises <= rises + 1;
    if (dut.u_spi.accesses) since_access <= 0;
    else if (since_access < 8) since_access <= since_access + 1;
  end

  // `sent` as it was one, two and three edges of clk ago
  logic [1:0] sent_1 = 0, sent_2 = 0, sent_3 = 0;
  logic [2:0] rises_at_clk = 0;
  always_ff @(posedge clk) {sent_1, sent_2, sent_3, rises_at_clk} <= {sent, sent_1, sent_2, rises};

  // A 70 ns SCK rises at most twice in a 100 ns cycle of clk.
  wire [2:0] rises_in_cycle = rises - rises_at_clk;
  always_comb assume (rises_in_cycle <= 2);

  // Where the access toggle is on its way through the synchronizer
  wire [3:0] toggle = {
    dut.access_toggle, dut.u_sync.stages[0], dut.access_toggle_synced, dut.access_toggle_seen
  };
  wire [2:0] crossing = toggle[3:1] ^ toggle[2:0];
  wire [2:0] writes_crossing = dut.spi_writes ? crossing : 3'b000;
  wire [7:0] received = ~(8'hFF << bits[2:0]);

  // Either clock may stand still for any number of steps, so induction needs power-on spelled out.
  wire [2:0] filled = ~(3'b111 << u_power_on.cycles);
  wire [1:0] selected = {dut.spi_selected, dut.u_sync.stages[3]};

  always_comb begin
    inv_selected : assert (&(selected | ~filled[1:0]));
    if (filled[0]) inv_i2c_idle : assert (dut.u_i2c.state == dut.u_i2c.IDLE && !dut.pulls_sda);
    if (!ready) inv_none_sent : assert ({sent, sent_1, sent_2, sent_3} == 0);
    if (!ready) inv_filling : assert (({toggle[0], toggle[1], toggle[2]} & filled) == 0);
  end

  always_comb
    if (ready) begin
      driven_only_in_a_read : assert (so_oe == (read_phase && unbroken));
      if (ss) released_by_ss : assert (!so_oe);
      sda_never_pulled : assert (!sda_oe);
      one_write_for_each_sent : assert (write == (sent_2 != sent_3 && !rst));
      none_overtaken : assert (2'(sent - sent_3) <= 1);
      if (write) write_is_what_was_sent : assert ({address, write_data} == {1'b0, last_sent});

      inv_bits :
      assert (bits <= 23 && {dut.u_spi.in_data, dut.u_spi.bit_index} == {bits >= 8, bits[2:0]});
      inv_over : assert (dut.u_spi.over == (!BURSTS && bits >= 16));
      inv_unbroken : assert (dut.u_spi.unbroken == unbroken);
      inv_driving : assert (dut.u_spi.driving == read_phase);
      inv_received : assert (((8'(dut.u_spi.received) ^ octet) & received) == 0);
      if (bits == 7) inv_address : assert (dut.u_spi.read_address == octet[6:0]);
      if (in_data) inv_direction : assert (dut.u_spi.writing == writing);
      if (in_data && writing) inv_target : assert (dut.u_spi.read_address == target);
      if (bits < 8) inv_after_address : assert (since_access >= bits);
      if (in_data) inv_spacing : assert (since_access >= (writing ? bits[2:0] : 3'(bits - 1)));
      inv_one_crossing : assert ((crossing & (crossing - 3'd1)) == 0);
      if (crossing != 0)
        inv_age : assert (since_access < rises_in_cycle + (crossing[2] ? 0 : crossing[1] ? 2 : 4));
      inv_sent :
      assert ({2'(sent - sent_1), 2'(sent_1 - sent_2), 2'(sent_2 - sent_3)} ==
              {1'b0, writes_crossing[2], 1'b0, writes_crossing[1], 1'b0, writes_crossing[0]});
      if (writes_crossing != 0) inv_held : assert ({dut.spi_address, dut.spi_data} == last_sent);
    end

`ifdef GUIDED
  // A guide for the search: one frame, from the end of power-on.
  free_running u_clk (.clk);
  free_running u_sck (.clk(sck));

  always_comb begin
    assume (nrst && !pin_reset && ss == !was_ready);
    if (ready) begin
      write_lands : cover (write && sent == 1 + BURSTS);
      one_is_read : cover (so_oe && so);
    end
  end
`endif

endmodule
