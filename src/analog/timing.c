#include "analog/timing.h"

#include "analog/gauss.h"

#include <math.h>
#include <string.h>

enum {
    OFFSETS = 2 * VS_MOST_TICKS + 1,
    SINE_POINTS = 64,
    EDGE_TAPS = 48,
    PRECURSORS = 2,
    LOOP_TICKS = VS_TICKS / 2, /* the loop is looked for within a quarter of a bit either way */
};

#define NEGLIGIBLE 1e-26

static double *chance_of(double chances[OFFSETS], long ticks)
{
    return &chances[VS_MOST_TICKS + VS_CLAMP(ticks, -VS_MOST_TICKS, VS_MOST_TICKS)];
}

/* Adds an independent offset to the timing's. */
static void convolve(vs_timing *timing, const double other[OFFSETS])
{
    double sum[OFFSETS] = {0};
    for (int i = 0; i < OFFSETS; i++) {
        if (other[i] < NEGLIGIBLE)
            continue;
        for (int k = 0; k < OFFSETS; k++)
            *chance_of(sum, i + k - 2 * VS_MOST_TICKS) += other[i] * timing->chances[k];
    }
    memcpy(timing->chances, sum, sizeof sum);
}

static void start_with_gauss(vs_timing *timing, double sigma_ticks)
{
    double outside = 0;
    for (int i = VS_MOST_TICKS; i > 0; i--) {
        const double beyond = sigma_ticks > 0 ? vs_q((i - 0.5) / sigma_ticks) : 0;
        *chance_of(timing->chances, i) = *chance_of(timing->chances, -i) = beyond - outside;
        outside = beyond;
    }
    *chance_of(timing->chances, 0) = 1 - 2 * outside;
}

/* Offsets spaced evenly round a sine wave. Two of them are its extremes alone. */
static void add_sine(vs_timing *timing, double peak_to_peak_ui, int points)
{
    double chances[OFFSETS] = {0};
    for (int i = 0; i < points; i++) {
        const double ticks = peak_to_peak_ui / 2 * VS_TICKS * cos(2 * M_PI * i / points);
        *chance_of(chances, lround(ticks)) += 1.0 / points;
    }
    convolve(timing, chances);
}

/* The loop follows a sine wave as fast as its steps allow, and what it follows lags by a quarter
 * of a turn. */
static double unfollowed_sine_ui(const vs_circuit *circuit, const vs_chain *chain)
{
    const double sent = circuit->tx.sine_jitter_ui;
    if (sent == 0)
        return 0;
    const double slew = circuit->rx.recovery_step_ui * chain->edges_per_bit;
    const double followed = slew * circuit->bit_rate_bps / (M_PI * circuit->tx.sine_jitter_hz);
    return sqrt(fmax(sent * sent - followed * followed, 0));
}

/* The phase detector's mean vote, from -1 for early to 1 for late, when it samples the code's real
 * edges at each phase of the bit that ends at `middle`. */
static void find_votes(double votes[VS_PHASES], const vs_pulse *pulse, int middle,
                       const vs_chain *chain)
{
    const float *first = pulse->volts + middle - (1 + PRECURSORS) * VS_PHASES;
    int late[VS_PHASES] = {0}, edges = 0;
    for (size_t n = EDGE_TAPS; n < VS_SAMPLE_BITS - PRECURSORS; n++) {
        const int level = vs_level(chain->sample, n);
        if (level == vs_level(chain->sample, n - 1))
            continue;
        float volts[VS_PHASES] = {0};
        for (size_t tap = 0; tap < EDGE_TAPS; tap++) {
            const float sign = (float)(level * vs_level(chain->sample, n + PRECURSORS - tap));
            for (size_t i = 0; i < VS_PHASES; i++)
                volts[i] += sign * first[tap * VS_PHASES + i];
        }
        for (size_t i = 0; i < VS_PHASES; i++)
            late[i] += volts[i] > 0;
        edges++;
    }
    for (size_t i = 0; i < VS_PHASES; i++)
        votes[i] = 2.0 * late[i] / edges - 1;
}

/* The mean vote with jitter, when the loop sits `ticks` after the middle. */
static double jittered_vote(const vs_timing *timing, const double votes[VS_PHASES], int ticks)
{
    double vote = 0;
    for (int i = 0; i < OFFSETS; i++) {
        if (timing->chances[i] < 1e-6)
            continue;
        const int edge = VS_MAX(VS_TICKS / 2 + ticks + i - VS_MOST_TICKS, 0);
        vote += timing->chances[i] * votes[VS_MIN(vs_phase_of(edge), VS_PHASES - 1)];
    }
    return vote;
}

/* The loop's phase is a random walk that the mean vote pushes back, so it settles as a particle
 * does in a well: with a density of exp(-2 depth / step), the depth being the integral of the vote.
 * A fixed strobe sits at the bottom. */
static void add_loop(vs_timing *timing, const double votes[VS_PHASES], double step_ui)
{
    double depth[LOOP_TICKS + 1], least = 0, before = 0;
    for (int i = 0; i <= LOOP_TICKS; i++) {
        const double vote = jittered_vote(timing, votes, i - LOOP_TICKS / 2);
        depth[i] = i ? depth[i - 1] + (before + vote) / 2 / VS_TICKS : 0;
        least = fmin(least, depth[i]);
        before = vote;
    }
    double density[LOOP_TICKS + 1], total = 0, moment = 0;
    for (int i = 0; i <= LOOP_TICKS; i++) {
        density[i] = exp(-2 * (depth[i] - least) / (step_ui > 0 ? step_ui : 1e-3));
        total += density[i];
        moment += density[i] * i;
    }
    const long mean = lround(moment / total);
    timing->centre += (int)mean - LOOP_TICKS / 2;
    if (step_ui == 0)
        return;
    double chances[OFFSETS] = {0};
    for (int i = 0; i <= LOOP_TICKS; i++)
        *chance_of(chances, i - mean) = density[i] / total;
    convolve(timing, chances);
}

void vs_timing_find(vs_timing *timing, const vs_circuit *circuit, const vs_pulse *pulse,
                    const vs_chain *chain)
{
    const int middle = vs_pulse_middle(pulse);
    timing->centre = middle * VS_TICKS_PER_PHASE;
    start_with_gauss(timing, circuit->tx.random_jitter_s * circuit->bit_rate_bps * VS_TICKS);
    add_sine(timing, circuit->tx.deterministic_jitter_s * circuit->bit_rate_bps, 2);
    add_sine(timing, unfollowed_sine_ui(circuit, chain), SINE_POINTS);

    double votes[VS_PHASES];
    find_votes(votes, pulse, middle, chain);
    add_loop(timing, votes, circuit->rx.recovery_step_ui);
}

bool vs_timing_locks(const vs_circuit *circuit)
{
    return fabs(circuit->rx.reference_offset) <= circuit->rx.recovery_range * (1 + 1e-9);
}
