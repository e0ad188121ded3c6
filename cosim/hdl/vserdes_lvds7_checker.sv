// Holds the wires of a 7:1 link against pictures, as `decode --expect` does. It gives its verdict
// when the simulation ends, with the cause of a failure.
`timescale 1ns / 1ps
module vserdes_lvds7_checker #(
    parameter PICTURE = "card",  // as --expect
    parameter MODE = "",  // the timing to hold it to, if any
    parameter FRAMES = 0,  // the fewest that will do
    parameter PART = "vesa-24",  // how the wires are to be read
    parameter OPTIONS = "",  // more of `decode`, as in "diff=wrong.png report=result.json"
    parameter LANES = 4,  // data lanes on each link
    parameter LINKS = 1
) (
    input [LINKS-1:0] clk,
    input [LINKS*LANES-1:0] d  // the first link's lanes are the low ones
);
  `include "vserdes.svh"

  int probe = `VSERDES(probe_new)(PART, PICTURE, MODE, FRAMES, OPTIONS, LINKS, LANES);

  always @(clk or d) `VSERDES(probe)(probe, $sformatf("%b", {d, clk}), $realtime);

  final
    if (`VSERDES(probe_finish)(probe, $sformatf("%m"), $realtime) != 0)
      $fatal(1, "a check failed");
endmodule
