// Part of the chips' modules: samples the lanes in the middle of each bit, and runs a receiver on
// them. The bit rate comes from `reference`, and the phase from the edges of lane 0. The outputs
// change as pclk falls.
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

  // Like a PLL, it takes a rate only from two periods that agree, and keeps it through a gap.
  real rose_ns = 0, period_ns = 0, word_ns = 0, edge_ns = 0;
  reg has_rate = 0;
  always @(posedge reference) begin
    if ($realtime - rose_ns > 0.99 * period_ns && $realtime - rose_ns < 1.01 * period_ns) begin
      word_ns  = period_ns;
      has_rate = 1;
    end
    period_ns = $realtime - rose_ns;
    rose_ns   = $realtime;
  end
  always @(posedge lanes[0] or negedge lanes[0]) edge_ns = $realtime;

  reg [31:0] words[0:LANES-1];
  real followed_ns = 0, due_ns;
  reg rows = 0;  // changes with each row
  initial begin
    @(posedge has_rate) due_ns = $realtime + 0.5 * word_ns / BITS;
    followed_ns = edge_ns;
    forever begin
      for (int slot = 0; slot < BITS; slot++) begin
        #(due_ns - $realtime);
        for (int lane = 0; lane < LANES; lane++) words[lane][slot] = lanes[lane] === 1;
        if (edge_ns > followed_ns) due_ns = edge_ns + 0.5 * word_ns / BITS;
        followed_ns = edge_ns;
        due_ns = due_ns + word_ns / BITS;
      end
      for (int lane = 0; lane < LANES; lane++) `VSERDES(put)(chip, lane, words[lane]);
      `VSERDES(receive)(chip);
      rows = !rows;
    end
  end

  always @(posedge rows or negedge rows)
    for (int link = 0; link < LINKS && has_rate; link++) begin
      if (link > 0) #(word_ns / LINKS / 2);
      if (`VSERDES(chip_next)(chip) != 0) begin
        pclk = 0;
        data = `VSERDES(data)(chip);
        control = 16'(`VSERDES(control)(chip));
        #(word_ns / LINKS / 2) pclk = 1;
      end
    end
endmodule
