/* The spectrum of one bit at the receiver's pins. A sweep or a search changes the length of a line
 * and little else, so each tone is held in a form that is good for any length of the longest. */
#ifndef VS_ANALOG_TONES_H
#define VS_ANALOG_TONES_H

#include "analog/circuit.h"

/* All that the tones depend on. */
typedef struct vs_tones_key {
    double bit_rate_bps, sigma_ui, source_ohm, load_ohm, backward;
    vs_channel channel;
} vs_tones_key;

/* With the line's gain g = exp(-propagation length), a tone is through g / (1 - echo g^2). */
typedef struct vs_tones {
    vs_tones_key key;
    double complex *propagation, *through, *echo;
    int room, count;
    const struct vs_tones *coarser; /* may hold every other tone already */
} vs_tones;

/* False if memory ran out. Either way they are to be freed. */
bool vs_tones_new(vs_tones *tones, int room);
void vs_tones_free(vs_tones *tones);

/* Writes the first `tones->count` bins, as real and imaginary parts, for one bit in each `period`.
 * The rest are as good as zero. */
void vs_tones_fill(vs_tones *tones, const vs_circuit *circuit, int period, float *bins);

/* Volts at the termination for each volt that the driver would put into 100 ohm. */
double vs_gain_at_dc(const vs_circuit *circuit);

#endif
