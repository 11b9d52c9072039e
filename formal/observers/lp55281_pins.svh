// A whole LP55281. Its inputs have no drivers, which leaves them to the solver.

wire por_n, tsd, nrst, if_sel, sck_scl, ss_sda_i, si_a0, boost_ov, boost_oc, boost_fb_open;
wire [7:0] test_data, audio_left, audio_right;

wire sda_oe, so, so_oe, boost_en, boost_soft_start, boost_autoload, boost_sw, test_sample, audio_sample;
wire [23:0] led_ipls;
wire [11:0] led_on;
wire [7:0] aled_code;
wire [3:0] boost_level, test_mux;
wire [2:0] mode, audio_gain;

lp55281 dut (.*);

wire tick = dut.tick;
