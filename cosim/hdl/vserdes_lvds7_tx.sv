// A 7:1 transmitter with a parallel input, which it takes as pclk rises.
`timescale 1ns / 1ps
module vserdes_lvds7_tx #(
    parameter PART = "vesa-24",  // a mapping, a chip or a part file
    parameter SETTINGS = "",  // straps, as in "mirror=1"
    parameter LANES = 4,  // data lanes on each link
    parameter LINKS = 1,
    parameter WIDTH = 24,  // of {R, G, B}: 16, 18, 24 or 30
    parameter FAST_LOCK = 1  // 0 waits as long for the PLL as the chip does
) (
    input pclk,
    input de,
    input hsync,
    input vsync,
    input [WIDTH-1:0] rgb,
    output [LINKS-1:0] clk,
    output [LINKS*LANES-1:0] d  // the first link's lanes are the low ones
);
  `include "vserdes.svh"
  `include "vserdes_rgb.svh"

  localparam WIRES = LINKS * (LANES + 1);

  int chip = `VSERDES(chip_new)(PART, 0, SETTINGS, LINKS, WIRES, 7, FAST_LOCK);
  wire [WIRES-1:0] lanes;

  vserdes_serializer #(.LANES(WIRES), .BITS(7)) serializer (
      .chip, .pclk, .paired(LINKS == 2), .lanes,
      .data(word_of(rgb)), .control({13'b0, de, vsync, hsync}));

  for (genvar link = 0; link < LINKS; link++) begin : links
    assign {d[link*LANES+:LANES], clk[link]} = lanes[link*(LANES+1)+:LANES+1];
  end
endmodule
