// Frames of 8192 ticks from the tick that finds `run` high, each prepared during the one before.
//
//   tick of the frame   0 ...              7168          7680        8192
//                       |------------------ cue ---------------------| frame_ends
//                                            |<- working ->|
//
// The next frame's settings and ADC result are taken at the cue, and its duties are worked out
// straight after, which leaves time for one serial multiplier. That reads nothing else but the
// SRAM, each byte once, so no traffic can hold it up. The frame is automatic if the cue found
// rgb_auto, or the gain is not yet 0. Otherwise it is manual, as the first is, with duties and
// currents of 0. A fall of `run` forgets the frame and the fade.
//
// The temperature is a feedback loop, so it is due only at a cue that follows an ADC result, or
// finds comp_sel changed or rgb_auto newly set. A result that comes at the cue waits for the next.
//
// The _next outputs are what this tick makes of the frame in force.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module lp5520_frames (
    input  wire        clk,
    input  wire        tick,
    input  wire        rst,
    input  wire        run,             // low during reset
    input  wire        running,         // `run` a tick ago
    input  wire        rgb_auto,
    input  wire        en_fade,
    input  wire        pwm_fast,
    input  wire [ 1:0] seq_mode,
    input  wire [ 3:0] level,           // 0 for off, else bri + 1
    input  wire [23:0] corr,
    input  wire        comp_sel,
    input  wire [11:0] s1_result,
    input  wire [11:0] s2_result,
    input  wire        adc_fresh,
    output wire        table_read,
    output wire [ 6:0] table_address,
    input  wire [ 7:0] table_byte,
    output wire        frame_ends,
    output wire        automatic_next,
    output wire [ 1:0] seq_mode_next,
    output wire        fast_next,
    output wire [35:0] duties_next,
    output wire [23:0] currents_next
);

  localparam [12:0] LAST_TICK = 13'd8191, WORK_STARTS = 13'd7168;

  reg  [12:0] elapsed;

  // As the last cue found them
  reg         cued_auto, cued_fast, cued_comp_sel;
  reg  [ 1:0] cued_seq_mode;
  reg  [23:0] cued_corr;
  reg  [11:0] cued_result;
  reg         temperature_due;
  reg         result_waits;  // for the next cue

  // The frame in force
  reg         is_automatic, frame_fast;
  reg  [ 1:0] frame_seq_mode;
  reg  [35:0] duties;
  reg  [23:0] currents;

  wire [35:0] worked_duties;
  wire [23:0] worked_currents;
  wire [13:0] span;
  wire [12:0] from, faded, gain;
  wire [11:0] fraction;
  wire        faded_ready;

  wire        forget = rst || running && !run;
  wire        cue = elapsed == WORK_STARTS - 13'd1;
  wire        time_to_work = elapsed[12:9] == WORK_STARTS[12:9];  // for 512 ticks
  wire        working = time_to_work && (is_automatic || cued_auto);
  wire [ 8:0] step = working ? elapsed[8:0] : 9'd0;
  wire        has_new_input = result_waits || adc_fresh || rgb_auto && !cued_auto
                              || comp_sel != cued_comp_sel;
  wire        will_be_automatic = cued_auto || gain != 13'd0;
  wire [59:0] prepared = will_be_automatic ? {worked_duties, worked_currents} : 60'd0;

  assign frame_ends = elapsed == LAST_TICK;
  assign automatic_next = run && (frame_ends ? will_be_automatic : is_automatic);
  assign {seq_mode_next, fast_next} = frame_ends ? {cued_seq_mode, cued_fast}
                                                 : {frame_seq_mode, frame_fast};
  assign {duties_next, currents_next} = frame_ends ? prepared : {duties, currents};

  wire changes = forget || cue || frame_ends || adc_fresh;
  wire update = tick && (changes || running);

  always @(posedge clk)
    if (update) begin
      elapsed <= forget || !running ? 13'd0 : elapsed + 13'd1;

      if (forget) begin
        {cued_auto, cued_fast, cued_seq_mode, result_waits}          <= 0;
        {is_automatic, frame_seq_mode, frame_fast, duties, currents} <= 0;
      end else if (changes) begin
        if (cue) begin
          cued_auto       <= rgb_auto;
          cued_fast       <= pwm_fast;
          cued_seq_mode   <= seq_mode;
          cued_corr       <= corr;
          cued_comp_sel   <= comp_sel;
          cued_result     <= comp_sel ? s2_result : s1_result;
          temperature_due <= has_new_input;
        end
        result_waits   <= !cue && (result_waits || adc_fresh);
        is_automatic   <= automatic_next;
        frame_seq_mode <= seq_mode_next;
        frame_fast     <= fast_next;
        duties         <= duties_next;
        currents       <= currents_next;
      end
    end

  lp5520_fade u_fade (
      .clk        (clk),
      .tick       (tick),
      .forget     (forget),
      .cue        (cue),
      .en_fade    (en_fade),
      .level      (rgb_auto ? level : 4'd0),
      .from       (from),
      .span       (span),
      .fraction   (fraction),
      .faded_ready(faded_ready),
      .faded      (faded),
      .gain       (gain)
  );

  lp5520_compensation u_compensation (
      .clk            (clk),
      .tick           (tick),
      .rst            (rst),
      .working        (working),
      .step           (step),
      .table_read     (table_read),
      .table_address  (table_address),
      .table_byte     (table_byte),
      .from           (from),
      .span           (span),
      .fraction       (fraction),
      .faded_ready    (faded_ready),
      .faded          (faded),
      .gain           (gain),
      .temperature_due(temperature_due),
      .code           (cued_result),
      .red_duty       (duties[11:0]),
      .corr           (cued_corr),
      .duties         (worked_duties),
      .currents       (worked_currents)
  );

endmodule

`default_nettype wire
