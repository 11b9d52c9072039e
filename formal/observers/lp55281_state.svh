// An LP55281 after power-on, with the registers (datasheet 7.6) and the mode that its writes call for.

`include "lp55281_pins.svh"

logic ready;
power_on u_power_on (.in_reset(!por_n && tick), .*);
wire begun = u_power_on.cycles != 0;

logic [8'h12:0][7:0] registers;
logic reset_written;
wire rst = dut.hard_reset || reset_written;

always_ff @(posedge clk)
  if (rst) begin
    registers <= 0;
    {registers['h0D], registers['h0F], registers['h10]} <= {8'h03, 8'h3F, 8'h07};
    if (tick) reset_written <= 0;
  end else if (dut.write) begin
    for (int at = 0; at <= 'h12; at++) if (dut.address == at) registers[at] <= dut.write_data;
    reset_written <= dut.address == 'h60;
  end

wire [7:0] aled = registers['h0C];
wire en_sync = registers['h0D][2];
wire [1:0] fpwm = registers['h10][5:4];
wire [2:0] frq_sel = registers['h10][2:0];
wire nstby = registers['h11][7], en_boost = registers['h11][6];
wire [3:0] en_rgb = registers['h11][3:0];

logic normal, normal_next, boosting, boosting_next;
start_up #(.TIMED(TIMED)) u_modes (.*);

always_comb
  if (begun) begin
    inv_registers :
    assert ({registers[11:0], aled, en_sync, fpwm, frq_sel, nstby, en_boost, en_rgb, reset_written} ==
            {dut.u_regs.rgb, dut.aled, dut.en_sync, dut.fpwm, dut.frq_sel, dut.nstby, dut.en_boost,
             dut.en_rgb, dut.u_regs.soft_reset});
    inv_nearly_hot : assert (dut.u_sync.stages[0] == u_modes.nearly_hot);
    if (u_power_on.cycles > 1) inv_hot : assert (dut.hot == u_modes.hot);
  end
