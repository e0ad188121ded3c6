// An ISL34341 or ISL76322 with VIDEO_TX low and its side channel off. Its outputs change as
// PCLK_OUT falls.
`timescale 1ns / 1ps
module vserdes_isl_rx #(
    parameter PART = "isl34341",
    parameter PINS = 24,  // 16 for the ISL76322, which has no RGBB
    parameter FAST_LOCK = 1  // 0 waits as long for the PLL as the chip does
) (
    input SERIO,
    input PCLK_IN,  // the reference
    input HSYNCPOL,  // 1 if the sync is active low. The ISL76322's VHSYNCPOL is both
    input VSYNCPOL,
    input RSTB,
    output PCLK_OUT,
    output [7:0] RGBA,
    output [7:0] RGBB,
    output [7:0] RGBC,
    output DATAEN,
    output HSYNC,
    output VSYNC,
    output reg STATUS = 0
);
  `include "vserdes.svh"

  // A camera's format puts the pins on the bus bit for bit.
  localparam SETTINGS = "SIDE_CHANNEL=0 pixel-format=yuv422";

  int chip = `VSERDES(chip_new)(PART, 1, SETTINGS, 1, 1, FAST_LOCK);
  wire [31:0] data;
  wire [15:0] control;

  vserdes_pin #("HSYNCPOL") hsync_polarity (chip, PCLK_IN, HSYNCPOL);
  vserdes_pin #("VSYNCPOL") vsync_polarity (chip, PCLK_IN, VSYNCPOL);
  vserdes_pin #("RSTB") reset (chip, PCLK_IN, RSTB);
  vserdes_deserializer #(.LANES(1), .BITS(PINS / 8 * 10)) deserializer (
      .chip, .reference(PCLK_IN), .lanes(SERIO), .pclk(PCLK_OUT), .data, .control);

  assign {RGBA, RGBB, RGBC} = PINS == 24 ? data[23:0] : {data[15:8], 8'b0, data[7:0]};
  assign {DATAEN, VSYNC, HSYNC} = control[2:0];
  always @(negedge PCLK_OUT) STATUS <= `VSERDES(get)(chip, "STATUS") != 0;
endmodule
