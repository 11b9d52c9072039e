// A whole LM2755, in either profile. Its inputs have no drivers, which leaves them to the solver.

`define CORE dut.u_core

wire por_n, tsd, hwen, addr, scl, sda_i, sync;
wire [2:0] headroom_low;

wire sda_oe, pump_en, pump_clk, pump_gain;
wire [5:0] led_peak;
wire [2:0] led_on, mode, led_active;

`ifdef PROFILE_measured
localparam bit MEASURED = 1;
lm2755_measured #(.CLK_HZ(CLK_HZ)) dut (.*);
`else
localparam bit MEASURED = 0;
lm2755 #(.CLK_HZ(CLK_HZ)) dut (.*);
assign led_peak = 0;
`endif

wire tick = `CORE.tick;
