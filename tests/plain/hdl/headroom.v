// The LP5520's headroom: raised from 30 mA on any sink, and too little outweighs too much.

`timescale 1ns / 1ps

module headroom;
  `include "lp5520.vh"

  reg boosts = 1'b0;
  always @(posedge boost_sw) check(boosts, "the switch closes with the boost off");

  task frame_gives(input low, input high, input [6:0] quarter_volts);
    begin
      {headroom_low, headroom_high} = {low, high};
      reach(10);
      check(boost_level == quarter_volts, "the voltage took a wrong step");
    end
  endtask

  reg [6:0] current;
  initial begin
    start(8'h07, 8'h05);
    for (current = 7'h01; current <= 7'h03; current = current + 1) begin
      spi.write(current, 8'd128);
      check(headroom_raised, "code 128 is over 30 mA");
      spi.write(current, 8'd127);
      check(!headroom_raised, "code 127 is under 30 mA");
    end

    boosts = 1'b1;
    spi.write(7'h06, 8'h07);
    wait (mode == NORMAL) first_frame = $time;
    ticks(20);
    frame_gives(1, 1, 80);
    frame_gives(0, 1, 79);
    frame_gives(0, 0, 79);
    frame_gives(1, 1, 80);
    finish;
  end
endmodule
