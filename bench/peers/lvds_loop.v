// A plain 7:1 serializer and deserializer of vesa-24, back to back, as a testbench would have them:
// shift registers on the bit clock, and a receiver that finds the word from the clock lane.
module loop (
    input clk,  // the bit clock
    input [23:0] pixel,
    output taken,  // `pixel` is read at the next edge
    output reg [23:0] received,
    output reg valid
);
  wire [7:0] r = pixel[23:16], g = pixel[15:8], b = pixel[7:0];
  reg [2:0] slot = 0;
  reg [6:0] tx_clock = 0, tx0 = 0, tx1 = 0, tx2 = 0, tx3 = 0;
  reg [6:0] rx_clock = 0, rx0 = 0, rx1 = 0, rx2 = 0, rx3 = 0;
  assign taken = slot == 6;

  always @(posedge clk) begin
    slot <= taken ? 0 : slot + 1;
    tx_clock <= taken ? 7'b1100011 : tx_clock << 1;
    tx0 <= taken ? {g[0], r[5:0]} : tx0 << 1;
    tx1 <= taken ? {b[1:0], g[5:1]} : tx1 << 1;
    tx2 <= taken ? {3'b100, b[5:2]} : tx2 << 1;
    tx3 <= taken ? {1'b0, b[7:6], g[7:6], r[7:6]} : tx3 << 1;
  end

  always @(posedge clk) begin
    rx_clock <= {rx_clock[5:0], tx_clock[6]};
    rx0 <= {rx0[5:0], tx0[6]};
    rx1 <= {rx1[5:0], tx1[6]};
    rx2 <= {rx2[5:0], tx2[6]};
    rx3 <= {rx3[5:0], tx3[6]};
    valid <= rx_clock == 7'b1100011 && rx2[6];
    received <= {rx3[1:0], rx0[5:0], rx3[3:2], rx1[4:0], rx0[6], rx3[5:4], rx2[3:0], rx1[6:5]};
  end
endmodule
