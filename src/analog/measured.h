/* A piece of a pair that is known only at some frequencies, as from a network analyser. */
#ifndef VS_ANALOG_MEASURED_H
#define VS_ANALOG_MEASURED_H

#include "analog/twoport.h"

#include <stddef.h>

typedef struct vs_point {
    double frequency_hz;
    vs_twoport value;
    double phase; /* of s21 in radians, counting every turn since DC */
} vs_point;

typedef struct vs_measured_pair {
    vs_point *points; /* by rising frequency, with at least two above DC */
    size_t count;
    double delay_s;
} vs_measured_pair;

/* Finds the delay, and by it each point's `phase`. Steps may be uneven, and so coarse that the
 * phase turns more than once between points. A pair whose legs cross is put straight. */
void vs_measured_unwrap(vs_measured_pair *pair);

/* Magnitude and phase are interpolated apart. Below the first point the loss follows the root of
 * the frequency down to DC, and above the last it grows in step with the frequency. */
vs_twoport vs_measured_at(const vs_measured_pair *pair, double frequency_hz);

#endif
