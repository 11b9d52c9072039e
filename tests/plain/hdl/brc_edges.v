// Short pulses on BRC do not add up, and a load that it starts does not change a frame in hand.

`timescale 1ns / 1ps

module brc_edges;
  `include "lp5520.vh"

  task pulse(input integer high, input integer low);
    begin
      brc = 1'b1;
      ticks(high);
      brc = 1'b0;
      ticks(low);
    end
  endtask

  integer first, gap;
  initial begin
    ticks(30);
    for (first = 1; first <= 5; first = first + 1)
      for (gap = 1; gap <= 3; gap = gap + 1) begin
        pulse(first, gap);
        pulse(5, 10);
        check(mode == STANDBY, "pulses of up to 500 ns started the chip");
      end

    fork
      spi.read(7'h0D, answer);
      #2000 pulse(6, 10);
    join
    check(mode == STARTUP, "a pulse of 600 ns did not start the chip");
    check(answer == 8'h80, "ee_ready is not as the frame's first edge found it");
    spi.read(7'h0D, answer);
    check(answer == 8'h00, "ee_ready is set during the load");
    finish;
  end
endmodule
