/* Intersymbol interference: how the level of a one is spread by the bits around it. The spread is
 * carried through the line code's chain a bit at a time, so it holds the rarest patterns too. */
#ifndef VS_ANALOG_ISI_H
#define VS_ANALOG_ISI_H

#include "analog/chain.h"
#include "analog/pulse.h"
#include "base/arena.h"

enum { VS_MOST_SPAN = 384 };

/* A histogram, to be blurred by Gaussian noise. */
typedef struct vs_spread {
    const float *chances;
    int count;
    double lowest_v, step_v, noise_v;
} vs_spread;

/* Room to work in, for any number of spreads of one chain and one pulse, which must outlive it.
 * Below, `at` is a sample of the pulse within VS_LEAD_BITS of its peak. */
typedef struct vs_trellis vs_trellis;
vs_trellis *vs_trellis_new(const vs_chain *chain, const vs_pulse *pulse, double noise_v,
                           vs_cpu cpu);
void vs_trellis_free(vs_trellis *trellis);

/* How many earlier bits must be taken one by one. Older ones add little beside the noise. */
int vs_isi_span(const vs_trellis *trellis, int at);

/* The spread at `at`, kept in the arena. It is empty if that fails. */
vs_spread vs_isi_spread(vs_trellis *trellis, int at, vs_arena *arena);

/* One that has a single bin at the lowest level that any bits could give. It takes a small part of
 * the time, and the chance below any level is no less than the true spread's. */
vs_spread vs_isi_bound(const vs_trellis *trellis, int at);

/* The chance that a one is below `level_v`. */
double vs_spread_below(const vs_spread *spread, double level_v);

#endif
