#include "analog/isi.h"

#include "analog/gauss.h"
#include "analog/sums.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAST_SPAN = 8,
    PRECURSORS = 3,
    STEPS = 1024, /* in the sum of all interference, unless the noise allows fewer */
    /* Rounding adds up to half a step for each tap and each unit of the running sum. */
    MIDDLE = STEPS + VS_MOST_SPAN / 2 + VS_MOST_SUM + 1,
    BINS = 2 * MIDDLE + 1 + 3 * VS_SUM_LANES,
    NOISE_SIGMAS = 11,
};

/* What the bits from some age on add to a sample. For a balanced code, summing by parts turns that
 * into the first tap times the running sum, which the chain knows, and a rest that depends only on
 * how the taps change. */
typedef struct old_bits {
    double squares, changes, squared_changes;
} old_bits;

struct vs_trellis {
    const vs_chain *chain;
    const vs_pulse *pulse;
    double noise_v;
    /* The pulse from this bit on is too old for any span, and is summed once for each phase. */
    int far_bit;
    old_bits far[VS_PHASES];
    uint16_t next[VS_CHAIN_STATES][2]; /* VS_CHAIN_STATES for a bit that never comes */
    vs_advance_kernel *advance;
    vs_arrival arrivals[VS_MOST_ARRIVALS + VS_CHAIN_STATES];
    vs_histogram histograms[2][VS_CHAIN_STATES];
    float room[]; /* for two sets of them, of which only the start is ever touched */
};

static void add_old_bit(old_bits *old, const float *volts)
{
    const double tap = volts[0], change = tap - volts[VS_PHASES];
    old->squares += tap * tap;
    old->changes += fabs(change);
    old->squared_changes += change * change;
}

static void sum_far_bits(vs_trellis *trellis)
{
    const vs_pulse *pulse = trellis->pulse;
    const double tail_v = trellis->chain->balanced ? 0 : vs_pulse_tail_v(pulse);
    for (int phase = 0; phase < VS_PHASES; phase++)
        trellis->far[phase] = (old_bits){.squares = tail_v * tail_v / (2 * pulse->tail_ui)};
    for (trellis->far_bit = pulse->bits - 2; trellis->far_bit > VS_MOST_SPAN + 2 * VS_LEAD_BITS;) {
        const float *bit = pulse->volts + (ptrdiff_t)--trellis->far_bit * VS_PHASES;
        for (int phase = 0; phase < VS_PHASES; phase++)
            add_old_bit(&trellis->far[phase], bit + phase);
    }
}

static double variance_of(const old_bits *old, const vs_chain *chain)
{
    if (!chain->balanced)
        return old->squares;
    return VS_MIN(old->squared_changes * VS_MAX(chain->sum_power, chain->sum_variance),
                  old->changes * old->changes * chain->sum_variance);
}

static int find_span(const vs_trellis *trellis, int at, double *rest_variance)
{
    const double most_variance = trellis->noise_v * trellis->noise_v / 10;
    old_bits old = trellis->far[at % VS_PHASES];
    int span = trellis->far_bit - at / VS_PHASES;
    for (; span > LEAST_SPAN; span--) {
        old_bits more = old;
        add_old_bit(&more, &trellis->pulse->volts[at + (span - 1) * VS_PHASES]);
        if (span <= VS_MOST_SPAN && variance_of(&more, trellis->chain) > most_variance)
            break;
        old = more;
    }
    *rest_variance = variance_of(&old, trellis->chain);
    return span;
}

int vs_isi_span(const vs_trellis *trellis, int at)
{
    double rest_variance;
    return find_span(trellis, at, &rest_variance);
}

vs_trellis *vs_trellis_new(const vs_chain *chain, const vs_pulse *pulse, double noise_v, vs_cpu cpu)
{
    vs_trellis *trellis = malloc(sizeof *trellis + 2 * (size_t)chain->count * BINS * sizeof(float));
    if (!trellis)
        return NULL;
    trellis->chain = chain;
    trellis->pulse = pulse;
    trellis->noise_v = noise_v;
    sum_far_bits(trellis);
    trellis->advance = VS_KERNEL(cpu, vs_advance);
    for (int state = 0; state < chain->count; state++)
        for (int bit = 0; bit < 2; bit++)
            trellis->next[state][bit] = chain->states[state].chance[bit] > 0
                                            ? chain->states[state].next[bit]
                                            : VS_CHAIN_STATES;
    vs_arrival *arrival = trellis->arrivals;
    for (int state = 0; state < chain->count; state++) {
        const vs_arrival *first = arrival;
        for (uint16_t source = 0; source < chain->count; source++)
            for (uint8_t bit = 0; bit < 2; bit++)
                if (trellis->next[source][bit] == state)
                    *arrival++ =
                        (vs_arrival){chain->states[source].chance[bit], source, bit, false};
        if (arrival == first)
            *arrival++ = (vs_arrival){0};
        arrival[-1].is_last = true;
    }
    return trellis;
}

void vs_trellis_free(vs_trellis *trellis)
{
    free(trellis);
}

/* The bits around the one, oldest first, as whole steps of a spread that has no bins yet. */
typedef struct neighbours {
    vs_spread spread;
    double steps_per_sum; /* of all that are older still */
    int count, shifts[VS_MOST_SPAN + PRECURSORS];
} neighbours;

static void find_neighbours(neighbours *n, const vs_trellis *trellis, int at)
{
    const vs_pulse *pulse = trellis->pulse;
    const double noise_v = trellis->noise_v;
    double rest_variance;
    const int span = find_span(trellis, at, &rest_variance);
    const double oldest_v = vs_pulse_tap(pulse, at, span);
    double all_v = fabs(oldest_v) * trellis->chain->sum_max;
    for (int age = -PRECURSORS; age < span; age++)
        all_v += age ? fabsf(vs_pulse_tap(pulse, at, age)) : 0;
    n->spread = (vs_spread){
        .lowest_v = vs_pulse_at(pulse, at),
        .step_v = fmax(all_v / STEPS, noise_v / 8),
        .noise_v = sqrt(noise_v * noise_v + rest_variance),
    };
    n->steps_per_sum = oldest_v / n->spread.step_v;
    n->count = 0;
    for (int age = span - 1; age >= -PRECURSORS; age--)
        n->shifts[n->count++] =
            age ? (int)lround(vs_pulse_tap(pulse, at, age) / n->spread.step_v) : 0;
}

static bool is_the_one(const neighbours *n, int bit)
{
    return bit == n->count - 1 - PRECURSORS;
}

static void add_bins(float *restrict sum, const float *restrict bins, int count)
{
    for (int i = 0; i < count; i++)
        sum[i] += bins[i];
}

/* Adds up the states. */
static void finish(const vs_histogram *states, int count, vs_spread *spread, vs_arena *arena)
{
    int from = MIDDLE, to = -MIDDLE;
    for (const vs_histogram *h = states; h < states + count; h++)
        if (h->from < h->to) {
            from = VS_MIN(from, h->from);
            to = VS_MAX(to, h->to);
        }
    float *chances = VS_NEW(arena, float, (size_t)VS_MAX(to - from, 1));
    if (!chances)
        return;
    for (const vs_histogram *h = states; h < states + count; h++)
        if (h->from < h->to)
            add_bins(chances + (h->from - from), h->bins, h->to - h->from);
    double total = 0;
    for (int i = 0; i < to - from; i++)
        total += chances[i];
    for (int i = 0; i < to - from; i++)
        chances[i] = (float)(chances[i] / total);
    spread->chances = chances;
    spread->count = VS_MAX(to - from, 0);
    spread->lowest_v += from * spread->step_v;
}

vs_spread vs_isi_spread(vs_trellis *trellis, int at, vs_arena *arena)
{
    const vs_chain *chain = trellis->chain;
    neighbours n;
    find_neighbours(&n, trellis, at);
    memset(trellis->room, 0, (2 * (size_t)chain->count + 1) * VS_SUM_LANES * sizeof(float));
    for (int i = 0; i < chain->count; i++) {
        const int sum = (int)lround(n.steps_per_sum * chain->states[i].sum);
        float *bins = trellis->room + (2 * (size_t)i + 1) * VS_SUM_LANES;
        bins[0] = chain->states[i].share;
        trellis->histograms[0][i] = (vs_histogram){bins, sum, sum + 1};
    }
    for (int i = 0; i < n.count; i++)
        trellis->advance(
            trellis->arrivals, trellis->histograms[i % 2], (const int[]){-n.shifts[i], n.shifts[i]},
            (const float[]){is_the_one(&n, i) ? 0 : 1, 1}, trellis->histograms[(i + 1) % 2],
            chain->count, trellis->room + (size_t)((i + 1) % 2 * chain->count) * BINS);
    finish(trellis->histograms[n.count % 2], chain->count, &n.spread, arena);
    return n.spread;
}

/* The least sum that is still to come from each state, found from the newest bit backwards. */
vs_spread vs_isi_bound(const vs_trellis *trellis, int at)
{
    enum { NEVER = 1 << 20 };
    static const float certain = 1;
    const vs_chain *chain = trellis->chain;
    int least[2][VS_CHAIN_STATES + 1] = {{0}}, lowest = NEVER;
    least[0][VS_CHAIN_STATES] = least[1][VS_CHAIN_STATES] = NEVER;
    neighbours n;
    find_neighbours(&n, trellis, at);
    for (int i = n.count - 1; i >= 0; i--) {
        const int *later = least[(i + 1) % 2], zero = is_the_one(&n, i) ? NEVER : -n.shifts[i];
        const int one = n.shifts[i];
        for (int s = 0; s < chain->count; s++)
            least[i % 2][s] =
                VS_MIN(later[trellis->next[s][0]] + zero, later[trellis->next[s][1]] + one);
    }
    for (int s = 0; s < chain->count; s++)
        lowest = VS_MIN(lowest, least[0][s] + (int)lround(n.steps_per_sum * chain->states[s].sum));
    n.spread.lowest_v += lowest * n.spread.step_v;
    n.spread.chances = &certain;
    n.spread.count = 1;
    return n.spread;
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
