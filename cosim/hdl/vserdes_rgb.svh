// Included inside each module that has a WIDTH. Its rgb is {R, G, B}, and the model's data word is
// that of vserdes/chip.h.

initial
  if (WIDTH != 16 && WIDTH != 18 && WIDTH != 24 && WIDTH != 30)
    $fatal(1, "WIDTH must be 16, 18, 24 or 30");

function automatic [31:0] word_of(input [WIDTH-1:0] colours);
  reg [29:0] c;
  c = 30'(colours);
  case (WIDTH)
    16: word_of = {8'b0, c[15:11], 3'b0, c[10:5], 2'b0, c[4:0], 3'b0};
    18: word_of = {8'b0, c[17:12], 2'b0, c[11:6], 2'b0, c[5:0], 2'b0};
    30: word_of = {2'b0, c[21:20], c[11:10], c[1:0], c[29:22], c[19:12], c[9:2]};
    default: word_of = {2'b0, c};
  endcase
endfunction

function automatic [WIDTH-1:0] rgb_of(input [31:0] w);
  case (WIDTH)
    16: rgb_of = WIDTH'({w[23:19], w[15:10], w[7:3]});
    18: rgb_of = WIDTH'({w[23:18], w[15:10], w[7:2]});
    30: rgb_of = WIDTH'({w[23:16], w[29:28], w[15:8], w[27:26], w[7:0], w[25:24]});
    default: rgb_of = WIDTH'(w);
  endcase
endfunction
