// An ISL34341 or ISL76322 with VIDEO_TX high and its side channel off. The framing is our own, so
// only vserdes_isl_rx understands SERIO.
`timescale 1ns / 1ps
module vserdes_isl_tx #(
    parameter PART = "isl34341",
    parameter PINS = 24,  // 16 for the ISL76322, which has no RGBB
    parameter FAST_LOCK = 1  // 0 waits as long for the PLL as the chip does
) (
    input PCLK_IN,
    input [7:0] RGBA,
    input [7:0] RGBB,
    input [7:0] RGBC,
    input DATAEN,
    input HSYNC,
    input VSYNC,
    input HSYNCPOL,  // 1 if the sync is active low. The ISL76322's VHSYNCPOL is both
    input VSYNCPOL,
    input RSTB,
    output SERIO
);
  `include "vserdes.svh"

  // A camera's format puts the bus on the pins bit for bit.
  localparam SETTINGS = "SIDE_CHANNEL=0 pixel-format=yuv422";

  int chip = `VSERDES(chip_new)(PART, 0, SETTINGS, 1, 1, FAST_LOCK);

  vserdes_pin #("HSYNCPOL") hsync_polarity (chip, PCLK_IN, HSYNCPOL);
  vserdes_pin #("VSYNCPOL") vsync_polarity (chip, PCLK_IN, VSYNCPOL);
  vserdes_pin #("RSTB") reset (chip, PCLK_IN, RSTB);
  vserdes_serializer #(.LANES(1), .BITS(PINS / 8 * 10)) serializer (
      .chip, .pclk(PCLK_IN), .paired(1'b0), .lanes(SERIO),
      .data(PINS == 24 ? {8'b0, RGBA, RGBB, RGBC} : {16'b0, RGBA, RGBC}),
      .control({13'b0, DATAEN, VSYNC, HSYNC}));
endmodule
