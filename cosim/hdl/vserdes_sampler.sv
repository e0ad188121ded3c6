// Part of the chips' modules: samples the lanes in the middle of each bit, a word at a time. The
// bit rate comes from `reference`, and the phase from the edges of lane 0.
`timescale 1ns / 1ps
module vserdes_sampler #(
    parameter LANES = 1,
    parameter BITS  = 7
) (
    input reference,  // rises once in a word
    input [LANES-1:0] lanes,
    output reg [LANES*BITS-1:0] words = 0,  // of the last row, lane 0 lowest and first bit lowest
    output reg rows = 0,  // changes with each row
    output reg [4:0] slot = 0  // the next to be sampled
);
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

  reg [LANES*BITS-1:0] coming;
  real followed_ns = 0, due_ns;
  initial begin
    @(posedge has_rate) due_ns = $realtime + 0.5 * word_ns / BITS;
    followed_ns = edge_ns;
    forever begin
      for (int at = 0; at < BITS; at++) begin
        slot = 5'(at);
        #(due_ns - $realtime);
        for (int lane = 0; lane < LANES; lane++) coming[lane*BITS+at] = lanes[lane] === 1;
        if (edge_ns > followed_ns) due_ns = edge_ns + 0.5 * word_ns / BITS;
        followed_ns = edge_ns;
        due_ns = due_ns + word_ns / BITS;
      end
      words = coming;
      rows  = !rows;
    end
  end
endmodule
