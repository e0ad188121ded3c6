// The MAX9218. Its outputs change as PCLK_OUT falls. It locks on an edge of DE, and has no syncs
// until then, so give vserdes_source LEAD_LINES.
`timescale 1ns / 1ps
module vserdes_max9218 #(
    parameter PART = "max9218"
) (
    input IN,
    input REFCLK,
    output PCLK_OUT,
    output [17:0] RGB_OUT,
    output [8:0] CNTL_OUT,
    output DE_OUT,
    output LOCK  // low with lock
);
  `include "vserdes.svh"

  int chip = `VSERDES(chip_new)(PART, 1, "", 1, 1, 20, 0);
  wire [31:0] data;
  wire [15:0] control;

  vserdes_deserializer #(.LANES(1), .BITS(20)) deserializer (
      .chip, .reference(REFCLK), .lanes(IN), .pclk(PCLK_OUT), .data, .control);

  assign RGB_OUT = {data[23:18], data[15:10], data[7:2]};
  assign {CNTL_OUT[8:2], DE_OUT, CNTL_OUT[1:0]} = control[9:0];
  assign LOCK = !control[15];
endmodule
