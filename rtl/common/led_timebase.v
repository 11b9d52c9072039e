// The 10 MHz enable on which every timer and state machine moves.
//
// In n cycles there are floor(n * 10 MHz / CLK_HZ) ticks, so mean periods are exact and an edge is
// less than one cycle off. `tick` is high throughout `por`, which lets logic put its reset
// inside its enable.

`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays, so any timescale suits it

module led_timebase #(
    parameter integer CLK_HZ = 10_000_000
) (
    /* verilator lint_off UNUSEDSIGNAL */  // at 10 MHz every cycle is a tick
    input  wire clk,
    input  wire por,
    /* verilator lint_on UNUSEDSIGNAL */
    output wire tick
);

  localparam integer TICK_HZ = 10_000_000;

  function integer gcd(input integer a, input integer b);
    integer divisor, remainder;
    begin
      gcd = a;
      for (divisor = b; divisor != 0; divisor = remainder) begin
        remainder = gcd % divisor;
        gcd = divisor;
      end
    end
  endfunction

  generate
    if (CLK_HZ < TICK_HZ || CLK_HZ > 50_000_000) begin : g_unsupported
      // Verilog-2005 has no elaboration error, so the missing module's name is the message.
      CLK_HZ_must_be_from_10_to_50_MHz unsupported ();
    end else if (CLK_HZ == TICK_HZ) begin : g_every_cycle
      assign tick = 1'b1;
    end else begin : g_fraction
      localparam integer STEP = TICK_HZ / gcd(CLK_HZ, TICK_HZ);
      localparam integer REST = CLK_HZ / gcd(CLK_HZ, TICK_HZ) - STEP;
      localparam integer WIDTH = $clog2(STEP + REST);

      reg  [WIDTH-1:0] phase;
      reg              wrapped;
      wire             wraps = phase >= REST[WIDTH-1:0];

      always @(posedge clk)
        if (por) begin
          phase   <= {WIDTH{1'b0}};
          wrapped <= 1'b1;
        end else begin
          phase   <= wraps ? phase - REST[WIDTH-1:0] : phase + STEP[WIDTH-1:0];
          wrapped <= wraps;
        end

      assign tick = wrapped;
    end
  endgenerate

endmodule

`default_nettype wire
