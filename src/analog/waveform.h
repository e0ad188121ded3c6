/* The whole waveform of a stream of bits, for pictures and for files of samples. */
#ifndef VS_ANALOG_WAVEFORM_H
#define VS_ANALOG_WAVEFORM_H

#include "analog/pulse.h"

enum {
    VS_WAVEFORM_TAPS = 128,
    VS_WAVEFORM_LAG = 2, /* the bit in view is this many before the last that was sent */
};

/* A pulse, laid out for sampling. Each bit's period has `middle` at its centre. */
typedef struct vs_waveform_shape {
    float taps[VS_PHASES][VS_WAVEFORM_TAPS]; /* the latest bit first */
} vs_waveform_shape;

void vs_waveform_shape_init(vs_waveform_shape *shape, const vs_pulse *pulse, int middle);

/* The bits that were sent. Start from {0}, an idle line. */
typedef struct vs_waveform {
    float levels[2 * VS_WAVEFORM_TAPS]; /* a ring, held twice so that it can be read straight */
    unsigned latest;
} vs_waveform;

/* +1, -1, or 0 for a line that nothing drives. */
void vs_waveform_send(vs_waveform *waveform, int level);

/* Volts in the bit in view, at a phase from 0 to VS_PHASES - 1. */
float vs_waveform_at(const vs_waveform *waveform, const vs_waveform_shape *shape, unsigned phase);

#endif
