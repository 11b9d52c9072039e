// The boost switch of `dut`. One step of the proof is any change of `clk` or of a comparator, so a
// fault may come and go while `clk` stands.

module boost_protection (
    input logic       clk,
    input logic       begun,
    input logic       boosting,
    input logic       boosting_next,
    input logic [3:0] period,  // in cycles of 100 ns, as the registers stand
    input logic       boost_ov,
    input logic       boost_oc,
    input logic       boost_fb_open,
    input logic       boost_sw
);

  logic [3:0] elapsed, length;
  logic tripped;  // in this period

  wire [2:0] comparators = {boost_ov, boost_oc, boost_fb_open};
  wire fault = comparators != 0;
  wire rests = elapsed == length - 1'b1;
  wire period_starts = boosting_next && (!boosting || rests);
  wire pulse_due = begun && dut.alive && boosting && !rests;

  always_ff @(posedge clk) {elapsed, length} <= period_starts ? {4'd0, period} : {elapsed + 4'd1, length};

  always_ff @(posedge clk or posedge fault)
    if (fault) tripped <= 1;
    else if (period_starts) tripped <= 0;

  always_comb begin
    if (boost_ov) opens_on_over_voltage : assert (!boost_sw);
    if (boost_oc) opens_on_over_current : assert (!boost_sw);
    if (boost_fb_open) opens_on_broken_feedback : assert (!boost_sw);

    if (begun) begin
      if (tripped && !fault) stays_open_to_the_periods_end : assert (!boost_sw);
      if (!boosting || rests) open_between_pulses : assert (!boost_sw);
      if (pulse_due && !tripped) pulse_is_whole : assert (boost_sw);

      inv_switch : assert (dut.boost_sw_q == (boosting && !rests && !tripped));
      inv_left : assert (dut.u_boost.u_switch.ticks_left == (boosting ? length - 1'b1 - elapsed : 4'd0));
      if (boosting) inv_elapsed : assert (elapsed < length && length >= 2);
    end
  end

  // For the covers: what the edges of `clk` have seen of this period
  logic conducted = 0, fault_seen = 0, tripped_last_period = 0;

  always_ff @(posedge clk) begin
    conducted  <= pulse_due && (conducted || boost_sw);
    fault_seen <= !period_starts && (fault_seen || fault);
    if (period_starts) tripped_last_period <= begun && boosting && tripped;
  end

  always_comb
    if (pulse_due) begin
      cut_by_over_voltage : cover (conducted && comparators == 3'b100);
      cut_by_over_current : cover (conducted && comparators == 3'b010);
      cut_by_broken_feedback : cover (conducted && comparators == 3'b001);
      cut_between_two_edges : cover (conducted && tripped && !fault && !fault_seen);
      pulse_after_a_trip : cover (tripped_last_period && boost_sw);
    end

`ifdef GUIDED
  free_running u_clk (.clk);
`endif

endmodule
