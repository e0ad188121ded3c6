// Holds a parallel bus against pictures, as pclk rises. It gives its verdict when the simulation
// ends, and fails it on a wrong pixel, on x or z in the video, or if no whole frame came.
`timescale 1ns / 1ps
module vserdes_checker #(
    parameter PICTURE = "card",  // as --expect
    parameter MODE = "",  // the timing to hold it to, if any
    parameter FRAMES = 0,  // the fewest that will do
    parameter PART = "vesa-24",  // the link, which says how many bits of a colour count
    parameter OPTIONS = "",  // more of `decode`, as in "diff=wrong.png report=result.json"
    parameter WIDTH = 24  // of {R, G, B}: 16, 18, 24 or 30
) (
    input pclk,
    input de,
    input hsync,
    input vsync,
    input [WIDTH-1:0] rgb
);
  `include "vserdes.svh"
  `include "vserdes_rgb.svh"

  int handle = `VSERDES(checker_new)(PART, PICTURE, MODE, FRAMES, OPTIONS);
  reg has_begun = 0, has_video = 0;
  real unknown_ns = -1;

  // Before the first pixel, controls that are unknown or have never been high are a design in
  // reset or a receiver without lock.
  reg known;
  always @(posedge pclk) begin
    known = ^{de, vsync, hsync, de ? rgb : {WIDTH{1'b0}}} !== 1'bx;
    has_video = has_video || de === 1;
    if (has_video && !known && unknown_ns < 0) unknown_ns = $realtime;
    has_begun = has_begun || has_video || known && (hsync || vsync);
    if (has_begun && (has_video || known))
      `VSERDES(check)(handle, word_of(rgb), {16'b0, 1'b1, 12'b0, de, vsync, hsync}, $realtime);
  end

  final
    if (`VSERDES(checker_finish)(handle, $sformatf("%m"), $realtime, unknown_ns) != 0)
      $fatal(1, "a check failed");
endmodule
