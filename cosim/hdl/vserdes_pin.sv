// Part of the chips' modules: keeps a strap of the model at a pin's level. A pin that is x or z
// leaves it as it was.
`timescale 1ns / 1ps
module vserdes_pin #(
    parameter NAME  = "",
    parameter WIDTH = 1
) (
    input [31:0] chip,
    input clock,
    input [WIDTH-1:0] level
);
  `include "vserdes.svh"

  reg is_set = 0;
  reg [WIDTH-1:0] set_to;
  always @(negedge clock)
    if (chip !== 32'bx && ^level !== 1'bx && (!is_set || level != set_to)) begin
      `VSERDES(set)(chip, NAME, 1.0 * level);
      set_to = level;
      is_set = 1;
    end
endmodule
