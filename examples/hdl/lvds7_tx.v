// A synthesizable 7:1 LVDS transmitter: 24 bits on four lanes, in the VESA mapping.
module lvds7_tx (
    input pclk,
    input bit_clk,  // seven times pclk, from the same PLL
    input de,
    input hsync,
    input vsync,
    input [23:0] rgb,
    output clk,
    output [3:0] d
);
  // In the pixel clock's domain: the pixel, and a bit that changes with each one.
  reg [7:0] r = 0, g = 0, b = 0;
  reg enable = 0, hs = 0, vs = 0, turn = 0;
  always @(posedge pclk) begin
    {r, g, b} <= rgb;
    enable <= de;
    {hs, vs} <= {hsync, vsync};
    turn <= !turn;
  end

  // In the bit clock's domain: each word is loaded while it is steady, and leaves top bit first.
  reg [1:0] turns = 0;
  reg [6:0] clock = 0, lane0 = 0, lane1 = 0, lane2 = 0, lane3 = 0;
  always @(posedge bit_clk) begin
    turns <= {turns[0], turn};
    if (turns[1] != turns[0]) begin
      clock <= 7'b1100011;
      lane0 <= {g[0], r[5:0]};
      lane1 <= {b[1:0], g[5:1]};
      lane2 <= {enable, vs, hs, b[5:2]};
      lane3 <= {1'b0, b[7:6], g[7:6], r[7:6]};
    end else begin
      clock <= clock << 1;
      lane0 <= lane0 << 1;
      lane1 <= lane1 << 1;
      lane2 <= lane2 << 1;
      lane3 <= lane3 << 1;
    end
  end

  assign clk = clock[6];
  assign d   = {lane3[6], lane2[6], lane1[6], lane0[6]};
endmodule
