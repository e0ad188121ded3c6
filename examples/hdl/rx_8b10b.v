// A synthesizable 8b/10b receiver: it aligns on commas, decodes, and tells code errors from
// disparity errors. It decodes by asking which symbol would have been sent as the word that came.
module rx_8b10b (
    input bit_clk,
    input serial,
    output reg valid = 0,  // for one bit_clk with each symbol
    output reg k = 0,
    output reg [7:0] data = 0,
    output reg code_error = 0,
    output reg disparity_error = 0
);
  // Each block is written with its first bit on the left, as sent when the disparity is negative.
  localparam [32*6-1:0] SIXES = {
    6'b100111, 6'b011101, 6'b101101, 6'b110001, 6'b110101, 6'b101001, 6'b011001, 6'b111000,
    6'b111001, 6'b100101, 6'b010101, 6'b110100, 6'b001101, 6'b101100, 6'b011100, 6'b010111,
    6'b011011, 6'b100011, 6'b010011, 6'b110010, 6'b001011, 6'b101010, 6'b011010, 6'b111010,
    6'b110011, 6'b100110, 6'b010110, 6'b110110, 6'b001110, 6'b101110, 6'b011110, 6'b101011
  };
  localparam [8*4-1:0] FOURS = {
    4'b1011, 4'b1001, 4'b0101, 4'b1100, 4'b1101, 4'b1010, 4'b0110, 4'b1110
  };
  localparam [5:0] K28 = 6'b001111;
  localparam [3:0] ALTERNATE_7 = 4'b0111;

  function automatic [2:0] ones(input [5:0] b);
    ones = {2'b0, b[0]} + {2'b0, b[1]} + {2'b0, b[2]} + {2'b0, b[3]} + {2'b0, b[4]} + {2'b0, b[5]};
  endfunction

  // The running disparity after a block, which need not be a good one.
  function automatic after_six(input [5:0] six, input positive);
    after_six = ones(six) > 3 || six == 6'b000111 || ones(six) == 3 && six != 6'b111000 && positive;
  endfunction

  function automatic after_four(input [3:0] four, input positive);
    after_four = ones({2'b0, four}) > 2 || four == 4'b0011 ||
        ones({2'b0, four}) == 2 && four != 4'b1100 && positive;
  endfunction

  // A block that would leave the disparity positive goes inverted when it is positive already.
  function automatic [5:0] send_six(input [5:0] six, input positive);
    send_six = positive && (ones(six) != 3 || six == 6'b111000) ? ~six : six;
  endfunction

  function automatic [3:0] send_four(input [3:0] four, input positive);
    send_four = positive && (ones({2'b0, four}) != 2 || four == 4'b1100) ? ~four : four;
  endfunction

  // {found, k, byte} of the symbol that is sent as this word at this disparity.
  function automatic [9:0] look_up(input [5:0] six, input [3:0] four, input positive);
    reg [4:0] x;
    reg has_x, is_k28, middle, avoids_run;
    reg [3:0] sent;
    integer i;
    begin
      is_k28 = six == send_six(K28, positive);
      {has_x, x} = {is_k28, 5'd28};
      for (i = 0; i < 32; i = i + 1)
        if (six == send_six(SIXES[6*(31-i)+:6], positive)) {has_x, x} = {1'b1, i[4:0]};
      middle = after_six(six, positive);
      avoids_run = six[1:0] == {2{!middle}};

      look_up = 0;
      for (i = 0; i < 8; i = i + 1) begin
        sent = i == 7 && (avoids_run || is_k28) ? ALTERNATE_7 : FOURS[4*(7-i)+:4];
        sent = is_k28 && !middle ? ~send_four(sent, 1) : send_four(sent, middle);
        if (has_x && four == sent) look_up = {1'b1, is_k28, i[2:0], x};
      end
      if (has_x && (x == 23 || x == 27 || x == 29 || x == 30) &&
          four == send_four(ALTERNATE_7, middle))
        look_up = {2'b11, 3'd7, x};
    end
  endfunction

  reg [9:0] word = 0;  // the last ten bits, the earliest on the left
  reg [3:0] count = 0;
  reg aligned = 0, positive = 0;
  wire is_comma = word[9:3] == 7'b0011111 || word[9:3] == 7'b1100000;
  // Bit errors can look like commas, so it aligns only once. The first tells the disparity.
  wire is_due = aligned ? count == 9 : is_comma;
  wire was_positive = aligned ? positive : word[9];

  reg [9:0] right, wrong;
  always @(posedge bit_clk) begin
    word  <= {word[8:0], serial};
    count <= is_due ? 4'd0 : count + 4'd1;
    valid <= is_due;
    if (is_due) begin
      right = look_up(word[9:4], word[3:0], was_positive);
      wrong = right[9] ? 10'b0 : look_up(word[9:4], word[3:0], !was_positive);
      {k, data} <= right[8:0] | wrong[8:0];
      code_error <= !right[9] && !wrong[9];
      disparity_error <= wrong[9];
      positive <= after_four(word[3:0], after_six(word[9:4], was_positive));
      aligned <= 1;
    end
  end
endmodule
