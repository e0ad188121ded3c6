// The MAX9217. Its line code is our own, so only vserdes_max9218 understands OUT.
`timescale 1ns / 1ps
module vserdes_max9217 #(
    parameter PART = "max9217",
    parameter FAST_LOCK = 1  // 0 waits as long for the PLL as the chip does
) (
    input PCLK_IN,
    input [17:0] RGB_IN,
    input [8:0] CNTL_IN,  // HSYNC and VSYNC are usually bits 0 and 1
    input DE_IN,
    input [1:0] RNG,
    input [1:0] MOD,
    input PWRDWN,
    output OUT
);
  `include "vserdes.svh"

  int chip = `VSERDES(chip_new)(PART, 0, "", 1, 1, 20, FAST_LOCK);

  // The PLL locks only to a clock within the range that RNG selects. It is measured in steps of
  // 10 kHz, so that a clock at the end of a range is not rounded out of it.
  real fell_ns = -1;
  int clock_hz = 0, measured_hz;
  always @(negedge PCLK_IN) begin
    if (fell_ns > 0) begin
      measured_hz = 10_000 * int'(1e5 / ($realtime - fell_ns));
      clock_hz <= measured_hz;
    end
    fell_ns = $realtime;
  end

  vserdes_pin #("PCLK_IN", 32) clock (chip, PCLK_IN, clock_hz);
  vserdes_pin #("RNG", 2) range (chip, PCLK_IN, RNG);
  vserdes_pin #("MOD", 2) modulation (chip, PCLK_IN, MOD);
  vserdes_pin #("PWRDWN") power (chip, PCLK_IN, PWRDWN);
  vserdes_serializer #(.LANES(1), .BITS(20)) serializer (
      .chip, .pclk(PCLK_IN), .paired(1'b0), .lanes(OUT),
      .data({8'b0, RGB_IN[17:12], 2'b0, RGB_IN[11:6], 2'b0, RGB_IN[5:0], 2'b0}),
      .control({6'b0, CNTL_IN[8:2], DE_IN, CNTL_IN[1:0]}));
endmodule
