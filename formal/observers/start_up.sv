// The modes of the LP55281 (datasheet 7.4.1) and the LP5520, checked on the ports of `dut`.
//
// With TIMED the observer counts the delays itself. Without it the proof must free the chip's
// `time_is_up`, and a delay may end on any tick.

module start_up #(
    parameter bit TIMED    = 0,
    parameter int BOOST_MS = 10
) (
    input  logic clk,
    input  logic tick,
    input  logic begun,
    input  logic rst,
    input  logic tsd,
    input  logic nstby,
    input  logic en_boost,
    output logic normal,
    output logic normal_next,  // what this tick makes of it
    output logic boosting,
    output logic boosting_next
);

  localparam logic [2:0] RESET = 0, STANDBY = 1, STARTUP = 2, BOOST_STARTUP = 3, NORMAL = 4;
  localparam int MS = 10_000;  // in ticks

  logic [2:0] mode, mode_next;
  logic [17:0] waited;
  logic counting, nearly_hot, hot;

  wire [17:0] delay = mode == BOOST_STARTUP ? 18'(BOOST_MS * MS) : 18'(10 * MS);
  wire delay_ends = TIMED ? counting && waited == delay - 1'b1 : dut.u_startup.time_is_up;

  always_comb
    if (rst) mode_next = RESET;
    else if (!nstby) mode_next = STANDBY;
    else if (hot) mode_next = STARTUP;
    else
      case (mode)
        STARTUP: mode_next = !delay_ends ? STARTUP : en_boost ? BOOST_STARTUP : NORMAL;
        BOOST_STARTUP: mode_next = en_boost && !delay_ends ? BOOST_STARTUP : NORMAL;
        NORMAL: mode_next = en_boost && !boosting ? BOOST_STARTUP : NORMAL;
        default: mode_next = STARTUP;
      endcase

  assign {normal, normal_next} = {mode == NORMAL, mode_next == NORMAL};
  assign boosting_next = en_boost && mode_next > STARTUP;

  always_ff @(posedge clk) begin
    {hot, nearly_hot} <= {nearly_hot, tsd};
    if (tick) begin
      {mode, boosting} <= {mode_next, boosting_next};
      counting <= !rst && nstby && !hot && !normal_next;
      waited <= counting && mode_next == mode ? waited + 1'b1 : 0;
    end
  end

  always_comb
    if (begun) begin
      if (dut.alive) begin
        mode_is_due : assert (dut.mode == mode);
        boost_runs_when_due : assert (dut.boost_en == boosting);
      end

      inv_mode : assert ({dut.mode_q, dut.boost_en_q} == {mode, boosting} && mode <= NORMAL);
      inv_waiting : assert (dut.u_startup.waiting == counting);
      if (mode == BOOST_STARTUP) inv_boost_delay : assert (boosting && counting);
      else if (mode != STARTUP) inv_no_delay : assert (!counting);
      if (mode <= STARTUP) inv_boost_off : assert (!boosting);
      if (TIMED) inv_time_is_up : assert (dut.u_startup.time_is_up == delay_ends);
      if (TIMED && counting)
        inv_timer : assert (waited < delay && dut.u_startup.ticks_left == delay - waited);
    end

endmodule
