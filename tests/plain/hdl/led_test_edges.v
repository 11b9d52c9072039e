// The LED test's conversion, tick by tick: asked for 126 us after its start, and taken 1 us later.

`timescale 1ns / 1ps

module led_test_edges;
  `include "lp55281.vh"

  time began, asked;
  reg whole;  // the last conversion ended in NORMAL
  reg [7:0] expected = 8'h00;

  always @(negedge clk) if (por_n && mode != NORMAL) check(!test_sample, "it converts outside NORMAL");
  always @(posedge test_sample) begin
    asked = $time;
    check((asked - began) % 128_000 == 126_000, "a conversion is asked for at another time");
    @(negedge test_sample) #1 whole = mode == NORMAL;
    if (whole) check($time - 1 - asked == 1000, "a conversion does not take 1 us");
  end

  integer when, index;
  initial begin
    ticks(30);
    spi.write(7'h12, 8'h10);
    spi.write(7'h11, 8'h80);
    for (when = 1256; when < 1273; when = when + (when % 10 == 0 && when < 1270 ? 6 : 1)) begin
      {whole, test_data} = {1'b0, when[7:0]};
      wait (mode == NORMAL) began = $time;
      ticks(when);
      tsd = 1'b1;
      spi.read(7'h13, answer);
      if (whole) expected = test_data;
      spi.read(7'h13, answer);
      check(answer == expected, "the result is not that of the last whole conversion");
      tsd = 1'b0;
    end
    check(whole, "no conversion was whole");

    // Another target's last clock and this frame's first lie in one cycle of `clk`.
    test_data = 8'hA5;
    wait (mode == NORMAL) began = $time;
    @(negedge test_sample) #1010 spi.sck = 1'b1;
    #35 {spi.sck, spi.ss, spi.si} = 3'b000;
    #35 spi.sck = 1'b1;
    #500 spi.sck = 1'b0;
    for (index = 14; index >= 0; index = index - 1) spi.clock_bit(16'h2600 >> index);
    check(spi.seen == 8'hA5, "a frame found an old result");
    #500 spi.ss = 1'b1;

    // A frame that pauses for three conversions
    #500 {spi.ss, test_data} = {1'b0, 8'h5A};
    for (index = 15; index >= 0; index = index - 1) begin
      spi.clock_bit(16'h2600 >> index);
      if (index == 12) #(3 * 128_000);
    end
    check(spi.seen == 8'hA5, "a result changed under a frame");
    finish;
  end
endmodule
