// Power-on reset for the clk domain: `por` rises with the fall of por_n, without a clock, and
// falls on the second clk edge after its release. Everything else resets synchronously from it.

`default_nettype none

module led_reset_sync (
    input  wire clk,
    input  wire por_n,
    output wire por
);

  reg [1:0] held;

  always @(posedge clk or negedge por_n)
    if (!por_n) held <= 2'b11;
    else if (por) held <= {held[0], 1'b0};

  assign por = held[1];

endmodule

`default_nettype wire
