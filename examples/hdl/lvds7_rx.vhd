-- A synthesizable 7:1 LVDS receiver: 24 bits on four lanes, in the VESA mapping.
library ieee;
use ieee.std_logic_1164.all;

entity lvds7_rx is
  port (
    bit_clk, clk : in std_logic;
    d : in std_logic_vector(3 downto 0);
    valid : out std_logic := '0';  -- for one bit_clk with each pixel clock
    de, hsync, vsync : out std_logic;
    rgb : out std_logic_vector(23 downto 0));
end entity;

architecture rtl of lvds7_rx is
  subtype word is std_logic_vector(6 downto 0);  -- the earliest bit on the left
  type words is array (d'range) of word;
  signal clock : word := (others => '0');
  signal lane : words;
begin
  process (bit_clk)
  begin
    if rising_edge(bit_clk) then
      clock <= clock(5 downto 0) & clk;
      for i in d'range loop
        lane(i) <= lane(i)(5 downto 0) & d(i);
      end loop;

      valid <= '0';
      if clock = "1100011" then
        valid <= '1';
        (de, vsync, hsync) <= lane(2)(6 downto 4);
        rgb(23 downto 16) <= lane(3)(1 downto 0) & lane(0)(5 downto 0);
        rgb(15 downto 8) <= lane(3)(3 downto 2) & lane(1)(4 downto 0) & lane(0)(6);
        rgb(7 downto 0) <= lane(3)(5 downto 4) & lane(2)(3 downto 0) & lane(1)(6 downto 5);
      end if;
    end if;
  end process;
end architecture;
