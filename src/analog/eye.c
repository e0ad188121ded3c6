#include "analog/eye.h"

#include "analog/gauss.h"
#include "analog/memo.h"

#include <math.h>
#include <stdlib.h>

enum { HALVINGS = 16 };

/* A share of a chance that is too small to change its figure or its side of a limit. */
#define UNNOTICED 1e-8

vs_eye *vs_eye_new(const vs_circuit *circuit, const vs_pulse *channel, vs_error *err)
{
    vs_eye *eye = calloc(1, sizeof *eye);
    bool ok = (eye || vs_fail_memory(err)) &&
              (circuit->memo ? vs_memo_chain(circuit->memo, circuit->traffic, &eye->chain, err)
                             : vs_chain_learn(&eye->chain, circuit->traffic, err)) &&
              (channel ? vs_pulse_copy(&eye->pulse, channel, err)
                       : vs_pulse_of_channel(&eye->pulse, circuit, err));
    if (ok) {
        vs_pulse_equalise(&eye->pulse, circuit);
        vs_pulse_drive(&eye->pulse, circuit->tx.swing);
        eye->trellis = vs_trellis_new(&eye->chain, &eye->pulse, circuit->rx.noise_v, circuit->cpu);
        ok = eye->trellis || vs_fail_memory(err);
    }
    if (!ok) {
        vs_eye_close(eye, err);
        return NULL;
    }
    eye->circuit = *circuit;
    eye->early_ui = eye->late_ui =
        (circuit->tx.pulse_position_s + circuit->rx.strobe_s) * circuit->bit_rate_bps;
    vs_sampling_find(&eye->timing, circuit, &eye->pulse, &eye->chain);
    return eye;
}

bool vs_eye_close(vs_eye *eye, vs_error *err)
{
    if (!eye)
        return true;
    const bool ok = !eye->arena.failed;
    vs_arena_free(&eye->arena);
    vs_trellis_free(eye->trellis);
    vs_pulse_free(&eye->pulse);
    free(eye);
    return ok || vs_fail_memory(err);
}

/* `phase` counts from the centre's. */
static const vs_spread *spread_at(vs_eye *eye, int phase)
{
    vs_spread *spread = &eye->spreads[VS_TIMING_PHASES + phase];
    if (!spread->chances)
        *spread = vs_isi_spread(eye->trellis, vs_phase_of(eye->timing.centre) + phase, &eye->arena);
    return spread;
}

static const vs_spread *bound_at(vs_eye *eye, int phase)
{
    vs_spread *bound = &eye->bounds[VS_TIMING_PHASES + phase];
    if (!bound->chances)
        *bound = vs_isi_bound(eye->trellis, vs_phase_of(eye->timing.centre) + phase);
    return bound;
}

/* How often the slicer takes each phase when it is meant to sample `late_ui` late. */
typedef struct instants {
    int middle;
    double weights[2 * VS_TIMING_PHASES + 1];
} instants;

static instants instants_at(const vs_eye *eye, double late_ui)
{
    late_ui = VS_CLAMP(late_ui, -1, 1);
    instants at = {.middle = (int)lround(late_ui * VS_PHASES)};
    vs_sampling_weigh(&eye->timing, late_ui, at.weights);
    return at;
}

static double weight_of(const instants *at, int phase)
{
    return abs(phase) <= VS_TIMING_PHASES ? at->weights[VS_TIMING_PHASES + phase] : 0;
}

/* From the likeliest phase outwards, so that those too rare to matter are never worked out. */
enum { TURNS = 2 * (VS_TIMING_PHASES + VS_PHASES) + 1 };

static int phase_in_turn(const instants *at, int turn)
{
    return at->middle + (turn % 2 ? -(turn + 1) / 2 : turn / 2);
}

/* The chance that a one is below `level_v`. */
static double chance_below(vs_eye *eye, const instants *at, double level_v)
{
    double chance = 0;
    for (int turn = 0; turn < TURNS; turn++) {
        const int phase = phase_in_turn(at, turn);
        const double weight = weight_of(at, phase), known = fmax(chance, VS_LEAST_BER);
        if (weight > known / 1000 &&
            weight * vs_spread_below(bound_at(eye, phase), level_v) > known * UNNOTICED)
            chance += weight * vs_spread_below(spread_at(eye, phase), level_v);
    }
    return chance;
}

/* Whether that chance is above `limit`. Bounds settle most such questions with few spreads: it
 * works out the phase that could add most, until what is known and what could come agree. */
static bool is_likelier(vs_eye *eye, const instants *at, double level_v, double limit)
{
    const double clearly = 1.5; /* more than all that chance_below leaves out */
    double known = 0, at_most[TURNS] = {0};
    for (int turn = 0; turn < TURNS && known <= clearly * limit; turn++) {
        const int phase = phase_in_turn(at, turn);
        const double weight = weight_of(at, phase);
        if (weight < limit / 100)
            at_most[turn] = weight;
        else if (eye->spreads[VS_TIMING_PHASES + phase].chances)
            known += weight * vs_spread_below(spread_at(eye, phase), level_v);
        else
            at_most[turn] = weight * vs_spread_below(bound_at(eye, phase), level_v);
    }
    while (known <= clearly * limit) {
        double could_come = 0;
        int largest = 0;
        for (int turn = 0; turn < TURNS; turn++) {
            could_come += at_most[turn];
            largest = at_most[turn] > at_most[largest] ? turn : largest;
        }
        if (known + could_come < limit * (1 - UNNOTICED))
            return false;
        if (known > limit || could_come == 0)
            return chance_below(eye, at, level_v) > limit;
        const int phase = phase_in_turn(at, largest);
        known += weight_of(at, phase) * vs_spread_below(spread_at(eye, phase), level_v);
        at_most[largest] = 0;
    }
    return true;
}

static bool is_shut(vs_eye *eye, double late_ui, double ber)
{
    const instants at = instants_at(eye, late_ui);
    return is_likelier(eye, &at, 0, ber);
}

double vs_eye_ber(vs_eye *eye, double late_ui)
{
    if (!vs_loop_locks(&eye->circuit))
        return 0.5;
    const double band_v = eye->circuit.rx.sensitivity_v / 2;
    double ber = 0;
    for (int side = -1; side <= 1; side += 2) {
        const instants at = instants_at(eye, late_ui + (side < 0 ? -eye->early_ui : eye->late_ui));
        ber += (chance_below(eye, &at, band_v) + chance_below(eye, &at, -band_v)) / 4;
    }
    return VS_CLAMP(ber, VS_LEAST_BER, 0.5);
}

double vs_eye_bathtub(vs_eye *eye, double late_ui)
{
    const instants at = instants_at(eye, late_ui);
    const double ber = chance_below(eye, &at, 0);
    return VS_CLAMP(ber, VS_LEAST_BER, 0.5);
}

/* The highest level that a one stays above but for `chance`: with jitter, or in `only` a spread. */
static double top_v(vs_eye *eye, const vs_spread *only, double chance)
{
    const vs_spread *spread = only ? only : spread_at(eye, 0);
    const instants centre = only ? (instants){0} : instants_at(eye, 0);
    double high = fabs(spread->lowest_v) + spread->count * spread->step_v, low = only ? -high : 0;
    for (int i = 0; i < HALVINGS; i++) {
        const double level_v = (low + high) / 2;
        if (only ? vs_spread_below(only, level_v) > chance
                 : is_likelier(eye, &centre, level_v, chance))
            high = level_v;
        else
            low = level_v;
    }
    return low;
}

/* A threshold that is moved up spoils only the ones, which are half of the bits. */
double vs_eye_height_v(vs_eye *eye, double ber)
{
    return is_shut(eye, 0, ber) ? 0 : 2 * top_v(eye, NULL, 2 * ber);
}

double vs_eye_width_ui(vs_eye *eye, double ber)
{
    if (is_shut(eye, 0, ber))
        return 0;
    int width = 0;
    for (int side = -1; side <= 1; side += 2) {
        int open = 0, closed = VS_TICKS * 5 / 8;
        while (closed - open > 1) {
            const int middle = (open + closed) / 2;
            if (is_shut(eye, (double)(side * middle) / VS_TICKS, ber))
                closed = middle;
            else
                open = middle;
        }
        width += open;
    }
    return (double)width / VS_TICKS;
}

double vs_eye_clearance_ui(vs_eye *eye, double ber, int side)
{
    const double band_v = eye->circuit.rx.sensitivity_v / 2;
    const double first_ui = -vs_sampling_rest_ui(&eye->timing);
    double before_v = 0;
    for (int i = 0; i <= VS_PHASES; i++) {
        const double spare_v = top_v(eye, spread_at(eye, side * i), 2 * ber) - band_v;
        if (spare_v < 0)
            return i ? side * first_ui + (i - spare_v / (spare_v - before_v)) / VS_PHASES : 0;
        before_v = spare_v;
    }
    return 1;
}

void vs_eye_fit_strobe(vs_eye *eye, double ber)
{
    for (int side = -1; side <= 1; side += 2) {
        const double clear_ui = vs_eye_clearance_ui(eye, ber, side);
        const double phases = (clear_ui + side * vs_sampling_rest_ui(&eye->timing)) * VS_PHASES;
        if (clear_ui > 0)
            *(side < 0 ? &eye->early_ui : &eye->late_ui) +=
                (floor(phases) + 0.5 - phases) / VS_PHASES;
    }
}

static int phase_at(const vs_eye *eye, double late_ui)
{
    return (int)lround(((double)eye->timing.centre / VS_TICKS + VS_CLAMP(late_ui, -1, 1)) *
                       VS_PHASES);
}

/* Uncoded video is far from random, so it is held to the very worst pattern. */
bool vs_eye_is_safe(vs_eye *eye, double late_ui)
{
    const double rate = 1e-18;
    const vs_circuit *circuit = &eye->circuit;
    if (circuit->tx.sine_jitter_ui > 0 || vs_eye_ber(eye, late_ui) > rate)
        return false;
    if (eye->chain.balanced)
        return true;
    const double sigmas = vs_q_inverse(rate);
    const double jitter_s =
        circuit->tx.deterministic_jitter_s / 2 + sigmas * circuit->tx.random_jitter_s;
    const double jitter_ui = jitter_s * circuit->bit_rate_bps;
    const double needed_v = circuit->rx.sensitivity_v / 2 + sigmas * circuit->rx.noise_v;
    const int last = phase_at(eye, late_ui + eye->late_ui + jitter_ui);
    for (int at = phase_at(eye, late_ui - eye->early_ui - jitter_ui); at <= last; at++)
        if (vs_pulse_least_v(&eye->pulse, at) < needed_v)
            return false;
    return true;
}
