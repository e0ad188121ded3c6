// A controller beside the serializer writes to a device beside the deserializer and reads from it,
// through SCL and SDA at both ends.
`timescale 1ns / 1ps

// Acknowledges address 0x50 and each byte, and is read as the last byte plus 1, plus 2 and so on.
module counting_device (inout scl, inout sda);
  reg [7:0] shift = 0, held = 0;
  reg pulls = 0, has_address = 0, is_chosen = 0, reads = 0, was_scl = 1, was_sda = 1;
  int rises = 0;
  assign sda = pulls ? 1'b0 : 1'bz;
  always #500 begin
    if (scl && was_scl && sda != was_sda) {rises, has_address, is_chosen, reads} = 0;
    if (scl && !was_scl) {shift, rises} = {shift[6:0], sda, rises + 32'd1};
    if (!scl && was_scl) begin
      pulls = 0;
      if (rises == 8 && !reads) begin
        if (has_address) held = shift;
        else {is_chosen, reads} = {shift[7:1] == 7'h50, shift[0]};
        {has_address, pulls} = {1'b1, is_chosen};
      end else if (rises == 9) begin
        {rises, is_chosen} = {32'd0, is_chosen && !shift[0]};
        if (reads) held = held + 1;
      end
      if (reads && is_chosen && rises < 8) pulls = !held[7-rises];
    end
    {was_scl, was_sda} = {scl, sda};
  end
endmodule

module isl_i2c_tb;
  localparam SETTINGS = "clock=6MHz";
  wire pclk, de, hsync, vsync, serial, scl, sda, far_scl, far_sda;
  pullup (scl), (sda), (far_scl), (far_sda);
  reg reference = 0;
  always #83.4 reference = !reference;  // 800 ppm slow
  vserdes_source #(.MODE("6 64 72 80 96 2 3 4 5"), .PICTURE("sent.ppm"), .BITS(1), .FINISH(0),
                   .FRAMES(100)) source (.bit_clk(), .rgb(), .*);
  vserdes_isl_tx #(.PART("isl76322"), .PINS(16), .SETTINGS(SETTINGS)) tx (
      pclk, 8'h12, 8'h00, 8'h34, de, hsync, vsync, 1'b0, 1'b0, 1'b1, 1'b0, 4'd0, scl, sda, , serial);
  vserdes_isl_rx #(.PART("isl76322"), .PINS(16), .SETTINGS(SETTINGS)) rx (
      serial, reference, 1'b0, 1'b0, 1'b1, 1'b1, 4'd1, far_scl, far_sda, , , , , , , , );
  counting_device device (far_scl, far_sda);

  reg scl_out = 1, sda_out = 1;
  reg [8:0] heard = 0;
  assign scl = scl_out ? 1'bz : 1'b0;
  assign sda = sda_out ? 1'bz : 1'b0;

  // One period of SCL. SDA changing while it is high is a start or a stop.
  task period(input first, input second);
    scl_out = 0;
    #600 sda_out = first;
    #700 scl_out = 1;
    do #600; while (!scl);
    heard   = {heard[7:0], sda};
    sda_out = second;
    #600;
  endtask

  task exchange(input [8:0] sent, input [8:0] due);
    for (int at = 8; at >= 0; at--) period(sent[at], sent[at]);
    if (heard != due) $fatal(1, "%b should be %b", heard, due);
  endtask

  task write(input [7:0] value, input is_refused);
    exchange({value, 1'b1}, {value, is_refused});
  endtask

  initial begin
    #1000 period(1, 0);
    write({7'h3C, 1'b1}, 0);  // the serializer's own ID
    exchange(9'h1FF, {8'd16, 1'b1});
    period(1, 0);
    write({7'h50, 1'b0}, 0);
    write(8'hA5, 0);
    period(1, 0);
    write({7'h50, 1'b1}, 0);
    exchange(9'h1FE, {8'hA6, 1'b0});
    exchange(9'h1FF, {8'hA7, 1'b1});
    period(0, 1);
    period(1, 0);
    write({7'h51, 1'b0}, 1);
    $display("%m: PASS");
    $finish;
  end
  always @(posedge source.done) $fatal(1, "SCL is still held");
endmodule
