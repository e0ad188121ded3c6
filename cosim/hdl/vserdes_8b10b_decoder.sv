// An 8b/10b decoder with one clock of latency. The running disparity starts negative.
`timescale 1ns / 1ps
module vserdes_8b10b_decoder (
    input clk,
    input reset,
    input [9:0] word,  // bit a, which is sent first, is bit 0
    output reg k = 0,
    output reg [7:0] data = 0,
    output reg code_error = 0,  // no symbol has this word, and k and data are 0
    output reg disparity_error = 0  // the word is this symbol's for the other running disparity
);
  `include "vserdes.svh"

  reg positive = 0;
  reg [31:0] decoded;
  always @(posedge clk) begin
    decoded = `VSERDES(decode)(32'(word), 32'(positive));
    {positive, disparity_error, code_error, k, data} <=
        reset ? 12'b0 : {decoded[16], decoded[10:0]};
  end
endmodule
