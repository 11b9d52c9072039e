// An LM2755 after power-on, with the registers and the mode that its writes call for.

localparam int CLK_HZ = 10_000_000;
`include "lm2755_pins.svh"

logic ready;
power_on u_power_on (.in_reset(!por_n && tick), .*);

logic [7:0] general;  // 10h
logic [2:0][4:0] high_level;  // A9h, B9h and C9h
wire rst = `CORE.rst, alive = `CORE.alive, write = `CORE.write;
wire [7:0] address = `CORE.pointer, write_data = `CORE.write_data;

always_ff @(posedge clk)
  if (rst) {general, high_level} <= 0;
  else if (write) begin
    if (address == 'h10) general <= write_data;
    for (int n = 0; n < 3; n++) if (address == 'hA9 + 'h10 * n) high_level[n] <= write_data[4:0];
  end

wire no_pump_wait = general[7], use_sync = general[6];
wire [2:0] en_waveform = general[5:3], enabled = general[5:3] | general[2:0];

localparam logic [2:0] RESET = 0, STANDBY = 1, STARTUP = 2, NORMAL = 3, THERMAL_SHUTDOWN = 4;
localparam int STARTUP_TICKS = MEASURED ? 32_000 : 3_000;

logic [2:0] mode_due;
logic [14:0] waited;
logic nearly_hot, hot;

// What this tick makes of the mode, and of the outputs that run
wire started = waited == STARTUP_TICKS;
wire [2:0] mode_next = rst ? RESET : enabled == 0 ? STANDBY : hot ? THERMAL_SHUTDOWN : started ? NORMAL : STARTUP;
wire running = mode_next == NORMAL || mode_next == STARTUP && no_pump_wait;
wire [2:0] run = running ? enabled : 3'b000;
wire pumping = mode_due == STARTUP || mode_due == NORMAL;

always_ff @(posedge clk) begin
  {hot, nearly_hot} <= {nearly_hot, tsd};
  if (tick) begin
    mode_due <= mode_next;
    waited   <= mode_next == STARTUP ? waited + 1'b1 : mode_next == NORMAL ? waited : 15'd0;
  end
end

always_comb
  if (ready) begin
    inv_registers : assert ({general, high_level} == {`CORE.u_regs.general, `CORE.high_level});
    inv_mode : assert ({`CORE.mode_q, `CORE.pump_en_q} == {mode_due, pumping});
    inv_timer : assert (waited <= STARTUP_TICKS && `CORE.u_pump.ticks_left == STARTUP_TICKS - waited);
    if (!pumping) inv_not_waiting : assert (waited == 0);
  end
