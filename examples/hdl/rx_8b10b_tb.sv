// Gives rx_8b10b and the model each of the 1,024 words at both disparities, and compares them.
`timescale 1ns / 1ps
module rx_8b10b_tb;
  // K28.5 in its two forms, with bit a in bit 0. Each sets the disparity, whatever it was.
  localparam [9:0] TO_POSITIVE = 10'b0101111100, TO_NEGATIVE = 10'b1010000011;

  reg bit_clk = 0, word_clk = 0, serial = 0;
  reg [9:0] word = 0;
  wire valid;
  wire [10:0] got, model;

  rx_8b10b dut (
      .bit_clk, .serial, .valid,
      .data(got[7:0]), .k(got[8]), .code_error(got[9]), .disparity_error(got[10]));
  vserdes_8b10b_decoder reference (
      .clk(word_clk), .reset(1'b0), .word,
      .data(model[7:0]), .k(model[8]), .code_error(model[9]), .disparity_error(model[10]));

  // The receiver's symbol comes out in the first bit of the next word, before the model moves on.
  int compared = 0;
  always @(negedge bit_clk)
    if (valid) begin
      if (got !== model) $fatal(1, "symbol %0d is %h, and should be %h", compared, got, model);
      compared++;
    end

  task send(input [9:0] sent);
    word = sent;
    for (int i = 0; i < 10; i++) begin
      serial = sent[i];
      #1 bit_clk = 1;
      #1 bit_clk = 0;
      word_clk = i == 5;
    end
  endtask

  initial begin
    for (int each = 0; each < 2048; each++) begin
      send(each < 1024 ? TO_POSITIVE : TO_NEGATIVE);
      send(each[9:0]);
    end
    send(TO_POSITIVE);
    if (compared != 4096) $fatal(1, "only %0d of 4096 symbols came out", compared);
    $display("PASS  %0d symbols are as the model has them", compared);
    $finish;
  end
endmodule
