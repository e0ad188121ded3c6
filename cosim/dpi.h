/* What the Verilog modules in hdl/ call: directly under DPI-C, and through vpi.c under Icarus.
 * hdl/vserdes.svh declares the same. A handle is a number from 1. What cannot be made ends the
 * simulation with one line and exit status 2, as it would end the command. */
#ifndef COSIM_DPI_H
#define COSIM_DPI_H

#include <vserdes/vserdes.h>

/* Chips. The module has `lanes` wires with `bits` in a word, which must be the part's. With
 * `locks_fast` the chip does not wait for its PLL. */
VSERDES_API int vserdes_dpi_chip_new(const char *part, int receives, const char *settings,
                                     int links, int lanes, int bits, int locks_fast);
VSERDES_API void vserdes_dpi_set(int chip, const char *pin, double value);
VSERDES_API int vserdes_dpi_get(int chip, const char *pin);

/* One pixel clock. True if a row of words came out, to be fetched lane by lane. */
VSERDES_API int vserdes_dpi_transmit(int chip, int data, int control);
VSERDES_API int vserdes_dpi_word(int chip, int lane);

/* A row is put lane by lane, and then received. Its pixel clocks wait for `next`.
 * `receive` returns what the chip drives in its next clock. */
VSERDES_API void vserdes_dpi_put(int chip, int lane, int word);
VSERDES_API int vserdes_dpi_receive(int chip);
VSERDES_API int vserdes_dpi_chip_next(int chip);

/* A word that a half-duplex transmitter sampled on its line. */
VSERDES_API void vserdes_dpi_hear(int chip, int word);

/* Takes the levels of SCL and SDA. Returns {SCL, SDA}, with 0 for one that the chip pulls low. */
VSERDES_API int vserdes_dpi_i2c(int chip, int scl, int sda);

/* The picture source. Of those made with `finishes`, the last to end gets true from `end`. */
VSERDES_API int vserdes_dpi_source_new(const char *part, const char *picture, const char *mode,
                                       int frames, const char *options, int lead_lines,
                                       int finishes);
VSERDES_API int vserdes_dpi_source_period_ps(int source);
VSERDES_API int vserdes_dpi_source_next(int source);
VSERDES_API int vserdes_dpi_source_end(int source);

/* The clock that a chip's or a source's `next` gave, if that returned true. */
VSERDES_API int vserdes_dpi_data(int handle);
VSERDES_API int vserdes_dpi_control(int handle);

/* Each checker's `finish` prints its result under `name`. A $fatal would silence the others, so
 * only the last to finish returns how many failed. */

/* Checkers of a parallel bus. `unknown_ns` is when x or z first came in the video, or negative. */
VSERDES_API int vserdes_dpi_checker_new(const char *part, const char *picture, const char *mode,
                                        int frames, const char *options);
VSERDES_API void vserdes_dpi_check(int checker, int data, int control, double time_ns);
VSERDES_API int vserdes_dpi_checker_finish(int checker, const char *name, double time_ns,
                                           double unknown_ns);

/* Checkers of the wires. `levels` is as %b prints {data lanes, clock lanes}. */
VSERDES_API int vserdes_dpi_probe_new(const char *part, const char *picture, const char *mode,
                                      int frames, const char *options, int links, int lanes);
VSERDES_API void vserdes_dpi_probe(int probe, const char *levels, double time_ns);
VSERDES_API int vserdes_dpi_probe_finish(int probe, const char *name, double time_ns);

/* 8b/10b. The running disparity comes back in bit 16. A symbol that does not exist gives word 0. */
VSERDES_API int vserdes_dpi_encode(int symbol, int positive);
VSERDES_API int vserdes_dpi_decode(int word, int positive);

#endif
