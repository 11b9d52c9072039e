// A moment of heat on any tick of the start-up begins it again. The boost stops with the mode.

`timescale 1ns / 1ps

module start_up_edges;
  `include "lp55281.vh"

  always @(negedge clk) if (mode <= STARTUP) check(!boost_en, "the boost runs outside its modes");

  integer when;
  time cooled;
  initial begin
    ticks(30);
    for (when = 0; when < 420; when = when + (when % 200 < 185 ? 37 : 1)) begin
      fork
        spi.write(7'h11, 8'hC0);
        begin
          wait (mode == STARTUP) ticks(when + 1);
          tsd = 1'b1;
          ticks(1);
          tsd = 1'b0;
          cooled = $time;
        end
      join
      // Two ticks in the synchronizer, 200 of each start-up, and the half tick to the first edge
      ticks(3);
      wait (mode == NORMAL) check($time - cooled == 40_250, "the start-up did not begin again");
      check(boost_en, "the boost is off");
      spi.write(7'h11, 8'h40);
      check(mode == STANDBY, "it is not in STANDBY");
    end
    finish;
  end
endmodule
