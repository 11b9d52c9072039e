// Frames of 8192 ticks from the tick that finds `run` high, each prepared during the one before.
//
// The settings are taken at the cue, 1024 ticks ahead, and the next 512 ticks do the arithmetic.
// If its inputs move meanwhile the work is spoiled, and the last frame's duties and currents stay.
// The _next outputs are what this tick makes of the frame in force.

`default_nettype none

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
    input  wire        comp_sel,
    input  wire [23:0] corr,
    input  wire [11:0] s1_result,
    input  wire [11:0] s2_result,
    input  wire        adc_fresh,
    input  wire        disturbed,       // the SRAM or a correction may have changed
    output wire        table_read,
    output wire [ 6:0] table_address,
    input  wire [ 7:0] table_byte,
    output wire [12:0] position,        // in the frame; 0 while nothing needs it
    output wire        frame_ends,
    output wire        automatic_next,
    output wire [ 1:0] seq_mode_next,
    output wire        fast_next,
    output wire [35:0] duties_next,
    output reg  [23:0] currents
);

  localparam [12:0] WORK_STARTS = 13'd7168;

  reg  [12:0] elapsed;

  // As the last cue found them
  reg         cued_auto, cued_fast, cued_comp_sel;
  reg  [ 1:0] cued_seq_mode;
  reg         spoiled, temperature_due;

  // The frame in force
  reg         is_automatic, frame_fast;
  reg  [ 1:0] frame_seq_mode;
  reg  [35:0] duties;

  wire [35:0] worked_duties;
  wire [23:0] worked_currents;
  wire [13:0] span;
  wire [12:0] from, faded, gain;
  wire [11:0] fraction;
  wire        faded_ready;

  wire        forget = rst || running && !run;
  wire        cue = elapsed == WORK_STARTS - 13'd1;
  wire        working = position[12:9] == WORK_STARTS[12:9];
  wire [ 8:0] step = working ? position[8:0] : 9'd0;
  wire        spoils = working && (disturbed || adc_fresh);
  wire        will_be_automatic = cued_auto || gain != 13'd0;
  wire        work_counts = &step && !spoiled && !spoils && will_be_automatic;
  wire        renews = frame_ends && !spoiled;
  wire        darkens = frame_ends && !will_be_automatic;

  // In manual mode the PWM and the arithmetic stand still.
  assign position = is_automatic || cued_auto ? elapsed : 13'd0;
  assign frame_ends = &elapsed;
  assign automatic_next = run && (frame_ends ? will_be_automatic : is_automatic);
  assign {seq_mode_next, fast_next} = frame_ends ? {cued_seq_mode, cued_fast}
                                                 : {frame_seq_mode, frame_fast};
  assign duties_next = renews ? worked_duties : duties;

  wire eventful = forget || cue || frame_ends || adc_fresh || spoils || work_counts;
  wire counts = tick && running && !eventful;
  wire update = tick && eventful;

  always @(posedge clk)
    if (counts) begin
      elapsed <= elapsed + 13'd1;
    end else if (update) begin
      elapsed      <= forget || !running ? 13'd0 : elapsed + 13'd1;
      is_automatic <= automatic_next;

      if (forget) begin
        {cued_auto, cued_fast, cued_comp_sel, cued_seq_mode} <= 5'd0;
        {spoiled, temperature_due, frame_seq_mode, frame_fast} <= 5'd0;
      end else begin
        if (cue)
          {cued_auto, cued_fast, cued_comp_sel, cued_seq_mode} <=
              {rgb_auto, pwm_fast, comp_sel, seq_mode};
        spoiled <= spoils || spoiled && !cue;
        temperature_due <= adc_fresh || cue && rgb_auto && !cued_auto
                           || temperature_due && !work_counts;
        {frame_seq_mode, frame_fast} <= {seq_mode_next, fast_next};
      end

      if (forget || darkens) {duties, currents} <= 60'd0;
      else if (renews) {duties, currents} <= {worked_duties, worked_currents};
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
      .code           (cued_comp_sel ? s2_result : s1_result),
      .red_duty       (duties[11:0]),
      .corr           (corr),
      .duties         (worked_duties),
      .currents       (worked_currents)
  );

endmodule

`default_nettype wire
