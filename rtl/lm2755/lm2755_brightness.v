// A level's mean pulse length in slots, as fixed point with 7 fraction bits. It has no clock.
//
// The duty is round(512 * 0.9^(31 - level)) / 512, so that 7 bits are exact for 500 slots and 32.

`default_nettype none

module lm2755_brightness (
    input  wire [ 4:0] level,
    input  wire        on_sync,
    output wire [15:0] slots
);

  function [15:0] duty(input [4:0] code);
    case (code)
      5'd1:    duty = 16'd22;
      5'd2:    duty = 16'd24;
      5'd3:    duty = 16'd27;
      5'd4:    duty = 16'd30;
      5'd5:    duty = 16'd33;
      5'd6:    duty = 16'd37;
      5'd7:    duty = 16'd41;
      5'd8:    duty = 16'd45;
      5'd9:    duty = 16'd50;
      5'd10:   duty = 16'd56;
      5'd11:   duty = 16'd62;
      5'd12:   duty = 16'd69;
      5'd13:   duty = 16'd77;
      5'd14:   duty = 16'd85;
      5'd15:   duty = 16'd95;
      5'd16:   duty = 16'd105;
      5'd17:   duty = 16'd117;
      5'd18:   duty = 16'd130;
      5'd19:   duty = 16'd145;
      5'd20:   duty = 16'd161;
      5'd21:   duty = 16'd179;
      5'd22:   duty = 16'd198;
      5'd23:   duty = 16'd220;
      5'd24:   duty = 16'd245;
      5'd25:   duty = 16'd272;
      5'd26:   duty = 16'd302;
      5'd27:   duty = 16'd336;
      5'd28:   duty = 16'd373;
      5'd29:   duty = 16'd415;
      5'd30:   duty = 16'd461;
      5'd31:   duty = 16'd512;
      default: duty = 16'd0;
    endcase
  endfunction

  wire [15:0] lengths[0:63];

  genvar row;
  generate
    for (row = 0; row < 32; row = row + 1) begin : g_row
      assign lengths[row]    = duty(row) * (16'd500 / 16'd4);
      assign lengths[32+row] = duty(row) * (16'd32 / 16'd4);
    end
  endgenerate

  assign slots = lengths[{on_sync, level}];

endmodule

`default_nettype wire
