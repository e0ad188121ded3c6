#include "analog/isi.h"

#include "analog/gauss.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAST_SPAN = 8,
    PRECURSORS = 3,
    STEPS = 1024, /* in the sum of all interference, unless the noise allows fewer */
    /* Rounding adds up to half a step for each tap and each unit of the running sum. */
    MIDDLE = STEPS + VS_MOST_SPAN / 2 + VS_MOST_SUM + 1,
    BINS = 2 * MIDDLE + 1,
    NOISE_SIGMAS = 11,
};

/* Chances below this are dropped, long before floats lose their precision and their speed. */
#define NEGLIGIBLE 1e-25F

/* What the bits from some age on add to a sample. For a balanced code, summing by parts turns that
 * into the first tap times the running sum, which the chain knows, and a rest that depends only on
 * how the taps change. */
typedef struct old_bits {
    double squares, changes, squared_changes;
} old_bits;

static void add_old_bit(old_bits *old, const vs_pulse *pulse, int at, int age)
{
    const double tap = vs_pulse_tap(pulse, at, age),
                 change = tap - vs_pulse_tap(pulse, at, age + 1);
    old->squares += tap * tap;
    old->changes += fabs(change);
    old->squared_changes += change * change;
}

static double variance_of(const old_bits *old, const vs_chain *chain)
{
    if (!chain->balanced)
        return old->squares;
    return fmin(old->squared_changes * fmax(chain->sum_power, chain->sum_variance),
                old->changes * old->changes * chain->sum_variance);
}

static int find_span(const vs_pulse *pulse, int at, const vs_chain *chain, double noise_v,
                     double *rest_variance)
{
    const double tail_v = chain->balanced ? 0 : vs_pulse_tail_v(pulse);
    old_bits old = {.squares = tail_v * tail_v / (2 * pulse->tail_ui)};
    int span = pulse->bits - at / VS_PHASES - 2;
    for (; span > LEAST_SPAN; span--) {
        old_bits more = old;
        add_old_bit(&more, pulse, at, span - 1);
        if (span <= VS_MOST_SPAN && variance_of(&more, chain) > noise_v * noise_v / 10)
            break;
        old = more;
    }
    *rest_variance = variance_of(&old, chain);
    return span;
}

int vs_isi_span(const vs_pulse *pulse, int at, const vs_chain *chain, double noise_v)
{
    double rest_variance;
    return find_span(pulse, at, chain, noise_v, &rest_variance);
}

/* The chance of being in one state with each sum of interference so far. */
typedef struct histogram {
    int from, to; /* only these bins mean anything */
    float bins[BINS];
} histogram;

struct vs_trellis {
    const vs_chain *chain;
    histogram *now, *next;
    histogram room[];
};

vs_trellis *vs_trellis_new(const vs_chain *chain)
{
    vs_trellis *trellis = malloc(sizeof *trellis + 2 * (size_t)chain->count * sizeof(histogram));
    if (trellis)
        *trellis = (vs_trellis){chain, trellis->room, trellis->room + chain->count};
    return trellis;
}

void vs_trellis_free(vs_trellis *trellis)
{
    free(trellis);
}

static void clear_bins(histogram *h, int from, int to)
{
    if (from < to)
        memset(h->bins + from, 0, (size_t)(to - from) * sizeof(float));
}

static void add_shifted(histogram *restrict sum, const histogram *restrict part, int shift,
                        float chance)
{
    if (chance == 0 || part->from == part->to)
        return;
    const int from = part->from + shift, to = part->to + shift;
    if (sum->from == sum->to)
        sum->from = sum->to = from;
    clear_bins(sum, from, sum->from);
    clear_bins(sum, sum->to, to);
    sum->from = VS_MIN(sum->from, from);
    sum->to = VS_MAX(sum->to, to);
    for (int i = from; i < to; i++)
        sum->bins[i] += chance * part->bins[i - shift];
}

static void trim(histogram *h)
{
    while (h->from < h->to && h->bins[h->from] < NEGLIGIBLE)
        h->from++;
    while (h->from < h->to && h->bins[h->to - 1] < NEGLIGIBLE)
        h->to--;
}

/* Sends one more bit, which adds or takes away `shift` steps. */
static void advance(vs_trellis *trellis, int shift, bool is_the_one)
{
    const vs_chain *chain = trellis->chain;
    histogram *now = trellis->now, *next = trellis->next;
    for (int i = 0; i < chain->count; i++)
        next[i].from = next[i].to = MIDDLE;
    for (int i = 0; i < chain->count; i++) {
        const vs_chain_state *state = &chain->states[i];
        if (!is_the_one)
            add_shifted(&next[state->next[0]], &now[i], -shift, state->chance[0]);
        add_shifted(&next[state->next[1]], &now[i], shift, state->chance[1]);
    }
    for (int i = 0; i < chain->count; i++)
        trim(&next[i]);
    trellis->now = next;
    trellis->next = now;
}

static void start(vs_trellis *trellis, double steps_per_sum)
{
    for (int i = 0; i < trellis->chain->count; i++) {
        const vs_chain_state *state = &trellis->chain->states[i];
        histogram *h = &trellis->now[i];
        h->from = MIDDLE + (int)lround(steps_per_sum * state->sum);
        h->to = h->from + 1;
        h->bins[h->from] = state->share;
    }
}

/* Adds up the states. */
static void finish(vs_trellis *trellis, vs_spread *spread, vs_arena *arena)
{
    histogram *all = trellis->next;
    all->from = all->to = MIDDLE;
    for (int i = 0; i < trellis->chain->count; i++)
        add_shifted(all, &trellis->now[i], 0, 1);
    double total = 0;
    for (int i = all->from; i < all->to; i++)
        total += all->bins[i];

    float *chances = VS_NEW(arena, float, (size_t)(all->to - all->from));
    if (!chances)
        return;
    for (int i = all->from; i < all->to; i++)
        chances[i - all->from] = (float)(all->bins[i] / total);
    spread->chances = chances;
    spread->count = all->to - all->from;
    spread->lowest_v += (all->from - MIDDLE) * spread->step_v;
}

vs_spread vs_isi_spread(vs_trellis *trellis, const vs_pulse *pulse, int at, double noise_v,
                        vs_arena *arena)
{
    double rest_variance;
    const int span = find_span(pulse, at, trellis->chain, noise_v, &rest_variance);
    const double oldest_v = vs_pulse_tap(pulse, at, span);
    double all_v = fabs(oldest_v) * trellis->chain->sum_max;
    for (int age = -PRECURSORS; age < span; age++)
        all_v += age ? fabsf(vs_pulse_tap(pulse, at, age)) : 0;

    vs_spread spread = {
        .lowest_v = vs_pulse_at(pulse, at),
        .step_v = fmax(all_v / STEPS, noise_v / 8),
        .noise_v = sqrt(noise_v * noise_v + rest_variance),
    };
    start(trellis, oldest_v / spread.step_v);
    for (int age = span - 1; age >= -PRECURSORS; age--) {
        const double steps = age ? vs_pulse_tap(pulse, at, age) / spread.step_v : 0;
        advance(trellis, (int)lround(steps), age == 0);
    }
    finish(trellis, &spread, arena);
    return spread;
}

double vs_spread_below(const vs_spread *spread, double level_v)
{
    double chance = 0;
    for (int i = 0; i < spread->count; i++) {
        const double sigmas = (spread->lowest_v + i * spread->step_v - level_v) / spread->noise_v;
        if (sigmas > NOISE_SIGMAS)
            break;
        chance += spread->chances[i] * (sigmas < -NOISE_SIGMAS / 2.0 ? 1 : vs_q(sigmas));
    }
    return chance;
}
