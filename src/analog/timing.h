/* When the slicer samples, against the bits: the transmitter's jitter and the loop's own wander. */
#ifndef VS_ANALOG_TIMING_H
#define VS_ANALOG_TIMING_H

#include "analog/chain.h"
#include "analog/loop.h"
#include "analog/pulse.h"

enum {
    VS_TICKS_PER_PHASE = 8,
    VS_TICKS = VS_PHASES * VS_TICKS_PER_PHASE, /* in a bit */
    VS_TIMING_OFFSETS = 2 * VS_TICKS + 1,
    VS_TIMING_PHASES = 2 * VS_PHASES, /* either way. An instant further off counts as this far */
};

/* An instant is the centre, one of the offsets, either side's deterministic jitter, and random
 * jitter. The last two are kept exact: at a low rate they are smaller than a tick. */
typedef struct vs_sampling {
    int centre; /* in ticks from the pulse's start */
    struct {
        double ui, chance;
    } offsets[VS_TIMING_OFFSETS]; /* of the loop and the added sine wave */
    int offset_count;
    double side_ui, sigma_ui;
    /* Most instants fall on a tick. This is how those two spread each tick of a sample over the
     * samples around it, up to `blur_reach` either way. */
    double blurs[VS_TICKS_PER_PHASE][2 * VS_TIMING_PHASES + 1];
    int blur_reach;
} vs_sampling;

void vs_sampling_find(vs_sampling *timing, const vs_circuit *circuit, const vs_pulse *pulse,
                      const vs_chain *chain);

/* The chance that each sample of the pulse is the nearest to an instant that is meant `late_ui`
 * after the centre. They start VS_TIMING_PHASES before the centre's own. */
void vs_sampling_weigh(const vs_sampling *timing, double late_ui,
                       double chances[2 * VS_TIMING_PHASES + 1]);

/* The sample of the pulse that is nearest to an instant. */
static inline int vs_phase_of(int ticks)
{
    return (ticks + VS_TICKS_PER_PHASE / 2) / VS_TICKS_PER_PHASE;
}

/* How much later the centre is than its sample. */
static inline double vs_sampling_rest_ui(const vs_sampling *timing)
{
    return (double)(timing->centre - vs_phase_of(timing->centre) * VS_TICKS_PER_PHASE) / VS_TICKS;
}

#endif
