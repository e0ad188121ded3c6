// Part of the ISL modules: the pins that both ends have. The chip looks at SCL and SDA once in each
// clock.
`timescale 1ns / 1ps
module vserdes_isl_pins (
    input [31:0] chip,
    input PCLK_IN,
    input HSYNCPOL,
    input VSYNCPOL,
    input RSTB,
    input MASTER,
    input [3:0] I2CA,
    inout SCL,
    inout SDA,
    output reg STATUS = 0
);
  `include "vserdes.svh"

  vserdes_pin #("HSYNCPOL") hsync_polarity (chip, PCLK_IN, HSYNCPOL);
  vserdes_pin #("VSYNCPOL") vsync_polarity (chip, PCLK_IN, VSYNCPOL);
  vserdes_pin #("RSTB") reset (chip, PCLK_IN, RSTB);
  vserdes_pin #("MASTER") master (chip, PCLK_IN, MASTER);
  vserdes_pin #("I2CA", 4) address (chip, PCLK_IN, I2CA);

  reg [1:0] released = 2'b11;
  always @(negedge PCLK_IN)
    if (chip !== 32'bx) begin
      released <= 2'(`VSERDES(i2c)(chip, 32'(SCL !== 0), 32'(SDA !== 0)));
      STATUS   <= `VSERDES(get)(chip, "STATUS") != 0;
    end
  assign SCL = released[1] ? 1'bz : 1'b0;
  assign SDA = released[0] ? 1'bz : 1'b0;
endmodule
