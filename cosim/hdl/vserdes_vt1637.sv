// The VT1637. Its receiver is vserdes_lvds7_rx with PART "jeida-18" and LANES 3.
`timescale 1ns / 1ps
module vserdes_vt1637 #(
    parameter SETTINGS  = "",  // as in "dither=off"
    parameter FAST_LOCK = 1    // 0 waits as long for the PLL as the chip does
) (
    input XCLK,
    input [11:0] D,  // G3..G0 and B on one edge, then R and G7..G4 on the other
    input DE,
    input HSYNC,
    input VSYNC,
    input R_FB,  // 1 if the first of those edges is the rising one
    input DUAL,
    input RESET_N,
    output CLK1,
    output CLK2,
    output [5:0] A
);
  `include "vserdes.svh"

  int chip = `VSERDES(chip_new)("vt1637", 0, SETTINGS, 2, 8, 7, FAST_LOCK);

  wire second_edge = R_FB ? !XCLK : XCLK;
  reg [11:0] low_half = 0;
  reg [2:0] controls = 0;
  always @(negedge second_edge) {low_half, controls} <= {D, DE, VSYNC, HSYNC};

  vserdes_pin #("DUAL") dual (chip, second_edge, DUAL);
  vserdes_pin #("RESET#") reset (chip, second_edge, RESET_N);
  vserdes_serializer #(.LANES(8), .BITS(7)) serializer (
      .chip, .pclk(second_edge), .paired(DUAL), .lanes({A[5:3], CLK2, A[2:0], CLK1}),
      .data({8'b0, D, low_half}), .control({13'b0, controls}));
endmodule
