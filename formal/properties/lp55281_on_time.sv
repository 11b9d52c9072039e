// The twelve PWM outputs of the whole LP55281 (datasheet 7.3.2), under any writes, heat and resets.

module lp55281_on_time (
    input logic clk
);

  localparam bit TIMED = 0;
  `include "lp55281_state.svh"

  // A half slot lasts 2^scale ticks: slots of 1.6, 0.8 or 0.4 us.
  wire [1:0] scale_written = fpwm == 0 ? 2'd3 : fpwm == 1 ? 2'd2 : 2'd1;

  for (genvar n = 0; n < 4; n++) begin : g_set
    logic in_period, enabled;
    logic [9:0] elapsed;
    logic [1:0] scale;
    logic [2:0][5:0] codes;

    // Set 1 runs freely. It starts the others at its slots 16, 32 and 48, while FPWM gives its rate.
    wire cued = g_set[0].in_period && g_set[0].scale == scale_written &&
                g_set[0].elapsed + 10'd1 == 10'(32 * n) << g_set[0].scale;
    wire [9:0] length = 10'd126 << scale;
    wire ends = elapsed == length - 10'd1;
    wire starts = normal_next && (n == 0 || cued) && (!in_period || ends);

    always_ff @(posedge clk)
      if (tick) begin
        in_period <= starts || in_period && normal_next && !ends;
        enabled   <= normal_next && en_rgb[n] && (starts || enabled);
        elapsed   <= starts ? 0 : elapsed + 10'd1;
        if (starts) begin
          scale <= scale_written;
          for (int colour = 0; colour < 3; colour++) codes[colour] <= registers[3*n+colour][5:0];
        end
      end

    for (genvar colour = 0; colour < 3; colour++) begin : g_colour
      localparam int LED = 3 * n + colour;

      logic may_light, between_periods, lit_between;
      // While a reset closes the gate on the port, the flip-flop behind it is followed.
      wire lit = dut.alive ? led_on[LED] : dut.led_on_q[LED];
      wire [5:0] code = codes[colour];
      wire [6:0] dark_slots = {1'b0, 6'd63 - code};
      // Red starts the period, green is centred, and blue ends it.
      wire [6:0] first_half_slot = colour == 0 ? 7'd0 : colour == 1 ? dark_slots : dark_slots << 1;

      dark_when_off u_off (.enabled(en_rgb[n]), .running(normal_next), .led_on(led_on[LED]), .*);

      on_time #(.BITS(10)) u_on (
          .watched(begun && in_period && enabled),
          .first  (10'(first_half_slot) << scale),
          .width  (10'({code, 1'b0}) << scale),
          .led_on (lit),
          .*
      );

      always_ff @(posedge clk)
        if (tick) {between_periods, lit_between} <= {!(in_period && enabled), enabled && code == 63};

      always_comb
        if (ready) begin
          if (between_periods) only_full_duty_between_periods : assert (lit == lit_between);

          if (!may_light) inv_off : assert (!enabled);
          if (!u_off.was_enabled[2] || !u_off.was_running[2]) inv_dark : assert (!dut.led_on_q[LED]);
        end
    end

    wire [2:0] first_count = dut.u_pwm.prescaler - elapsed[2:0] - 3'd1;

`define SET dut.u_pwm.g_set[n].u_set
    always_comb
      if (ready) begin
        inv_enabled : assert (`SET.enabled == enabled);
        inv_half_slot : assert (`SET.half_slot == (in_period ? elapsed >> scale : 126));
        if (in_period || enabled) inv_codes : assert ({`SET.blue, `SET.green, `SET.red} == codes);
        if (in_period) begin
          inv_elapsed : assert (g_set[0].in_period && scale != 0 && elapsed < length);
          inv_rate : assert (`SET.mask == 3'((1 << scale) - 1));
          inv_began : assert (`SET.began_at == first_count);
        end
      end
  end

  always_comb if (ready && !g_set[0].in_period) inv_stopped : assert (dut.u_pwm.prescaler == 0);

`ifdef GUIDED
  // Twelve different duties at the fastest rate. After a whole period of set 4 the chip overheats,
  // and on its recovery the sets are disabled.
  logic [9:0] cycle = 0;
  always_ff @(posedge clk) cycle <= cycle + 1'b1;

  wire [7:0] led = 8'(cycle - 10);
  wire [15:0] written = cycle < 22 ? {led, 8'd5 * led + 8'd4} : cycle == 22 ? 16'h1020
                      : cycle < 480 ? 16'h118F : 16'h1180;

  always_comb begin
    assume (tick && por_n == ready && nrst && tsd == (cycle == 472) && dut.u_startup.time_is_up);
    assume (dut.write && {dut.address, dut.write_data} == written);
  end
`endif

endmodule
