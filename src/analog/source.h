/* A line code's bit statistics, as a Markov chain that is learned from the code itself.
 *
 * A state is the last few bits and the running sum of all bits as +1 and -1. So the chain knows
 * that 8b/10b has no run of six and never strays from balance, which decides what a cable's long
 * tail and a coupling capacitor can do to it. */
#ifndef VS_ANALOG_SOURCE_H
#define VS_ANALOG_SOURCE_H

#include "analog/pattern.h"
#include "base/error.h"

enum { VS_SOURCE_STATES = 256, VS_SAMPLE_BITS = 4096 };

typedef struct vs_source_state {
    float share;     /* of the time that is spent here */
    float chance[2]; /* that the next bit is 0, and 1 */
    uint8_t next[2];
    int16_t sum;
} vs_source_state;

typedef struct vs_source {
    vs_source_state states[VS_SOURCE_STATES];
    int count;
    bool balanced;
    int sum_max;         /* of a balanced code, either way */
    double sum_variance; /* of the running sum */
    double sum_power;    /* the running sum's spectral density at DC */
    double edges_per_bit;
    uint8_t sample[VS_SAMPLE_BITS / 8 + VS_WIRE_SLACK]; /* some of the code's real bits */
} vs_source;

bool vs_source_learn(vs_source *source, vs_line_code code, vs_error *err);

#endif
