// A trigger's frames are counted while its output is disabled, and end with sequential mode.

`timescale 1ns / 1ps

module triggers;
  `include "lp5520.vh"

  // Red alone, which the factory's calibration lights throughout its frames
  localparam [7:0] AUTOMATIC = 8'h08, RED = 8'h01;

  task trigger;
    begin
      reach(1000);
      pwm_in[0] = 1'b1;
      ticks(10);
      pwm_in[0] = 1'b0;
    end
  endtask

  integer mode_bits;
  initial begin
    pwm_in = 3'b000;
    start(8'h40 | AUTOMATIC | RED, 8'h01);
    reach(8000);
    for (mode_bits = 1; mode_bits <= 3; mode_bits = mode_bits + 1) begin
      trigger;
      check(led_on[0], "a trigger gives no light");
      spi.write(7'h00, mode_bits << 6 | AUTOMATIC);
      spi.write(7'h00, (mode_bits < 3 ? mode_bits + 1 : 3) << 6 | AUTOMATIC | RED);
      check(!led_on[0], "an enable acts before the next frame");
      repeat (mode_bits) #FRAME_NS check(led_on[0], "a trigger has too few frames");
      #FRAME_NS check(!led_on[0], "a trigger has too many frames");
    end

    trigger;
    spi.write(7'h00, AUTOMATIC | RED);
    reach(100);
    check(!led_on[0], "the PWM pin does not gate the light again");
    spi.write(7'h00, 8'hC0 | AUTOMATIC | RED);
    reach(100);
    check(!led_on[0], "a trigger outlived sequential mode");
    finish;
  end
endmodule
