module lvds7_tx_tb;
  wire pclk, bit_clk, de, hsync, vsync, clk;
  wire [23:0] rgb;
  wire [3:0] d;
  vserdes_source #(.PICTURE("card"), .MODE("160x120")) source (.*);
  lvds7_tx dut (.*);
  vserdes_lvds7_checker #(.PICTURE("card"), .PART("vesa-24")) check (.*);
endmodule
