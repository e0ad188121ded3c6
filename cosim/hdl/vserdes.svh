// Included inside each module. `VSERDES(name) is the function vserdes_dpi_name of cosim/dpi.h.

`ifdef __ICARUS__
`define VSERDES(name) $vserdes_``name
`else
`define VSERDES(name) vserdes_dpi_``name

import "DPI-C" function int vserdes_dpi_chip_new(string part, int receives, string settings,
                                                 int links, int lanes, int bits, int locks_fast);
import "DPI-C" function void vserdes_dpi_set(int chip, string pin, real value);
import "DPI-C" function int vserdes_dpi_get(int chip, string pin);
import "DPI-C" function int vserdes_dpi_transmit(int chip, int data, int control);
import "DPI-C" function int vserdes_dpi_word(int chip, int lane);
import "DPI-C" function void vserdes_dpi_put(int chip, int lane, int word);
import "DPI-C" function int vserdes_dpi_receive(int chip);
import "DPI-C" function int vserdes_dpi_chip_next(int chip);
import "DPI-C" function void vserdes_dpi_hear(int chip, int word);
import "DPI-C" function int vserdes_dpi_i2c(int chip, int scl, int sda);
import "DPI-C" function int vserdes_dpi_source_new(string part, string picture, string mode,
                                                   int frames, string options, int lead_lines,
                                                   int finishes);
import "DPI-C" function int vserdes_dpi_source_period_ps(int source);
import "DPI-C" function int vserdes_dpi_source_next(int source);
import "DPI-C" function int vserdes_dpi_source_end(int source);
import "DPI-C" function int vserdes_dpi_data(int handle);
import "DPI-C" function int vserdes_dpi_control(int handle);
import "DPI-C" function int vserdes_dpi_checker_new(string part, string picture, string mode,
                                                    int frames, string options);
import "DPI-C" function void vserdes_dpi_check(int handle, int data, int control, real time_ns);
import "DPI-C" function int vserdes_dpi_checker_finish(int handle, string name, real time_ns,
                                                       real unknown_ns);
import "DPI-C" function int vserdes_dpi_probe_new(string part, string picture, string mode,
                                                  int frames, string options, int links, int lanes);
import "DPI-C" function void vserdes_dpi_probe(int probe, string levels, real time_ns);
import "DPI-C" function int vserdes_dpi_probe_finish(int probe, string name, real time_ns);
import "DPI-C" function int vserdes_dpi_encode(int symbol, int positive);
import "DPI-C" function int vserdes_dpi_decode(int word, int positive);
`endif
