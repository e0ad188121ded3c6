// An ISL34341 or ISL76322 with VIDEO_TX high. The framing is our own, so only vserdes_isl_rx
// understands SERIO.
`timescale 1ns / 1ps
module vserdes_isl_tx #(
    parameter PART = "isl34341",
    parameter SETTINGS = "",  // as in "clock=40MHz SIDE_CHANNEL=0"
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
    input MASTER,
    input [3:0] I2CA,
    inout SCL,
    inout SDA,
    output STATUS,
    inout SERIO
);
  `include "vserdes.svh"

  localparam BITS = PINS / 8 * 10;

  // A camera's format puts the bus on the pins bit for bit.
  int chip = `VSERDES(chip_new)(PART, 0, {"pixel-format=yuv422 ", SETTINGS}, 1, 1, BITS, FAST_LOCK);

  vserdes_isl_pins pins (.*);

  wire level;
  vserdes_serializer #(.LANES(1), .BITS(BITS)) serializer (
      .chip, .pclk(PCLK_IN), .paired(1'b0), .lanes(level),
      .data(PINS == 24 ? {8'b0, RGBA, RGBB, RGBC} : {16'b0, RGBA, RGBC}),
      .control({13'b0, DATAEN, VSYNC, HSYNC}));
  assign SERIO = serializer.driven ? level : 1'bz;

  wire [BITS-1:0] heard;
  wire rows;
  vserdes_sampler #(.BITS(BITS)) sampler (
      .reference(PCLK_IN), .lanes(!serializer.driven && SERIO), .words(heard), .rows, .slot());
  always @(posedge rows or negedge rows) if (sampler.has_rate) `VSERDES(hear)(chip, 32'(heard));
endmodule
