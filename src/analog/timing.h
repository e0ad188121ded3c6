/* When the slicer samples, against the bits: the transmitter's jitter and the loop's own wander. */
#ifndef VS_ANALOG_TIMING_H
#define VS_ANALOG_TIMING_H

#include "analog/chain.h"
#include "analog/pulse.h"

enum {
    VS_TICKS_PER_PHASE = 8,
    VS_TICKS = VS_PHASES * VS_TICKS_PER_PHASE, /* in a bit */
    VS_MOST_TICKS = VS_TICKS,                  /* of jitter either way. More counts as this much */
};

typedef struct vs_timing {
    int centre;                            /* the mean instant, in ticks from the pulse's start */
    double chances[2 * VS_MOST_TICKS + 1]; /* of each offset from it, from -VS_MOST_TICKS */
} vs_timing;

void vs_timing_find(vs_timing *timing, const vs_circuit *circuit, const vs_pulse *pulse,
                    const vs_chain *chain);

/* The sample of the pulse that is nearest to an instant. */
static inline int vs_phase_of(int ticks)
{
    return (ticks + VS_TICKS_PER_PHASE / 2) / VS_TICKS_PER_PHASE;
}

/* False if the reference is further off than the loop can follow. */
bool vs_timing_locks(const vs_circuit *circuit);

#endif
