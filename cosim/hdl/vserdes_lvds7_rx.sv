// A 7:1 receiver. Its outputs change as pclk falls, and are low without lock.
`timescale 1ns / 1ps
module vserdes_lvds7_rx #(
    parameter PART = "vesa-24",  // a mapping, a chip or a part file
    parameter SETTINGS = "",  // straps, as in "mirror=1"
    parameter LANES = 4,  // data lanes on each link
    parameter LINKS = 1,
    parameter WIDTH = 24  // of {R, G, B}: 16, 18, 24 or 30
) (
    input [LINKS-1:0] clk,
    input [LINKS*LANES-1:0] d,  // the first link's lanes are the low ones
    output pclk,
    output de,
    output hsync,
    output vsync,
    output [WIDTH-1:0] rgb,
    output locked
);
  `include "vserdes.svh"
  `include "vserdes_rgb.svh"

  localparam WIRES = LINKS * (LANES + 1);

  int chip = `VSERDES(chip_new)(PART, 1, SETTINGS, LINKS, WIRES, 7, 0);
  wire [WIRES-1:0] lanes;
  wire [31:0] data;
  wire [15:0] control;

  for (genvar link = 0; link < LINKS; link++) begin : links
    assign lanes[link*(LANES+1)+:LANES+1] = {d[link*LANES+:LANES], clk[link]};
  end

  vserdes_deserializer #(.LANES(WIRES), .BITS(7), .LINKS(LINKS)) deserializer (
      .chip, .reference(clk[0]), .lanes, .pclk, .data, .control);

  assign rgb = rgb_of(data);
  assign {locked, de, vsync, hsync} = {control[15], control[2:0]};
endmodule
