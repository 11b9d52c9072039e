// A rule for Yosys's techmap. Each write to a memory passes through instances of `probe`, with its
// address and data at 0 unless it is enabled. The check then compares the few bits of a write, where
// it would have compared every word.

(* techmap_celltype = "$memwr_v2" *)
module probed_write (CLK, EN, ADDR, DATA);
  parameter MEMID = "", ABITS = 1, WIDTH = 1, CLK_ENABLE = 1'b1, CLK_POLARITY = 1'b1;
  parameter PORTID = 0, PRIORITY_MASK = 0;

  input CLK;
  input [WIDTH-1:0] EN, DATA;
  input [ABITS-1:0] ADDR;

  wire [2*WIDTH+ABITS-1:0] write = {EN, DATA & EN, ADDR & {ABITS{|EN}}};
  wire [2*WIDTH+ABITS-1:0] probed;

  genvar index;
  for (index = 0; index < 2 * WIDTH + ABITS; index = index + 1) begin : g_bit
    probe u_probe (.in(write[index]), .out(probed[index]));
  end

  // Renamed afterwards: Yosys refuses a write to a memory that this module does not hold.
  masked_write #(
      .MEMID(MEMID), .ABITS(ABITS), .WIDTH(WIDTH), .CLK_ENABLE(CLK_ENABLE),
      .CLK_POLARITY(CLK_POLARITY), .PORTID(PORTID), .PRIORITY_MASK(PRIORITY_MASK)
  ) _TECHMAP_REPLACE_ (
      .CLK(CLK), .EN(probed[WIDTH+ABITS+:WIDTH]), .DATA(probed[ABITS+:WIDTH]), .ADDR(probed[0+:ABITS])
  );
endmodule
