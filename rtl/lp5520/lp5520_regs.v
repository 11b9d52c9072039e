// The LP5520's register map. `read_data` follows `read_address` without a clock.
// A `read` of 08h copies the same result's low byte into 09h. On SPI it comes with the first bit.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp5520_regs (
    input  wire        clk,
    input  wire        rst,
    input  wire        write,
    input  wire        read,
    input  wire [ 7:0] address,
    input  wire [ 7:0] write_data,
    input  wire [ 7:0] read_address,
    output wire [ 7:0] read_data,
    output reg  [ 1:0] seq_mode,
    output reg         en_fade,
    output reg         pwm_fast,
    output reg         rgb_auto,
    output reg  [ 2:0] en_rgb,
    output reg  [23:0] cc,
    output wire        brc_off,
    output reg  [ 2:0] bri,
    output reg  [ 4:0] vprog,
    output reg         adc_ch,
    output reg         comp_sel,
    output reg         en_autoload,
    output reg         vout_auto,
    output reg         en_boost,
    output reg         nstby,
    output reg  [23:0] corr,
    output reg         ee_erase,
    output reg         ee_prog,
    output reg         ee_read,
    output reg  [ 1:0] ee_page,
    input  wire        ee_ready,
    input  wire [11:0] adc_output,
    output wire        window_write,
    output wire        window_addressed,  // by `read_address`
    input  wire [ 7:0] window_data
);

  localparam [7:0] RGB_CONTROL = 8'h00;
  localparam [7:0] CURRENT_R = 8'h01, CURRENT_G = 8'h02, CURRENT_B = 8'h03;
  localparam [7:0] BRIGHTNESS = 8'h04;
  localparam [7:0] BOOST_OUTPUT = 8'h05;
  localparam [7:0] CONTROL = 8'h06;
  localparam [7:0] ADC_HIGH = 8'h08, ADC_LOW = 8'h09;
  localparam [7:0] CORRECTION_R = 8'h0A, CORRECTION_G = 8'h0B, CORRECTION_B = 8'h0C;
  localparam [7:0] EEPROM_CONTROL = 8'h0D;
  localparam [7:0] WINDOW = 8'h40;

  reg  [1:0] brc_off_bits;
  reg  [7:0] adc_low, register_data;

  wire update = rst || write || read;

  assign brc_off          = brc_off_bits != 2'd0;
  assign window_write     = write && address[7:5] == WINDOW[7:5];
  assign window_addressed = read_address[7:5] == WINDOW[7:5];
  assign read_data        = window_addressed ? window_data : register_data;

  always @(posedge clk)
    if (update) begin
      if (rst) begin
        {seq_mode, en_fade, pwm_fast, rgb_auto, en_rgb}             <= 8'h10;
        cc                                                          <= {3{8'h55}};
        {brc_off_bits, bri}                                         <= 5'h00;
        vprog                                                       <= 5'h00;
        {adc_ch, comp_sel, en_autoload, vout_auto, en_boost, nstby} <= 6'h04;
        adc_low                                                     <= 8'h00;
        corr                                                        <= {3{8'h80}};
        {ee_erase, ee_prog, ee_read, ee_page}                       <= 5'h00;
      end else begin
        if (read && address == ADC_HIGH) adc_low <= adc_output[7:0];
        if (write)
          case (address)
            RGB_CONTROL: {seq_mode, en_fade, pwm_fast, rgb_auto, en_rgb} <= write_data;
            CURRENT_R: cc[7:0] <= write_data;
            CURRENT_G: cc[15:8] <= write_data;
            CURRENT_B: cc[23:16] <= write_data;
            BRIGHTNESS: {brc_off_bits, bri} <= write_data[4:0];
            BOOST_OUTPUT: vprog <= write_data[4:0];
            CONTROL: {adc_ch, comp_sel, en_autoload, vout_auto, en_boost, nstby} <= write_data[5:0];
            CORRECTION_R: corr[7:0] <= write_data;
            CORRECTION_G: corr[15:8] <= write_data;
            CORRECTION_B: corr[23:16] <= write_data;
            EEPROM_CONTROL:
            {ee_erase, ee_prog, ee_read, ee_page} <= {write_data[6:4], write_data[1:0]};
            default: ;
          endcase
      end
    end

  always @*
    case (read_address)
      RGB_CONTROL: register_data = {seq_mode, en_fade, pwm_fast, rgb_auto, en_rgb};
      CURRENT_R: register_data = cc[7:0];
      CURRENT_G: register_data = cc[15:8];
      CURRENT_B: register_data = cc[23:16];
      BRIGHTNESS: register_data = {3'd0, brc_off_bits, bri};
      BOOST_OUTPUT: register_data = {3'd0, vprog};
      CONTROL: register_data = {2'd0, adc_ch, comp_sel, en_autoload, vout_auto, en_boost, nstby};
      ADC_HIGH: register_data = {4'd0, adc_output[11:8]};
      ADC_LOW: register_data = adc_low;
      CORRECTION_R: register_data = corr[7:0];
      CORRECTION_G: register_data = corr[15:8];
      CORRECTION_B: register_data = corr[23:16];
      EEPROM_CONTROL: register_data = {ee_ready, ee_erase, ee_prog, ee_read, 2'd0, ee_page};
      default: register_data = 8'h00;
    endcase

endmodule

`default_nettype wire
