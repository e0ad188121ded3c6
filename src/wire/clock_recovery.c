#include "wire/clock_recovery.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

enum {
    STRETCHES = 16, /* of edges, in which the rate is looked for */
    STRETCH_EDGES = 64,
    SCAN_STEPS = 720,
    TRIAL_EDGES = 1 << 16,
    RUN_UP_EDGES = 4096,
    PEAK_STEPS = 12, /* of the scan, to either side of a guess, that belong to it: about 2% */
};

/* The scan covers these multiples of the short pulses' length. A lossy cable shortens a lone bit,
 * and some data has none. */
static const double scan_longest = 1.8, scan_shortest = 1 / 2.3;

/* Edges that lie anywhere give a coherence of about 0.11 in stretches of this length. */
static const double least_coherence = 0.3;

/* A wider loop hides jitter and slips sooner in noise, so it must leave at most this share of a
 * narrower one's squared error. */
static const double clearly_better = 0.8;

static const double rounder = 0x1.8p52; /* adding it leaves no fraction */

static int by_value(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

void vs_sort_times(double *times_s, size_t count)
{
    qsort(times_s, count, sizeof *times_s, by_value);
}

static bool has_strayed(const vs_cdr *loop, double rate_bps)
{
    return fabs(rate_bps - loop->mean_bps) > VS_CDR_PULL * loop->mean_bps;
}

uint64_t vs_cdr_edge(vs_cdr *loop, double time_s)
{
    const double bits = vs_cdr_bits(loop, time_s);
    const int64_t whole = (int64_t)(bits + 0.5);
    loop->last_s = time_s;
    if (whole >= VS_CDR_GAP_BITS) {
        loop->late_ui = loop->error_ui = 0;
        loop->share = 0.5;
        return (uint64_t)whole;
    }
    double gain = loop->phase_gain;
    if (loop->share > gain) {
        gain = loop->share;
        loop->share = gain / (1 + gain);
    }
    loop->error_ui = bits - (double)whole;
    loop->late_ui = loop->error_ui * (1 - gain);
    loop->rate_bps -= loop->error_ui * loop->rate_gain;
    /* Noise must not walk the rate away from where the data will come back. */
    if (has_strayed(loop, loop->rate_bps))
        loop->rate_bps = loop->mean_bps;
    return (uint64_t)whole;
}

/* Each edge waits for the error of the one before. So the phase's and the rate's corrections are
 * multiplied out into one factor of that error, which halves the wait. */
size_t vs_cdr_run(vs_cdr *loop, const double *times_s, size_t stride, size_t count, uint8_t *bits)
{
    vs_cdr now = *loop;
    const double keep = 1 - now.phase_gain;
    double error = now.late_ui / keep;
    double rate_before = now.rate_bps + error * now.rate_gain;
    size_t taken = 0;
    for (; taken < count && now.share <= now.phase_gain; taken++) {
        const double time_s =
            *(const double *)(const void *)((const char *)times_s + taken * stride);
        const double span_s = time_s - now.last_s;
        const double since = span_s * rate_before + error * (keep - span_s * now.rate_gain);
        const double whole = since + rounder - rounder;
        const double rate_bps = now.rate_bps - (since - whole) * now.rate_gain;
        if (!(whole >= 0 && whole < VS_CDR_RUN_BITS) || has_strayed(&now, rate_bps))
            break;
        bits[taken] = (uint8_t)whole;
        error = since - whole;
        rate_before = now.rate_bps;
        now.rate_bps = rate_bps;
        now.last_s = time_s;
    }
    now.error_ui = error;
    now.late_ui = error * keep;
    *loop = taken > 0 ? now : *loop;
    return taken;
}

/* Short runs of edges from all over the record, each too short for the rate to move much. */
typedef struct stretches {
    const double *first[STRETCHES];
    size_t count, edges;
} stretches;

static double span_s(const stretches *all, const double *first)
{
    return first[all->edges - 1] - first[0];
}

/* Takes the busiest of each part of the record, since blanking may have one edge in a word. */
static stretches pick_stretches(const vs_edges *edges)
{
    stretches all = {.edges = VS_MIN(edges->count, (size_t)STRETCH_EDGES)};
    const size_t whole = edges->count / all.edges, parts = VS_MIN(whole, (size_t)STRETCHES);
    const double *best[STRETCHES] = {0};
    double busiest_s = INFINITY;
    for (size_t i = 0; i < whole; i++) {
        const double *first = edges->time_s + i * all.edges, **kept = &best[i * parts / whole];
        if (!*kept || span_s(&all, first) < span_s(&all, *kept))
            *kept = first;
        busiest_s = fmin(busiest_s, span_s(&all, first));
    }
    for (size_t i = 0; i < parts; i++)
        if (best[i] && span_s(&all, best[i]) <= 3 * busiest_s)
            all.first[all.count++] = best[i];
    return all;
}

static double short_pulse_s(const stretches *all)
{
    double widths_s[STRETCHES * STRETCH_EDGES] = {0};
    size_t count = 0;
    for (size_t i = 0; i < all->count; i++)
        for (size_t k = 1; k < all->edges; k++)
            widths_s[count++] = all->first[i][k] - all->first[i][k - 1];
    vs_sort_times(widths_s, count);
    return widths_s[count / 6];
}

/* 1 if every edge lies on a grid of this step, and near 0 if they lie anywhere. */
static double coherence(const stretches *all, double bit_s)
{
    double sum = 0;
    for (size_t i = 0; i < all->count; i++) {
        /* The series for half of each angle, which the compiler turns into vectors. */
        float along = 0, across = 0;
        for (size_t k = 0; k < all->edges; k++) {
            const double bits = (all->first[i][k] - all->first[i][0]) * (1 / bit_s);
            const float x = (float)(M_PI * (bits - (bits + rounder - rounder)));
            float cosine = 1, sine = 1;
#pragma GCC unroll 5
            for (int n = 10; n > 0; n -= 2) {
                cosine = 1 - cosine * (x * x * (1 / (float)(n * (n - 1))));
                sine = 1 - sine * (x * x * (1 / (float)(n * (n + 1))));
            }
            along += 2 * cosine * cosine - 1;
            across += 2 * cosine * sine * x;
        }
        sum += hypotf(along, across);
    }
    return sum / (double)(all->count * all->edges);
}

size_t vs_guess_bit_s(const vs_edges *edges, double least_s, double guesses_s[VS_BIT_GUESSES])
{
    if (edges->count < 4)
        return 0;
    const stretches all = pick_stretches(edges);
    const double longest_s = scan_longest * short_pulse_s(&all);
    const double ratio = pow(scan_shortest / scan_longest, 1.0 / SCAN_STEPS);
    if (!(longest_s > 1e-18))
        return 0;

    /* A grid of half the step fits as well as the true one, so the longer has a small lead. */
    double fit[SCAN_STEPS] = {0};
    for (int i = 0; i < SCAN_STEPS && longest_s * pow(ratio, i) >= least_s; i++)
        fit[i] = coherence(&all, longest_s * pow(ratio, i)) * pow(ratio, 0.1 * i);

    size_t count = 0;
    for (; count < VS_BIT_GUESSES; count++) {
        int best = 0;
        for (int i = 1; i < SCAN_STEPS; i++)
            best = fit[i] > fit[best] ? i : best;
        if (fit[best] < least_coherence)
            break;
        guesses_s[count] = longest_s * pow(ratio, best);
        for (int i = VS_MAX(best - PEAK_STEPS, 0); i < VS_MIN(best + PEAK_STEPS, SCAN_STEPS); i++)
            fit[i] = 0;
    }
    return count;
}

/* What a run of the loop over all the edges came to, less its silences. */
typedef struct total {
    double bits, time_s;
    size_t edges;
} total;

static total count_bits(vs_cdr loop, const vs_edges *edges)
{
    total seen = {0};
    for (size_t at = 1; at < edges->count;) {
        uint8_t bits[256];
        const size_t most = VS_MIN(edges->count - at, sizeof bits);
        const size_t taken = vs_cdr_run(&loop, &edges->time_s[at], sizeof(double), most, bits);
        for (size_t i = 0; i < most && i <= taken; i++, at++) {
            const uint64_t run = i < taken ? bits[i] : vs_cdr_edge(&loop, edges->time_s[at]);
            if (run < VS_CDR_GAP_BITS)
                seen = (total){seen.bits + (double)run,
                               seen.time_s + (edges->time_s[at] - edges->time_s[at - 1]),
                               seen.edges + 1};
        }
    }
    return seen;
}

/* Runs the loop forwards, and then backwards in time to the first edge, so that it starts in lock.
 */
static vs_cdr run_up(vs_cdr loop, const vs_edges *edges)
{
    const size_t count = VS_MIN(edges->count, (size_t)RUN_UP_EDGES);
    for (size_t i = 1; i < count; i++)
        vs_cdr_edge(&loop, edges->time_s[i]);
    loop.last_s = -loop.last_s;
    loop.late_ui = -loop.late_ui;
    for (size_t i = count - 1; i-- > 0;)
        vs_cdr_edge(&loop, -edges->time_s[i]);
    loop.last_s = -loop.last_s;
    loop.late_ui = -loop.late_ui;
    return loop;
}

/* The rate's gain is that of a damping of 0.7, for edges `spacing` bits apart. */
static vs_cdr new_loop(const vs_edges *edges, double rate_bps, double gain, double spacing)
{
    return (vs_cdr){.last_s = edges->time_s[0],
                    .rate_bps = rate_bps,
                    .mean_bps = rate_bps,
                    .phase_gain = gain,
                    .rate_gain = rate_bps * gain * gain / 2 / spacing,
                    .share = 0.5};
}

vs_cdr vs_cdr_train(const vs_edges *edges, double bit_s)
{
    static const double gains[] = {1.0 / 128, 1.0 / 32, 1.0 / 10, 1.0 / 4};
    const total whole = count_bits(run_up(new_loop(edges, 1 / bit_s, 1.0 / 8, 4), edges), edges);
    const bool counted = whole.bits >= 16 && fabs(whole.bits * bit_s / whole.time_s - 1) < 0.05;
    const double rate_bps = counted ? whole.bits / whole.time_s : 1 / bit_s;
    const double spacing = counted ? fmax(whole.bits / (double)whole.edges, 1) : 4;

    /* Each loop waits for its own last error, so side by side they take little longer than one. */
    vs_cdr starts[VS_COUNT(gains)], loops[VS_COUNT(gains)];
    double squares[VS_COUNT(gains)] = {0};
    for (size_t k = 0; k < VS_COUNT(gains); k++)
        starts[k] = loops[k] = run_up(new_loop(edges, rate_bps, gains[k], spacing), edges);
    for (size_t i = 1; i < VS_MIN(edges->count, (size_t)TRIAL_EDGES); i++)
        for (size_t k = 0; k < VS_COUNT(gains); k++) {
            vs_cdr_edge(&loops[k], edges->time_s[i]);
            squares[k] += loops[k].error_ui * loops[k].error_ui;
        }
    size_t best = 0;
    for (size_t k = 1; k < VS_COUNT(gains); k++)
        best = squares[k] < clearly_better * squares[best] ? k : best;
    return starts[best];
}
