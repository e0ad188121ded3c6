#include "analog/timing.h"

#include "analog/gauss.h"
#include "analog/sums.h"
#include "base/random.h"

#include <math.h>
#include <string.h>

enum {
    SINE_POINTS = 128, /* in half a turn */
    JITTER_SIGMAS = 11,
    EDGE_TAPS = 48,
    PRECURSORS = 2,
    LOOP_TICKS = VS_TICKS / 2, /* the loop is looked for within a quarter of a bit either way */
    PATTERN_BITS = 1 << 13,    /* made at a time. The first lets the loop settle */
    FOLLOWED_BITS = 1 << 20,
};

#define NEGLIGIBLE 1e-26
#define LEAST_SIGMA_UI 1e-6

/* Shares `chance` among the samples. `mean` and `sigma` are in samples too. */
static void add_gauss(double chances[2 * VS_TIMING_PHASES + 1], double chance, double mean,
                      double sigma)
{
    const int nearest = (int)lround(VS_CLAMP(mean, -VS_TIMING_PHASES, VS_TIMING_PHASES));
    chances[VS_TIMING_PHASES + nearest] += chance;
    for (int side = -1; side <= 1; side += 2)
        for (int at = nearest; side * at < VS_TIMING_PHASES; at += side) {
            const double sigmas = (side * (at - mean) + 0.5) / sigma;
            if (sigmas > JITTER_SIGMAS)
                break;
            const double beyond = chance * vs_q(sigmas);
            chances[VS_TIMING_PHASES + at] -= beyond;
            chances[VS_TIMING_PHASES + at + side] += beyond;
        }
}

static void add_jitter(double chances[2 * VS_TIMING_PHASES + 1], const vs_sampling *timing,
                       double chance, double ui)
{
    for (int side = -1; side <= 1; side += 2)
        add_gauss(chances, chance / 2, (ui + side * timing->side_ui) * VS_PHASES,
                  timing->sigma_ui * VS_PHASES);
}

static void find_blurs(vs_sampling *timing)
{
    const double reach_ui = fabs(timing->side_ui) + JITTER_SIGMAS * timing->sigma_ui;
    timing->blur_reach = (int)fmin(reach_ui * VS_PHASES + 2, VS_TIMING_PHASES);
    for (int tick = 0; tick < VS_TICKS_PER_PHASE; tick++)
        add_jitter(timing->blurs[tick], timing, 1, (double)tick / VS_TICKS);
}

void vs_sampling_weigh(const vs_sampling *timing, double late_ui,
                       double chances[2 * VS_TIMING_PHASES + 1])
{
    const int reach = timing->blur_reach;
    memset(chances, 0, (2 * VS_TIMING_PHASES + 1) * sizeof *chances);
    for (int i = 0; i < timing->offset_count; i++) {
        const double ui = vs_sampling_rest_ui(timing) + late_ui + timing->offsets[i].ui;
        const double phase = floor(ui * VS_PHASES),
                     tick = ui * VS_TICKS - phase * VS_TICKS_PER_PHASE;
        if (fabs(phase) + reach >= VS_TIMING_PHASES || tick != floor(tick) ||
            tick == VS_TICKS_PER_PHASE) {
            add_jitter(chances, timing, timing->offsets[i].chance, ui);
            continue;
        }
        const double *blur = timing->blurs[(int)tick];
        for (int at = VS_TIMING_PHASES - reach; at <= VS_TIMING_PHASES + reach; at++)
            chances[at + (int)phase] += timing->offsets[i].chance * blur[at];
    }
}

static void add_offset(vs_sampling *timing, double ui, double chance)
{
    if (chance < NEGLIGIBLE)
        return;
    timing->offsets[timing->offset_count].ui = ui;
    timing->offsets[timing->offset_count++].chance = chance;
}

/* The phase detector's mean vote, from -1 for early to 1 for late, when it samples the code's real
 * edges at each phase of the bit that ends at `middle`. */
static void find_votes(double votes[VS_PHASES], const vs_pulse *pulse, int middle,
                       const vs_chain *chain, vs_cpu cpu)
{
    _Alignas(VS_CACHE_LINE) float first[EDGE_TAPS * VS_PHASES]; /* a copy, for its alignment */
    memcpy(first, pulse->volts + middle - (1 + PRECURSORS) * VS_PHASES, sizeof first);
    int late[VS_PHASES] = {0}, edges = 0;
    float newest_first[2][VS_SAMPLE_BITS]; /* the levels, turned so that the edge rises */
    for (size_t n = 0; n < VS_SAMPLE_BITS; n++) {
        newest_first[1][n] = (float)vs_level(chain->sample, VS_SAMPLE_BITS - 1 - n);
        newest_first[0][n] = -newest_first[1][n];
    }
    for (size_t n = EDGE_TAPS; n < VS_SAMPLE_BITS - PRECURSORS; n++) {
        const unsigned bit = vs_bit(chain->sample, n);
        if (bit == vs_bit(chain->sample, n - 1))
            continue;
        VS_KERNEL(cpu, vs_vote)
        (late, first, &newest_first[bit][VS_SAMPLE_BITS - 1 - PRECURSORS - n], EDGE_TAPS);
        edges++;
    }
    for (size_t i = 0; i < VS_PHASES; i++)
        votes[i] = 2.0 * late[i] / edges - 1;
}

/* The mean vote with jitter, when the loop sits `ticks` after the middle. More than half a bit from
 * the sample `home`, it votes on the next edge. */
static double jittered_vote(const vs_sampling *jitter, const double votes[VS_PHASES], int home,
                            int ticks)
{
    double chances[2 * VS_TIMING_PHASES + 1], vote = 0;
    vs_sampling_weigh(jitter, (double)ticks / VS_TICKS, chances);
    for (int i = 0; i <= 2 * VS_TIMING_PHASES; i++) {
        if (chances[i] == 0)
            continue;
        const int edge = home + (i - home + VS_PHASES + VS_PHASES / 2) % VS_PHASES;
        vote += chances[i] * votes[VS_CLAMP(edge, 0, VS_PHASES - 1)];
    }
    return vote;
}

/* The loop's phase is a random walk that the mean vote pushes back, so it settles as a particle
 * does in a well: with a density of exp(-2 depth / step), the depth being the integral of the vote.
 * Fills in the chance of each tick, and returns the mean one. */
static int find_wander(double chances[LOOP_TICKS + 1], const vs_sampling *jitter,
                       const double votes[VS_PHASES], double step_ui)
{
    double depth[LOOP_TICKS + 1], least = 0, before = 0;
    for (int i = 0; i <= LOOP_TICKS; i++) {
        const double vote = jittered_vote(jitter, votes, 0, i - LOOP_TICKS / 2);
        depth[i] = i ? depth[i - 1] + (before + vote) / 2 / VS_TICKS : 0;
        least = fmin(least, depth[i]);
        before = vote;
    }
    double total = 0, mean = 0;
    for (int i = 0; i <= LOOP_TICKS; i++) {
        chances[i] = exp(-2 * (depth[i] - least) / step_ui);
        total += chances[i];
    }
    for (int i = 0; i <= LOOP_TICKS; i++) {
        chances[i] /= total;
        mean += chances[i] * i;
    }
    return (int)lround(mean);
}

/* What the loop leaves of a sine wave has no closed form: it slews, lags and rings. So its phase
 * alone is run, on the code's real edges. `late` is the chance of a late vote at each tick. */
static void follow_sine(uint32_t visits[VS_TIMING_OFFSETS], const double late[VS_TICKS],
                        const vs_circuit *circuit)
{
    const double angle = 2 * M_PI * vs_sine_turns_per_bit(circuit), twice_cosine = 2 * cos(angle);
    const double peak_ui = circuit->tx.sine_jitter_ui / 2;
    vs_loop loop = vs_loop_start(circuit, 0);
    vs_random random = vs_random_seed(0, 0);
    double sine_ui = 0, before_ui = -peak_ui * sin(angle);
    uint8_t bits[PATTERN_BITS / 8 + VS_WIRE_SLACK];
    for (size_t n = 0; n < PATTERN_BITS + FOLLOWED_BITS;) {
        if (n % PATTERN_BITS == 0)
            circuit->traffic->fill(bits, PATTERN_BITS + 1, vs_random_seed(0, n + 1));
        int votes = 0;
        for (const size_t end = n + VS_BLOCK_BITS; n < end; n++) {
            const long ticks = lrint((loop.phase_ui + sine_ui) * VS_TICKS);
            const bool is_edge =
                vs_bit(bits, n % PATTERN_BITS) != vs_bit(bits, n % PATTERN_BITS + 1);
            const bool is_late = vs_random_uniform(&random) < late[(size_t)ticks % VS_TICKS];
            votes += is_edge * (2 * is_late - 1);
            visits[VS_TICKS + VS_CLAMP(ticks, -VS_TICKS, VS_TICKS)] += n >= PATTERN_BITS;
            const double next_ui = twice_cosine * sine_ui - before_ui;
            before_ui = sine_ui;
            sine_ui = next_ui;
        }
        const size_t middle = n + VS_BLOCK_BITS / 2;
        vs_loop_move(&loop, circuit, votes, peak_ui * sin(angle * (double)middle));
    }
}

static void add_followed_sine(vs_sampling *timing, const vs_sampling *jitter,
                              const double votes[VS_PHASES], const vs_circuit *circuit)
{
    const int home = vs_phase_of(timing->centre) - vs_phase_of(jitter->centre);
    double late[VS_TICKS];
    for (int ticks = -VS_TICKS / 2; ticks < VS_TICKS / 2; ticks++)
        late[(size_t)ticks % VS_TICKS] =
            (1 + jittered_vote(jitter, votes, home, timing->centre - jitter->centre + ticks)) / 2;
    uint32_t visits[VS_TIMING_OFFSETS] = {0};
    follow_sine(visits, late, circuit);
    for (int i = 0; i < VS_TIMING_OFFSETS; i++)
        add_offset(timing, (double)(i - VS_TICKS) / VS_TICKS, (double)visits[i] / FOLLOWED_BITS);
}

static void add_whole_sine(vs_sampling *timing, double peak_to_peak_ui)
{
    const int points = peak_to_peak_ui > 0 ? SINE_POINTS : 1;
    for (int i = 0; i < points; i++)
        add_offset(timing, peak_to_peak_ui / 2 * cos(M_PI * (i + 0.5) / points), 1.0 / points);
}

void vs_sampling_find(vs_sampling *timing, const vs_circuit *circuit, const vs_pulse *pulse,
                      const vs_chain *chain)
{
    const int middle = vs_pulse_middle(pulse);
    *timing = (vs_sampling){
        .centre = middle * VS_TICKS_PER_PHASE,
        .side_ui = circuit->tx.deterministic_jitter_s / 2 * circuit->bit_rate_bps,
        .sigma_ui = fmax(circuit->tx.random_jitter_s * circuit->bit_rate_bps, LEAST_SIGMA_UI),
    };
    find_blurs(timing);
    vs_sampling jitter = *timing; /* the transmitter's alone */
    add_offset(&jitter, 0, 1);

    /* A fixed strobe sits where a loop would, were it given a step. */
    const double step_ui = circuit->rx.recovery_step_ui;
    double votes[VS_PHASES], wander[LOOP_TICKS + 1];
    find_votes(votes, pulse, middle, chain, circuit->cpu);
    const int mean = find_wander(wander, &jitter, votes, step_ui > 0 ? step_ui : 1e-3);
    timing->centre += mean - LOOP_TICKS / 2;

    if (step_ui == 0)
        add_whole_sine(timing, circuit->tx.sine_jitter_ui);
    else if (circuit->tx.sine_jitter_ui > 0)
        add_followed_sine(timing, &jitter, votes, circuit);
    else
        for (int i = 0; i <= LOOP_TICKS; i++)
            add_offset(timing, (double)(i - mean) / VS_TICKS, wander[i]);
}
