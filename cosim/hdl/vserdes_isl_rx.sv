// An ISL34341 or ISL76322 with VIDEO_TX low. Its outputs change as PCLK_OUT falls.
`timescale 1ns / 1ps
module vserdes_isl_rx #(
    parameter PART = "isl34341",
    parameter SETTINGS = "",  // as in "clock=40MHz SIDE_CHANNEL=0"
    parameter PINS = 24,  // 16 for the ISL76322, which has no RGBB
    parameter FAST_LOCK = 1  // 0 waits as long for the PLL as the chip does
) (
    inout SERIO,
    input PCLK_IN,  // the reference
    input HSYNCPOL,  // 1 if the sync is active low. The ISL76322's VHSYNCPOL is both
    input VSYNCPOL,
    input RSTB,
    input MASTER,
    input [3:0] I2CA,
    inout SCL,
    inout SDA,
    output STATUS,
    output PCLK_OUT,
    output [7:0] RGBA,
    output [7:0] RGBB,
    output [7:0] RGBC,
    output DATAEN,
    output HSYNC,
    output VSYNC
);
  `include "vserdes.svh"

  localparam BITS = PINS / 8 * 10;

  // A camera's format puts the pins on the bus bit for bit.
  int chip = `VSERDES(chip_new)(PART, 1, {"pixel-format=yuv422 ", SETTINGS}, 1, 1, BITS, FAST_LOCK);

  vserdes_isl_pins pins (.*);

  wire [31:0] data;
  wire [15:0] control;
  wire answers = !deserializer.answer[31];
  vserdes_deserializer #(.LANES(1), .BITS(BITS)) deserializer (
      .chip, .reference(PCLK_IN), .lanes(!answers && SERIO), .pclk(PCLK_OUT), .data, .control);
  assign SERIO = answers ? deserializer.answer[deserializer.sampler.slot] : 1'bz;

  assign {RGBA, RGBB, RGBC} = PINS == 24 ? data[23:0] : {data[15:8], 8'b0, data[7:0]};
  assign {DATAEN, VSYNC, HSYNC} = control[2:0];
endmodule
