// A plain 8b/10b serial loop: three symbols a pixel, one bit a clock, with comma alignment. Both
// directions of the code are tables, which is the form that a simulator runs fastest.
module loop (
    input clk,  // the bit clock
    input [23:0] pixel,
    output taken,  // `pixel` is read at the next edge
    output reg [23:0] received,
    output reg valid
);
  // The sub-blocks for a negative disparity, with bit a on the left.
  localparam [191:0] SIX = {
    48'b100111_011101_101101_110001_110101_101001_011001_111000,
    48'b111001_100101_010101_110100_001101_101100_011100_010111,
    48'b011011_100011_010011_110010_001011_101010_011010_111010,
    48'b110011_100110_010110_110110_001110_101110_011110_101011
  };
  localparam [31:0] FOUR = 32'b1011_1001_0101_1100_1101_1010_0110_1110;
  localparam [9:0] K28_5 = 10'b0011111010;

  // The running disparity after the word, and the word.
  function automatic [10:0] code(input positive, input [7:0] value);
    reg [5:0] six;
    reg [3:0] four;
    reg [4:0] x;
    reg between, alternate;
    begin
      x = value[4:0];
      six = SIX[191-6*x-:6];
      between = positive ^ ($countones(six) != 3);
      if (positive && ($countones(six) != 3 || x == 7)) six = ~six;
      alternate = between ? x == 11 || x == 13 || x == 14 : x == 17 || x == 18 || x == 20;
      four = value[7:5] == 7 && alternate ? 4'b0111 : FOUR[31-4*value[7:5]-:4];
      if (between && ($countones(four) != 2 || value[7:5] == 3)) four = ~four;
      code = {between ^ ($countones(four) != 2), six, four};
    end
  endfunction

  reg [10:0] encode[0:511];
  reg [ 7:0] decode[0:1023];
  initial
    for (int i = 0; i < 512; i++) begin
      encode[i] = code(i[8], i[7:0]);
      decode[encode[i][9:0]] = i[7:0];
    end

  reg [3:0] tx_bit = 0;
  reg [1:0] tx_byte = 0;
  reg [15:0] rest = 0;
  reg [9:0] tx = K28_5;
  reg positive = 1;
  assign taken = tx_bit == 9 && tx_byte == 0;

  always @(posedge clk)
    if (tx_bit == 9) begin
      {positive, tx} <= encode[{positive, taken ? pixel[23:16] : rest[15:8]}];
      rest <= taken ? pixel[15:0] : rest << 8;
      tx_byte <= tx_byte == 2 ? 0 : tx_byte + 1;
      tx_bit <= 0;
    end else begin
      tx <= tx << 1;
      tx_bit <= tx_bit + 1;
    end

  reg [9:0] rx = 0;
  reg [3:0] rx_bit = 0;
  reg [1:0] rx_byte = 0;
  reg aligned = 0;

  always @(posedge clk) begin
    rx <= {rx[8:0], tx[9]};
    rx_bit <= rx_bit == 9 ? 0 : rx_bit + 1;
    valid <= 0;
    if (rx == K28_5 || rx == ~K28_5) begin
      aligned <= 1;
      rx_bit <= 0;
      rx_byte <= 0;
    end else if (aligned && rx_bit == 9) begin
      received <= {received[15:0], decode[rx]};
      rx_byte <= rx_byte == 2 ? 0 : rx_byte + 1;
      valid <= rx_byte == 2;
    end
  end
endmodule
