// Part of the chips' modules: runs a transmitter as pclk rises, and spreads each row of words that
// it gives over the period that it has measured, as a PLL would.
`timescale 1ns / 1ps
module vserdes_serializer #(
    parameter LANES = 1,
    parameter BITS  = 7
) (
    input [31:0] chip,
    input pclk,
    input paired,  // a row holds two pixels
    input [31:0] data,
    input [15:0] control,
    output [LANES-1:0] lanes
);
  `include "vserdes.svh"

  localparam UNDRIVEN = 31;  // the bit of a word that says so

  reg [31:0] waiting[0:LANES-1], words[0:LANES-1];
  real rose_ns = -1, bit_ns = 0;
  reg is_due = 0, is_steady = 0, has_row = 0;
  reg loads = 0;  // changes with each row

  // A row of two pixels may come a clock late, to put a line's first pixel on the first link. So
  // such rows wait for a clock, and leave at an even rate.
  always @(posedge pclk)
    if ($realtime > 0) begin
      is_due = !paired || !is_due;
      if (`VSERDES(transmit)(chip, data, 32'(control)) != 0) begin
        for (int lane = 0; lane < LANES; lane++) waiting[lane] = `VSERDES(word)(chip, lane);
        if (paired && !is_steady && !waiting[0][UNDRIVEN]) is_due = 0;
        is_steady = paired && !waiting[0][UNDRIVEN];
        has_row   = 1;
      end
      if (is_due && has_row && rose_ns > 0) begin
        for (int lane = 0; lane < LANES; lane++) words[lane] = waiting[lane];
        bit_ns = ($realtime - rose_ns) * (paired ? 2 : 1) / BITS;
        loads  = !loads;
      end
      rose_ns = $realtime;
    end

  reg [LANES-1:0] levels = 0, next;
  reg driven = 0;
  always @(posedge loads or negedge loads)
    if (bit_ns > 0)
      for (int slot = 0; slot < BITS; slot++) begin
        if (slot > 0) #(bit_ns);
        for (int lane = 0; lane < LANES; lane++) next[lane] = words[lane][slot];
        levels = next;
        driven = !words[0][UNDRIVEN];
      end

`ifdef VERILATOR
  assign lanes = levels;  // it has no z, and an undriven word is 0
`else
  assign lanes = driven ? levels : {LANES{1'bz}};
`endif
endmodule
