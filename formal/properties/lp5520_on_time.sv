// The three outputs of the whole LP5520, in manual, automatic and sequential mode, under any writes,
// PWM pins, heat and resets. In fast mode each of a frame's 16 sub-periods is checked.
//
// The solver picks what the arithmetic works out, and when a frame's cue and its end come.

module lp5520_on_time (
    input logic clk
);

  localparam bit TIMED = 0;
  `include "lp5520_state.svh"

  wire cue = dut.u_frames.cue, frame_ends = dut.u_frames.frame_ends;
  always_comb if (begun && !normal) assume (!cue && !frame_ends);  // lp5520_modes.sv proves it

  typedef struct packed {
    logic pulsed, fast;
    logic [1:0] seq_mode;
  } kind_t;

  typedef struct packed {
    kind_t kind;
    logic [2:0][11:0] duties;
    logic [2:0][7:0] currents;
  } frame_t;

  kind_t cued;
  frame_t frame, coming, frame_next;

  always_comb begin
    coming = {cued, dut.u_frames.worked_duties, dut.u_frames.worked_currents};
    coming.kind.pulsed = cued.pulsed || dut.u_frames.gain != 0;  // a fade-out
    if (!coming.kind.pulsed) {coming.duties, coming.currents} = 0;
    frame_next = !normal_next ? '0 : frame_ends ? coming : frame;
  end

  logic [2:0] pwm_sampled, pwm_synced, pwm_before;

  always_ff @(posedge clk) begin
    {pwm_synced, pwm_sampled} <= {pwm_sampled, pwm_in};
    if (tick) begin
      pwm_before <= pwm_synced;
      frame <= frame_next;
      if (!normal_next) cued <= 0;
      else if (cue) cued <= {rgb_auto, pwm_fast, seq_mode};
    end
  end

  wire pwm_next = frame_next.kind.pulsed, dc_next = normal_next && !pwm_next && !rgb_auto;
  wire sequential_next = pwm_next && frame_next.kind.seq_mode != 0;
  wire sequential = frame.kind.pulsed && frame.kind.seq_mode != 0;

  always_comb
    if (ready) begin
      inv_cued : assert (cued == {dut.u_frames.cued_auto, dut.u_frames.cued_fast, dut.u_frames.cued_seq_mode});
      inv_frame :
      assert (frame == {dut.u_frames.is_automatic, dut.u_frames.frame_fast, dut.u_frames.frame_seq_mode,
                        dut.u_frames.duties, dut.u_frames.currents});
      if (!frame.kind.pulsed) inv_no_currents : assert (frame.currents == 0);
      if (!normal) inv_forgotten : assert (frame == 0 && cued == 0);
    end

  for (genvar n = 0; n < 3; n++) begin : g_led
    logic dc, watched, fast, may_light, was_dc, was_watched, was_sequential;
    logic [12:0] elapsed;
    logic [11:0] duty;
    logic [7:0] code;
    logic [1:0] repeats;  // frames that the last trigger has yet to start

    wire triggered = pwm_synced[n] && !pwm_before[n];
    wire repeats_now = elapsed == 8191 && repeats != 0;
    wire starts = sequential_next ? triggered || repeats_now : pwm_next && frame_ends;

    always_ff @(posedge clk)
      if (tick) begin
        dc      <= enables[n] && dc_next;
        code    <= !enables[n] ? 8'd0 : dc_next ? cc[n] : frame_next.currents[n];
        watched <= enables[n] && pwm_next && (starts || watched && elapsed != 8191);
        elapsed <= starts ? 0 : elapsed + 13'd1;
        repeats <= !sequential_next ? 2'd0 : triggered ? frame_next.kind.seq_mode : repeats - 2'(repeats_now);
        if (starts) {duty, fast} <= {frame_next.duties[n], frame_next.kind.fast};
        {was_dc, was_watched, was_sequential} <= {dc, watched, sequential};
      end

`define SINK dut.g_led[n].u_sink
    // While a reset or the PWM pin closes a gate on the port, the flip-flop behind it is followed.
    wire pin_allows = pwm_in[n] || was_sequential;
    wire lit = dut.alive && pin_allows ? led_on[n] : `SINK.lit;

    // A slot is two ticks, and 4095 is fully on.
    wire [13:0] slots = fast ? 256 : 4096;
    wire [13:0] shared_out = (14'(duty) + 14'(elapsed[12:9])) >> 4;
    wire [13:0] lit_slots = duty == 4095 ? slots : fast ? shared_out : 14'(duty);

    dark_when_off u_off (.enabled(enables[n]), .running(normal_next), .led_on(led_on[n]), .*);

    on_time u_on (
        .watched(begun && watched),
        .elapsed(fast ? 14'(elapsed[8:0]) : 14'(elapsed)),
        .length (slots << 1),
        .first  (n == 0 ? 14'd0 : (slots - lit_slots) << (n - 1)),
        .width  (lit_slots << 1),
        .led_on (lit),
        .*
    );

    logic [2:0] seen = 0;
    always_ff @(posedge clk)
      if (ready) seen <= seen | {was_dc && led_on[n], was_dc && !pwm_in[n], led_on[n] && !pwm_in[n]};

    always_comb
      if (ready) begin
        if (!was_watched) lit_in_manual_mode : assert (lit == was_dc);
        if (!pin_allows) pwm_pin_gates : assert (!led_on[n]);
        if (dut.alive) current_is_due : assert (led_code[8*n+:8] == code);
        if (`SINK.lit_freely) pwm_gate_cannot_glitch : assert (`SINK.lit);

        inv_sink :
        assert ({`SINK.dc, `SINK.shown, `SINK.sequential, `SINK.frames_left, `SINK.pwm_was_high, `SINK.led_code} ==
                {dc, watched, sequential, repeats, pwm_before[n], code});
        inv_pulsed : assert (`SINK.pulsed == (may_light && frame.kind.pulsed));
        inv_freely : assert (`SINK.lit_freely == (`SINK.lit && was_sequential));
        if (!dc) inv_code : assert (code == (`SINK.pulsed ? frame.currents[n] : 8'd0));
        if (dc) inv_dc : assert (may_light && !frame.kind.pulsed);
        if (watched) inv_watched : assert (`SINK.pulsed && {`SINK.duty, `SINK.fast} == {duty, fast});
        if (watched || repeats != 0) inv_position : assert (`SINK.position == elapsed);
        if (!sequential) inv_no_repeats : assert (repeats == 0);
        if (!u_off.was_enabled[2] || !u_off.was_running[2]) inv_dark : assert (!`SINK.lit);

        lit_gated_and_triggered : cover (&seen);
      end
  end

`ifdef GUIDED
  // Manual mode, then one fast sub-period of 512 ticks with three different duties, then a trigger.
  // After that the chip overheats, and on its recovery the outputs are disabled.
  logic [9:0] cycle = 0;
  always_ff @(posedge clk) cycle <= cycle + 1'b1;

  wire [15:0] written = cycle == 10 ? 16'h0601 : cycle < 18 ? 16'h0017 : cycle < 530 ? 16'h001F
                      : cycle < 552 ? 16'h005F : 16'h0010;

  always_comb begin
    assume (tick && por_n == ready && nrst && tsd == (cycle == 544) && dut.u_startup.time_is_up && !alone);
    assume (dut.write && {dut.address, dut.write_data} == written && dut.u_frames.gain == 0);
    assume (cue == (cycle == 19 || cycle == 532) && frame_ends == (cycle == 20 || cycle == 535));
    assume (pwm_in == (cycle == 16 || cycle == 536 || cycle > 540 ? 3'b000 : 3'b111));
    assume (dut.u_frames.worked_duties == (cycle < 530 ? {12'd3000, 12'd2000, 12'd1000} : {3{12'd4095}}));
    assume (dut.u_frames.worked_currents == 24'h302010);
  end
`endif

endmodule
