// An LP55281 on SPI, with start-ups of 20 us.

`include "on_spi.vh"

reg tsd = 1'b0;
reg [7:0] test_data = 8'h00;
wire boost_en, test_sample;

lp55281 core (
    .clk(clk), .por_n(por_n), .tsd(tsd), .nrst(1'b1), .if_sel(1'b1), .sck_scl(sck), .ss_sda_i(ss),
    .si_a0(si), .so(so), .mode(mode), .boost_en(boost_en), .boost_ov(1'b0), .boost_oc(1'b0),
    .boost_fb_open(1'b0), .test_sample(test_sample), .test_data(test_data), .audio_left(8'd0),
    .audio_right(8'd0));
defparam core.u_startup.STARTUP_TICKS = 200, core.u_startup.BOOST_STARTUP_TICKS = 200;
