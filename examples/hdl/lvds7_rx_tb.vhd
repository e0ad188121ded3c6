-- Plays the vectors of `vserdes send --wire stimulus.hex` into lvds7_rx, and holds its outputs
-- against stimulus.expected.hex. The two are lined up at the first pixel, as latencies differ.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

entity lvds7_rx_tb is
end entity;

architecture bench of lvds7_rx_tb is
  signal bit_clk, clk, valid, de, hsync, vsync : std_logic := '0';
  signal d : std_logic_vector(3 downto 0);
  signal rgb : std_logic_vector(23 downto 0);
  signal compared : natural := 0;

  -- The next line that is no comment. `found` is false at the end of the file.
  procedure read_vector(file vectors : text; value : out std_logic_vector; found : out boolean) is
    variable row : line;
  begin
    found := false;
    while not found and not endfile(vectors) loop
      readline(vectors, row);
      hread(row, value, found);
    end loop;
  end procedure;
begin
  dut : entity work.lvds7_rx port map (bit_clk, clk, d, valid, de, hsync, vsync, rgb);

  play : process
    file vectors : text open read_mode is "stimulus.hex";
    variable wires : std_logic_vector(35 downto 0);  -- seven bits each of clk, d0, d1, d2 and d3
    variable found : boolean;
  begin
    loop
      read_vector(vectors, wires, found);
      exit when not found;
      for slot in 0 to 6 loop
        clk <= wires(slot);
        d <= wires(28 + slot) & wires(21 + slot) & wires(14 + slot) & wires(7 + slot);
        bit_clk <= '0', '1' after 1 ns;
        wait for 2 ns;
      end loop;
    end loop;
    assert compared > 0 report "no pixel came out" severity failure;
    report "PASS  " & to_string(compared) & " clocks are as expected";
    wait;
  end process;

  check : process
    file vectors : text open read_mode is "stimulus.expected.hex";
    variable expected : std_logic_vector(47 downto 0) := (others => '0');
    variable found : boolean := true;
  begin
    while found and expected(34) = '0' loop
      read_vector(vectors, expected, found);
    end loop;
    wait until rising_edge(bit_clk) and valid = '1' and de = '1';
    while found loop
      assert de & vsync & hsync & rgb = expected(34 downto 32) & expected(23 downto 0)
        report "clock " & to_string(compared) & " has DE, VS, HS " & to_string(de & vsync & hsync) &
          " and RGB " & to_hstring(rgb) & ", and should be " & to_hstring(expected)
        severity failure;
      compared <= compared + 1;
      read_vector(vectors, expected, found);
      wait until rising_edge(bit_clk) and valid = '1';
    end loop;
    wait;
  end process;
end architecture;
