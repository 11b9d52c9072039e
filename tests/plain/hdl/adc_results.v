// Both inputs' means in every bit, and a result that comes anywhere in a frame reaches the light.

`timescale 1ns / 1ps

module adc_results;
  `include "lp5520.vh"

  // Skips the wait for it, which the regression times.
  task sample(input [11:0] first, input [11:0] second);
    begin
      {s1, s2} = {first, second};
      core.u_adc.ticks_left = 1;
      ticks(1);
    end
  endtask

  task result_is(input channel, input [11:0] expected);
    reg [7:0] high;
    begin
      spi.write(7'h06, {2'd0, channel, 5'h01});
      spi.read(7'h08, high);
      spi.read(7'h09, answer);
      check({high, answer} == expected, "a result is not the mean of its eight samples");
    end
  endtask

  // In the factory's calibration, code 4095 is under -40 C and code 0 is over 120 C.
  task turns(input hot, input integer tick);
    begin
      repeat (7) sample({12{!hot}}, 0);
      reach(tick);
      sample({12{!hot}}, 0);
      #(FRAME_NS + 100 * (8192 - tick)) reach(8000);
      check(led_on[0] == hot, "a new temperature has not reached the light in two frames");
    end
  endtask

  integer round, seed = 1, sum1, sum2;
  initial begin
    start(8'h09, 8'h01);
    ticks(20);
    for (round = 0; round < 8; round = round + 1) begin
      {sum1, sum2} = 0;
      repeat (8) begin
        sample(round == 0 ? 4095 : $random(seed), round == 0 ? 4095 : $random(seed));
        sum1 = sum1 + s1;
        sum2 = sum2 + s2;
      end
      result_is(0, sum1 / 8);
      result_is(1, sum2 / 8);
    end

    spi.write(7'h40, 8'h00);  // red's duty falls from 4095 to 3840 in the coldest segment
    turns(0, 7165);
    turns(1, 7166);  // the cue
    turns(0, 7700);
    turns(1, 8190);
    finish;
  end
endmodule
