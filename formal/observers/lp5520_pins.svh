// A whole LP5520. Its inputs have no drivers, which leaves them to the solver.

wire por_n, tsd, nrst, if_sel, sck_scl, ss_sda_i, si_a0, brc, boost_ov, boost_oc, boost_fb_open;
wire headroom_low, headroom_high;
wire [11:0] s1_data, s2_data;
wire [2:0] pwm_in;

wire sda_oe, so, so_oe, boost_en, boost_soft_start, boost_autoload, boost_sw, headroom_raised;
wire [23:0] led_code;
wire [6:0] boost_level;
wire [2:0] led_on, mode;

lp5520 dut (.*);

wire tick = dut.tick;
