// An 8b/10b encoder with one clock of latency. The running disparity starts negative.
`timescale 1ns / 1ps
module vserdes_8b10b_encoder (
    input clk,
    input reset,
    input k,  // a control symbol. One that does not exist gives a word of zeros
    input [7:0] data,
    output reg [9:0] word = 0  // bit a, which is sent first, is bit 0
);
  `include "vserdes.svh"

  reg positive = 0;
  reg [31:0] coded;
  always @(posedge clk) begin
    coded = `VSERDES(encode)({23'b0, k, data}, 32'(positive));
    {positive, word} <= reset ? 11'b0 : {coded[16], coded[9:0]};
  end
endmodule
