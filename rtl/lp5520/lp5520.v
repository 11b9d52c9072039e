// The digital core of TI's LP5520 RGB backlight driver. docs/lp5520.md describes each port.
//
// `clk` must run at 10 MHz or more, up to 50 MHz, and CLK_HZ must give its frequency. SCK and SS
// are clocks too when IF_SEL is high. Every logic input may be asynchronous, but the ADC codes must
// be synchronous to `clk`.
//
// On a tick, each part sees that tick's inputs and writes, but not what another part then changes.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp5520 #(
    parameter integer CLK_HZ      = 10_000_000,
    parameter         EEPROM_FILE = ""           // for $readmemh; "" gives the factory image
) (
    input  wire        clk,
    input  wire        por_n,
    input  wire        tsd,
    input  wire        nrst,
    input  wire        if_sel,
    input  wire        sck_scl,
    input  wire        ss_sda_i,
    input  wire        si_a0,
    input  wire        brc,
    input  wire [ 2:0] pwm_in,
    output wire        sda_oe,
    output wire        so,
    output wire        so_oe,
    output wire [ 2:0] led_on,
    output wire [23:0] led_code,
    output wire [ 2:0] mode,
    // Boost converter
    output wire        boost_en,
    output wire        boost_soft_start,
    output wire [ 6:0] boost_level,
    output wire        boost_autoload,
    output wire        boost_sw,
    input  wire        boost_ov,
    input  wire        boost_oc,
    input  wire        boost_fb_open,
    output wire        headroom_raised,
    input  wire        headroom_low,
    input  wire        headroom_high,
    // ADC
    input  wire [11:0] s1_data,
    input  wire [11:0] s2_data
);

  localparam [2:0] STANDBY = 3'd1;
  localparam [4:0] PROGRAMMING_V = 5'd18;
  localparam [7:0] OVER_30_MA = 8'd128;
  localparam integer MS = 10_000;  // in ticks

  wire por, rst, alive, tick, hot, low_synced, high_synced, brc_synced;
  wire [2:0] pwm_synced;

  led_reset u_reset (
      .clk  (clk),
      .tick (tick),
      .por_n(por_n),
      .pin_n(nrst),
      .por  (por),
      .rst  (rst),
      .alive(alive)
  );

  led_sync #(.WIDTH(7)) u_sync (
      .clk(clk),
      .d  ({tsd, headroom_low, headroom_high, brc, pwm_in}),
      .q  ({hot, low_synced, high_synced, brc_synced, pwm_synced})
  );

  led_timebase #(.CLK_HZ(CLK_HZ)) u_timebase (
      .clk (clk),
      .por (por),
      .tick(tick)
  );

  wire spi_selected, frame_starts, write, read;
  wire [7:0] address, write_data, read_address, read_data;

  led_bus #(
      .CLK_HZ     (CLK_HZ),
      .I2C_ADDRESS(7'h20),
      .SPI_BURSTS (1'b1)
  ) u_bus (
      .clk         (clk),
      .por         (por),
      .rst         (rst),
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
      .read        (read),
      .address     (address),
      .write_data  (write_data),
      .read_address(read_address),
      .read_data   (read_data)
  );

  wire [23:0] cc, corr;
  wire [11:0] adc_output;
  wire [7:0] window_data;
  wire [4:0] vprog;
  wire [2:0] en_rgb, bri;
  wire [1:0] seq_mode, ee_page;
  wire en_fade, pwm_fast, rgb_auto, brc_off, adc_ch, comp_sel, en_autoload, vout_auto, en_boost;
  wire nstby, ee_erase, ee_prog, ee_read, ee_ready, window_write, window_addressed;

  lp5520_regs u_regs (
      .clk             (clk),
      .rst             (rst),
      .write           (write),
      .read            (read),
      .address         (address),
      .write_data      (write_data),
      .read_address    (read_address),
      .read_data       (read_data),
      .seq_mode        (seq_mode),
      .en_fade         (en_fade),
      .pwm_fast        (pwm_fast),
      .rgb_auto        (rgb_auto),
      .en_rgb          (en_rgb),
      .cc              (cc),
      .brc_off         (brc_off),
      .bri             (bri),
      .vprog           (vprog),
      .adc_ch          (adc_ch),
      .comp_sel        (comp_sel),
      .en_autoload     (en_autoload),
      .vout_auto       (vout_auto),
      .en_boost        (en_boost),
      .nstby           (nstby),
      .corr            (corr),
      .ee_erase        (ee_erase),
      .ee_prog         (ee_prog),
      .ee_read         (ee_read),
      .ee_page         (ee_page),
      .ee_ready        (ee_ready),
      .adc_output      (adc_output),
      .window_write    (window_write),
      .window_addressed(window_addressed),
      .window_data     (window_data)
  );

  // Standing alone overrides settings where they are used; the registers keep their values.
  wire alone;
  wire [3:0] brc_level;

  lp5520_brc u_brc (
      .clk    (clk),
      .tick   (tick),
      .rst    (rst),
      .brc_pin(brc_synced),
      .brc_off(brc_off),
      .alone  (alone),
      .level  (brc_level)
  );

  // The outputs named _q are as their flip-flops hold them, before the gates at the end.
  wire [23:0] led_code_q;
  wire [2:0] led_on_q, mode_q;
  wire boost_en_q, boost_soft_start_q, boost_autoload_q, boost_sw_q;
  wire in_boost_startup, in_normal, normal_next, boost_en_next;

  led_startup #(.BOOST_STARTUP_TICKS(20 * MS)) u_startup (
      .clk             (clk),
      .tick            (tick),
      .rst             (rst),
      .awake           (nstby || alone),
      .boost_wanted    (en_boost || alone),
      .hot             (hot),
      .mode            (mode_q),
      .boost_en        (boost_en_q),
      .in_boost_startup(in_boost_startup),
      .in_normal       (in_normal),
      .normal_next     (normal_next),
      .boost_en_next   (boost_en_next)
  );

  wire [11:0] s1_result, s2_result;
  wire adc_fresh;

  lp5520_adc u_adc (
      .clk         (clk),
      .tick        (tick),
      .rst         (rst),
      .run         (in_boost_startup || in_normal),
      .s1_data     (s1_data),
      .s2_data     (s2_data),
      .s1_result   (s1_result),
      .s2_result   (s2_result),
      .fresh       (adc_fresh),
      .adc_ch      (adc_ch),
      .spi_selected(spi_selected),
      .frame_starts(frame_starts),
      .adc_output  (adc_output)
  );

  wire [7:0] table_byte;
  wire [6:0] table_address;
  wire table_read;

  lp5520_memory #(.EEPROM_FILE(EEPROM_FILE)) u_memory (
      .clk             (clk),
      .tick            (tick),
      .rst             (rst),
      .active          (mode_q > STANDBY),
      .alone           (alone),
      .may_alter       (nstby && !en_boost && vprog == PROGRAMMING_V && !rgb_auto),
      .ee_erase        (ee_erase),
      .ee_prog         (ee_prog),
      .ee_read         (ee_read),
      .ee_page         (ee_page),
      .ee_ready        (ee_ready),
      .sck             (sck_scl),
      .spi_selected    (spi_selected),
      .frame_starts    (frame_starts),
      .window_write    (window_write),
      .write_offset    (address[4:0]),
      .write_data      (write_data),
      .window_addressed(window_addressed),
      .read_offset     (read_address[4:0]),
      .window_data     (window_data),
      .table_read      (table_read),
      .table_address   (table_address),
      .table_byte      (table_byte)
  );

  wire [35:0] duties_next;
  wire [23:0] currents_next;
  wire [1:0] seq_mode_next;
  wire frame_ends, automatic_next, fast_next;

  lp5520_frames u_frames (
      .clk           (clk),
      .tick          (tick),
      .rst           (rst),
      .run           (normal_next),
      .running       (in_normal),
      .rgb_auto      (rgb_auto || alone),
      .en_fade       (en_fade && !alone),
      .pwm_fast      (pwm_fast),
      .seq_mode      (seq_mode),
      .level         (alone ? brc_level : {1'b0, bri} + 4'd1),
      .corr          (corr),
      .comp_sel      (comp_sel),
      .s1_result     (s1_result),
      .s2_result     (s2_result),
      .adc_fresh     (adc_fresh),
      .table_read    (table_read),
      .table_address (table_address),
      .table_byte    (table_byte),
      .frame_ends    (frame_ends),
      .automatic_next(automatic_next),
      .seq_mode_next (seq_mode_next),
      .fast_next     (fast_next),
      .duties_next   (duties_next),
      .currents_next (currents_next)
  );

  wire dc_next = normal_next && !automatic_next && !rgb_auto && !alone;
  wire [2:0] enables = alone && en_rgb == 3'b000 ? 3'b111 : en_rgb;

  genvar led;
  generate
    for (led = 0; led < 3; led = led + 1) begin : g_led
      lp5520_sink #(.COLOUR(led)) u_sink (
          .clk           (clk),
          .tick          (tick),
          .rst           (rst),
          .enable        (enables[led]),
          .pwm_in        (pwm_in[led]),
          .pwm_synced    (pwm_synced[led]),
          .frame_ends    (frame_ends),
          .dc_next       (dc_next),
          .automatic_next(automatic_next),
          .seq_mode_next (seq_mode_next),
          .fast_next     (fast_next),
          .duty_next     (duties_next[12*led+:12]),
          .current_next  (currents_next[8*led+:8]),
          .cc            (cc[8*led+:8]),
          .led_on        (led_on_q[led]),
          .led_code      (led_code_q[8*led+:8])
      );
    end
  endgenerate

  wire any_over_30_ma = led_code_q[0+:8] >= OVER_30_MA || led_code_q[8+:8] >= OVER_30_MA
                        || led_code_q[16+:8] >= OVER_30_MA;

  lp5520_boost u_boost (
      .clk             (clk),
      .tick            (tick),
      .rst             (rst),
      .run             (boost_en_next),
      .fault           (boost_ov || boost_oc || boost_fb_open),
      .vprog           (vprog),
      .vout_auto       (vout_auto || alone),
      .en_autoload     (en_autoload),
      .raises_headroom (any_over_30_ma),
      .adapts          (frame_ends && normal_next),
      .headroom_low    (low_synced),
      .headroom_high   (high_synced),
      .boost_level     (boost_level),
      .headroom_raised (headroom_raised),
      .boost_autoload  (boost_autoload_q),
      .boost_soft_start(boost_soft_start_q),
      .boost_sw        (boost_sw_q)
  );

  led_gate #(.WIDTH(3 + 24)) u_led_gate (
      .open(alive),
      .d   ({led_on_q, led_code_q}),
      .q   ({led_on, led_code})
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
