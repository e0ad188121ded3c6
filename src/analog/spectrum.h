/* The spectrum of a square wave whose edges are moved to spread its lines. */
#ifndef VS_ANALOG_SPECTRUM_H
#define VS_ANALOG_SPECTRUM_H

#include "base/error.h"

#include <stdint.h>

enum { VS_HARMONICS = 7, VS_SPECTRUM_POINTS = 480 };

typedef struct vs_square_wave {
    double frequency_hz, duty;
    double swing_v, rise_s;
    /* Edges move by up to this fraction of a period either way: slowly to and fro, or each cycle's
     * at random. */
    double sweep, scatter;
} vs_square_wave;

/* Levels are rms, in decibels above a microvolt, through a filter of 1/4096 of the frequency. */
typedef struct vs_spectrum {
    double frequency_hz[VS_SPECTRUM_POINTS], level_dbuv[VS_SPECTRUM_POINTS]; /* peak held */
    double harmonic_dbuv[VS_HARMONICS]; /* the highest line around each, from the first */
} vs_spectrum;

bool vs_spectrum_of(vs_spectrum *spectrum, const vs_square_wave *wave, uint64_t seed,
                    vs_error *err);

/* The `sweep` that takes this much off the fundamental's own line. */
double vs_sweep_for(double reduction_db);

#endif
