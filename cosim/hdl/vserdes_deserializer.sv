// Part of the chips' modules: runs a receiver on the lanes. The outputs change as pclk falls.
`timescale 1ns / 1ps
module vserdes_deserializer #(
    parameter LANES = 1,
    parameter BITS  = 7,
    parameter LINKS = 1
) (
    input [31:0] chip,
    input reference,  // rises once in a word
    input [LANES-1:0] lanes,
    output reg pclk = 0,
    output reg [31:0] data = 0,
    output reg [15:0] control = 0
);
  `include "vserdes.svh"

  wire [LANES*BITS-1:0] words;
  wire rows;
  vserdes_sampler #(.LANES(LANES), .BITS(BITS)) sampler (
      .reference, .lanes, .words, .rows, .slot());

  // What a half-duplex chip puts on the line in its next clock. The top bit is 1 for nothing.
  reg [31:0] answer = '1;
  reg is_fed = 0;  // changes after each row
  always @(posedge rows or negedge rows)
    if (sampler.has_rate) begin
      for (int lane = 0; lane < LANES; lane++)
        `VSERDES(put)(chip, lane, 32'(words[lane*BITS+:BITS]));
      answer = `VSERDES(receive)(chip);
      is_fed = !is_fed;
    end

  always @(posedge is_fed or negedge is_fed)
    for (int link = 0; link < LINKS && sampler.has_rate; link++) begin
      if (link > 0) #(sampler.word_ns / LINKS / 2);
      if (`VSERDES(chip_next)(chip) != 0) begin
        pclk = 0;
        data = `VSERDES(data)(chip);
        control = 16'(`VSERDES(control)(chip));
        #(sampler.word_ns / LINKS / 2) pclk = 1;
      end
    end
endmodule
