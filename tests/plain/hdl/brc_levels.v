// BRC's limits to the tick, at the module: at the core's ports a level shows only frames later.

`timescale 1ns / 1ps

module brc_levels;
  `include "half_rate.vh"

  // From off, duties of 25 % and 75 % give these (datasheet, Stand-Alone Mode).
  localparam [3:0] OFF = 4'd0, AT_A_QUARTER = 4'd2, AT_THREE_QUARTERS = 4'd6, FULL = 4'd8;

  reg rst = 1'b1, brc = 1'b0, brc_off = 1'b0;
  wire [3:0] level;
  lp5520_brc u_brc (
      .clk(clk), .tick(tick), .rst(rst), .brc_pin(brc), .brc_off(brc_off), .level(level));

  task periods(input integer count, input integer high, input integer period);
    repeat (count) begin
      brc = 1'b1;
      #(100 * high) brc = 1'b0;
      #(100 * (period - high));
    end
  endtask

  task interrupt(input by_reset);
    begin
      {rst, brc_off} = {by_reset, !by_reset};
      #100 {rst, brc_off} = 2'b00;
      check(level == OFF, "the level outlasts stand-alone mode");
    end
  endtask

  // The third rise ends the second period.
  task from_off(input integer high, input integer period, input [3:0] expected);
    begin
      periods(2, high, period);
      check(level == OFF, "a level came before two whole periods");
      periods(1, high, period);
      check(level == expected, "two periods gave the wrong level");
      interrupt(period[0]);
    end
  endtask

  integer high;
  initial begin
    #200 rst = 1'b0;
    from_off(64, 255, OFF);
    from_off(64, 256, AT_A_QUARTER);
    from_off(300, 400, AT_THREE_QUARTERS);
    from_off(6144, 8191, AT_THREE_QUARTERS);
    from_off(2048, 8192, OFF);

    // 20 % is the first duty of its level, and the duty is rounded down.
    from_off(1637, 8185, AT_A_QUARTER);
    from_off(1637, 8186, AT_A_QUARTER - 1);

    // 500 ns and a tick until the rise counts, and 12.8 us for the arithmetic
    periods(2, 100, 400);
    brc = 1'b1;
    #13_300 check(level == OFF, "the level comes early");
    #100 check(level == AT_A_QUARTER, "the level comes late");
    brc = 1'b0;
    interrupt(1'b1);

    for (high = 10_000; high <= 10_001; high = high + 1) begin
      periods(1, high, high + 20);
      check(level == (high > 10_000 ? FULL : OFF), "a steady high does not take 1 ms");
      interrupt(1'b1);
    end
    finish;
  end
endmodule
