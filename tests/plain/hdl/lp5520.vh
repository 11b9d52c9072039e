// An LP5520 on SPI, with start-ups of 20 us.

`include "on_spi.vh"

localparam integer FRAME_NS = 819_200;

reg brc = 1'b0, headroom_low = 1'b0, headroom_high = 1'b0;
reg [2:0] pwm_in = 3'b111;
reg [11:0] s1 = 12'd0, s2 = 12'd0;
wire [2:0] led_on;
wire [6:0] boost_level;
wire boost_sw, boost_soft_start, headroom_raised;

lp5520 core (
    .clk(clk), .por_n(por_n), .tsd(1'b0), .nrst(1'b1), .if_sel(1'b1), .sck_scl(sck), .ss_sda_i(ss),
    .si_a0(si), .brc(brc), .pwm_in(pwm_in), .so(so), .led_on(led_on), .mode(mode),
    .boost_level(boost_level), .boost_sw(boost_sw), .boost_ov(1'b0), .boost_oc(1'b0),
    .boost_fb_open(1'b0), .headroom_raised(headroom_raised), .headroom_low(headroom_low),
    .headroom_high(headroom_high), .boost_soft_start(boost_soft_start),
    .s1_data(s1), .s2_data(s2));
defparam core.u_startup.STARTUP_TICKS = 200, core.u_startup.BOOST_STARTUP_TICKS = 200;

time first_frame;

task start(input [7:0] rgb_control, input [7:0] control);
  begin
    ticks(30);
    spi.write(7'h00, rgb_control);
    spi.write(7'h04, 8'h0F);
    spi.write(7'h06, control);
    wait (mode == NORMAL) first_frame = $time;
  end
endtask

// Waits until a frame is this many ticks old, and half a tick more.
task reach(input integer tick);
  #(FRAME_NS - ($time + FRAME_NS - first_frame - 100 * tick - 50) % FRAME_NS);
endtask
