// An LP5520 after power-on, with the registers and the mode that its writes call for. Whether it
// stands alone is left to the solver.

`include "lp5520_pins.svh"

logic ready;
power_on u_power_on (.in_reset(!por_n && tick), .*);
wire begun = u_power_on.cycles != 0;

logic [6:0][7:0] registers;
wire rst = dut.rst, alone = dut.alone;

always_ff @(posedge clk)
  if (rst) registers <= {8'h04, 8'h00, 8'h00, {3{8'h55}}, 8'h10};
  else if (dut.write)
    for (int at = 0; at <= 6; at++) if (dut.address == at) registers[at] <= dut.write_data;

// As they act: standing alone overrides some.
wire [1:0] seq_mode = registers[0][7:6];
wire pwm_fast = registers[0][4], rgb_auto = registers[0][3] || alone;
wire [2:0] enables = alone && registers[0][2:0] == 0 ? 3'b111 : registers[0][2:0];
wire [2:0][7:0] cc = registers[3:1];
wire en_boost = registers[6][1] || alone, nstby = registers[6][0] || alone;

logic normal, normal_next, boosting, boosting_next;
start_up #(.TIMED(TIMED), .BOOST_MS(20)) u_modes (.*);

always_comb
  if (begun) begin
    inv_registers :
    assert ({registers[0], cc, registers[6][1:0]} ==
            {dut.seq_mode, dut.en_fade, dut.pwm_fast, dut.rgb_auto, dut.en_rgb, dut.cc,
             dut.en_boost, dut.nstby});
    inv_nearly_hot : assert (dut.u_sync.stages[6] == u_modes.nearly_hot);
    if (u_power_on.cycles > 1) inv_hot : assert (dut.hot == u_modes.hot);
  end
