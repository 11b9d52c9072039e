// The LP55281's register map (datasheet 7.6). `read_data` follows `read_address` without a clock.
// A write to 60h raises `rst` until the next tick; the bus targets do not take that reset, so
// the write is ACKed and a burst goes on at 61h.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp55281_regs (
    input  wire        clk,
    input  wire        tick,
    input  wire        hard_reset,
    output wire        rst,
    input  wire        write,
    input  wire [ 7:0] address,
    input  wire [ 7:0] write_data,
    input  wire [ 7:0] read_address,
    output reg  [ 7:0] read_data,
    output wire [71:0] duty,
    output wire [23:0] led_ipls,
    output reg  [ 7:0] aled,
    output reg  [ 2:0] gain_sel,
    output reg         dc_freq,
    output reg         en_agc,
    output reg         en_sync,
    output reg  [ 1:0] speed_ctrl,
    output reg  [ 3:0] threshold,
    output reg  [ 7:0] boost_code,
    output reg  [ 1:0] fpwm,
    output reg  [ 2:0] frq_sel,
    output reg         nstby,
    output reg         en_boost,
    output reg         en_autoload,
    output reg  [ 3:0] en_rgb,
    output reg         en_ltest,
    output reg  [ 3:0] mux_led,
    input  wire [ 7:0] adc_output
);

  localparam [7:0] ALED = 8'h0C;
  localparam [7:0] AUDIO_CTRL1 = 8'h0D;
  localparam [7:0] AUDIO_CTRL2 = 8'h0E;
  localparam [7:0] BOOST_OUTPUT = 8'h0F;
  localparam [7:0] FREQUENCY = 8'h10;
  localparam [7:0] ENABLES = 8'h11;
  localparam [7:0] LED_TEST = 8'h12;
  localparam [7:0] ADC_OUTPUT = 8'h13;
  localparam [7:0] RESET = 8'h60;

  reg  [95:0] rgb;  // registers 00h to 0Bh
  reg         soft_reset;
  wire        update = rst || write;

  assign rst = hard_reset || soft_reset;

  integer index;
  always @(posedge clk)
    if (update) begin
      if (rst) begin
        if (tick) soft_reset <= 1'b0;
        rgb                                              <= 96'd0;
        aled                                             <= 8'h00;
        {gain_sel, dc_freq, en_agc, en_sync, speed_ctrl} <= 8'h03;
        threshold                                        <= 4'h0;
        boost_code                                       <= 8'h3F;
        {fpwm, frq_sel}                                  <= {2'd0, 3'd7};
        {nstby, en_boost, en_autoload, en_rgb}           <= 7'd0;
        {en_ltest, mux_led}                              <= 5'd0;
      end else begin
        for (index = 0; index < 12; index = index + 1)
          if (address == index[7:0]) rgb[8*index+:8] <= write_data;
        case (address)
          ALED:         aled <= write_data;
          AUDIO_CTRL1:  {gain_sel, dc_freq, en_agc, en_sync, speed_ctrl} <= write_data;
          AUDIO_CTRL2:  threshold <= write_data[3:0];
          BOOST_OUTPUT: boost_code <= write_data;
          FREQUENCY:    {fpwm, frq_sel} <= {write_data[5:4], write_data[2:0]};
          ENABLES:      {nstby, en_boost, en_autoload, en_rgb} <= {write_data[7:5], write_data[3:0]};
          LED_TEST:     {en_ltest, mux_led} <= write_data[4:0];
          RESET:        soft_reset <= 1'b1;
          default:      ;
        endcase
      end
    end

  always @*
    case (read_address)
      ALED:         read_data = aled;
      AUDIO_CTRL1:  read_data = {gain_sel, dc_freq, en_agc, en_sync, speed_ctrl};
      AUDIO_CTRL2:  read_data = {4'd0, threshold};
      BOOST_OUTPUT: read_data = boost_code;
      FREQUENCY:    read_data = {2'd0, fpwm, 1'b0, frq_sel};
      ENABLES:      read_data = {nstby, en_boost, en_autoload, 1'b0, en_rgb};
      LED_TEST:     read_data = {3'd0, en_ltest, mux_led};
      ADC_OUTPUT:   read_data = adc_output;
      default:      read_data = read_address < ALED ? rgb[8*read_address[3:0]+:8] : 8'h00;
    endcase

  genvar led;
  generate
    for (led = 0; led < 12; led = led + 1) begin : g_led
      assign {led_ipls[2*led+:2], duty[6*led+:6]} = rgb[8*led+:8];
    end
  endgenerate

endmodule

`default_nettype wire
