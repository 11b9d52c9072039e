// The digital core of TI's LP55281 RGB LED driver. docs/lp55281.md describes each port.
//
// `clk` must run at 10 MHz or more, up to 50 MHz, and CLK_HZ must give its frequency. SCK and SS
// are clocks too when IF_SEL is high. Every logic input may be asynchronous, but ADC codes must be
// steady as their _sample output falls.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp55281 #(
    parameter integer CLK_HZ = 10_000_000
) (
    input  wire        clk,
    input  wire        por_n,
    input  wire        tsd,
    input  wire        nrst,
    input  wire        if_sel,
    input  wire        sck_scl,
    input  wire        ss_sda_i,
    input  wire        si_a0,
    output wire        sda_oe,
    output wire        so,
    output wire        so_oe,
    output wire [11:0] led_on,
    output wire [23:0] led_ipls,
    output wire [ 7:0] aled_code,
    output wire [ 2:0] mode,
    // Boost converter
    output wire        boost_en,
    output wire        boost_soft_start,
    output wire [ 3:0] boost_level,
    output wire        boost_autoload,
    output wire        boost_sw,
    input  wire        boost_ov,
    input  wire        boost_oc,
    input  wire        boost_fb_open,
    // LED test ADC
    output wire [ 3:0] test_mux,
    output wire        test_sample,
    input  wire [ 7:0] test_data,
    // Audio ADC
    output wire [ 2:0] audio_gain,
    output wire        audio_sample,
    input  wire [ 7:0] audio_left,
    input  wire [ 7:0] audio_right
);

  wire por, hard_reset, rst, alive, tick, hot;

  led_reset u_reset (
      .clk  (clk),
      .tick (tick),
      .por_n(por_n),
      .pin_n(nrst),
      .por  (por),
      .rst  (hard_reset),
      .alive(alive)
  );

  led_sync u_sync (
      .clk(clk),
      .d  (tsd),
      .q  (hot)
  );

  led_timebase #(.CLK_HZ(CLK_HZ)) u_timebase (
      .clk (clk),
      .por (por),
      .tick(tick)
  );

  wire spi_selected, frame_starts, write, unused_read;
  wire [7:0] address, write_data, read_address, read_data;

  led_bus #(
      .CLK_HZ     (CLK_HZ),
      .I2C_ADDRESS(7'h4C)
  ) u_bus (
      .clk         (clk),
      .por         (por),
      .rst         (hard_reset),
      .alive       (alive),
      .nrst        (nrst),
      .if_sel      (if_sel),
      .sck_scl     (sck_scl),
      .ss_sda_i    (ss_sda_i),
      .si_a0       (si_a0),
      .sda_oe      (sda_oe),
      .so          (so),
      .so_oe       (so_oe),
      .spi_selected(spi_selected),
      .frame_starts(frame_starts),
      .write       (write),
      .read        (unused_read),
      .address     (address),
      .write_data  (write_data),
      .read_address(read_address),
      .read_data   (read_data)
  );

  wire [71:0] duty;
  wire [7:0] aled, boost_code, adc_output;
  wire [3:0] threshold, en_rgb;
  wire [2:0] gain_sel, frq_sel;
  wire [1:0] speed_ctrl, fpwm;
  wire dc_freq, en_agc, en_sync, nstby, en_boost, en_autoload, en_ltest;

  lp55281_regs u_regs (
      .clk         (clk),
      .tick        (tick),
      .hard_reset  (hard_reset),
      .rst         (rst),
      .write       (write),
      .address     (address),
      .write_data  (write_data),
      .read_address(read_address),
      .read_data   (read_data),
      .duty        (duty),
      .led_ipls    (led_ipls),
      .aled        (aled),
      .gain_sel    (gain_sel),
      .dc_freq     (dc_freq),
      .en_agc      (en_agc),
      .en_sync     (en_sync),
      .speed_ctrl  (speed_ctrl),
      .threshold   (threshold),
      .boost_code  (boost_code),
      .fpwm        (fpwm),
      .frq_sel     (frq_sel),
      .nstby       (nstby),
      .en_boost    (en_boost),
      .en_autoload (en_autoload),
      .en_rgb      (en_rgb),
      .en_ltest    (en_ltest),
      .mux_led     (test_mux),
      .adc_output  (adc_output)
  );

  // The outputs named _q are as their flip-flops hold them, before the gates at the end.
  wire [11:0] led_on_q;
  wire [7:0] aled_code_q;
  wire [2:0] mode_q;
  wire boost_en_q, boost_soft_start_q, boost_autoload_q, boost_sw_q;
  wire normal_next, boost_en_next, unused_in_normal;

  led_startup u_startup (
      .clk             (clk),
      .tick            (tick),
      .rst             (rst),
      .awake           (nstby),
      .boost_wanted    (en_boost),
      .hot             (hot),
      .mode            (mode_q),
      .boost_en        (boost_en_q),
      .in_boost_startup(boost_soft_start_q),
      .in_normal       (unused_in_normal),
      .normal_next     (normal_next),
      .boost_en_next   (boost_en_next)
  );

  lp55281_pwm u_pwm (
      .clk   (clk),
      .tick  (tick),
      .rst   (rst),
      .run   (normal_next),
      .fpwm  (fpwm),
      .en_rgb(en_rgb),
      .duty  (duty),
      .led_on(led_on_q)
  );

  lp55281_boost u_boost (
      .clk           (clk),
      .tick          (tick),
      .rst           (rst),
      .run           (boost_en_next),
      .fault         (boost_ov || boost_oc || boost_fb_open),
      .boost_code    (boost_code),
      .frq_sel       (frq_sel),
      .en_autoload   (en_autoload),
      .boost_level   (boost_level),
      .boost_autoload(boost_autoload_q),
      .boost_sw      (boost_sw_q)
  );

  lp55281_led_test u_led_test (
      .clk         (clk),
      .tick        (tick),
      .rst         (rst),
      .run         (normal_next && en_ltest),
      .mux_led     (test_mux),
      .test_sample (test_sample),
      .test_data   (test_data),
      .spi_selected(spi_selected),
      .frame_starts(frame_starts),
      .adc_output  (adc_output)
  );

  lp55281_audio u_audio (
      .clk         (clk),
      .tick        (tick),
      .rst         (rst),
      .run         (normal_next && en_sync),
      .idle_code   (normal_next ? aled : 8'd0),
      .gain_sel    (gain_sel),
      .dc_freq     (dc_freq),
      .en_agc      (en_agc),
      .speed_ctrl  (speed_ctrl),
      .threshold   (threshold),
      .audio_sample(audio_sample),
      .audio_left  (audio_left),
      .audio_right (audio_right),
      .audio_gain  (audio_gain),
      .aled_code   (aled_code_q)
  );

  led_gate #(.WIDTH(12 + 8)) u_led_gate (
      .open(alive),
      .d   ({led_on_q, aled_code_q}),
      .q   ({led_on, aled_code})
  );

  led_gate #(.WIDTH(3 + 3)) u_mode_gate (
      .open(alive),
      .d   ({mode_q, boost_en_q, boost_soft_start_q, boost_autoload_q}),
      .q   ({mode, boost_en, boost_soft_start, boost_autoload})
  );

  led_gate u_switch_gate (
      .open(alive),
      .d   (boost_sw_q),
      .q   (boost_sw)
  );

endmodule

`default_nettype wire
