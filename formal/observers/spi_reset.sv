// A reset frees SO at once, and drops the SPI frame of `dut` that it fell in, with or without SCK.

module spi_reset (
    input logic por_n,
    input logic nrst,
    input logic ss_sda_i,
    input logic so,
    input logic so_oe
);

  wire held = !por_n || !nrst;

  logic unbroken;  // no reset since SS fell
  always_ff @(negedge ss_sda_i or posedge held)
    if (held) unbroken <= 0;
    else unbroken <= 1;

  always_comb begin
    if (held) so_free_at_once : assert (!so_oe && !so);
    else if (!unbroken) frame_is_dropped : assert (!so_oe && !dut.u_bus.u_spi.accesses);

    if (dut.u_bus.u_spi.unbroken) inv_unbroken : assert (unbroken);

    so_driven : cover (so_oe);
  end

endmodule
