#include "analog/eye.h"

#include "analog/gauss.h"

#include <math.h>
#include <stdlib.h>

enum { HALVINGS = 16 };

vs_eye *vs_eye_new(const vs_circuit *circuit, const vs_pulse *channel, vs_error *err)
{
    vs_eye *eye = calloc(1, sizeof *eye);
    bool ok = (eye || vs_fail_memory(err)) && vs_chain_learn(&eye->chain, circuit->code, err) &&
              (channel ? vs_pulse_copy(&eye->pulse, channel, err)
                       : vs_pulse_of_channel(&eye->pulse, circuit, err));
    if (ok) {
        eye->trellis = vs_trellis_new(&eye->chain);
        ok = eye->trellis || vs_fail_memory(err);
    }
    if (!ok) {
        vs_eye_close(eye, err);
        return NULL;
    }
    eye->circuit = *circuit;
    vs_pulse_equalise(&eye->pulse, circuit);
    vs_pulse_drive(&eye->pulse, circuit->tx.swing);
    vs_timing_find(&eye->timing, circuit, &eye->pulse, &eye->chain);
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
    vs_spread *spread = &eye->spreads[VS_EYE_PHASES + phase];
    if (!spread->chances)
        *spread = vs_isi_spread(eye->trellis, &eye->pulse, vs_phase_of(eye->timing.centre) + phase,
                                eye->circuit.rx.noise_v, &eye->arena);
    return spread;
}

/* The chance that a one is below `level_v` when it is sampled, with jitter, `late` ticks late. */
static double chance_below(vs_eye *eye, int late, double level_v)
{
    const vs_timing *timing = &eye->timing;
    double weights[2 * VS_EYE_PHASES + 1] = {0};
    for (int i = -VS_MOST_TICKS; i <= VS_MOST_TICKS; i++) {
        const int phase = vs_phase_of(timing->centre + late + i) - vs_phase_of(timing->centre);
        weights[VS_EYE_PHASES + phase] += timing->chances[VS_MOST_TICKS + i];
    }
    /* From the likeliest phase outwards, so that those too rare to matter are never worked out. */
    double chance = 0;
    const int middle = VS_EYE_PHASES + late / VS_TICKS_PER_PHASE;
    for (int i = 0; i <= 2 * VS_PHASES + 2; i++) {
        const int at = middle + (i % 2 ? -(i + 1) / 2 : i / 2);
        if (at >= 0 && at <= 2 * VS_EYE_PHASES && weights[at] > fmax(chance, VS_LEAST_BER) / 1000)
            chance += weights[at] * vs_spread_below(spread_at(eye, at - VS_EYE_PHASES), level_v);
    }
    return chance;
}

static int ticks_of(double late_ui)
{
    return (int)lround(VS_CLAMP(late_ui, -1, 1) * VS_TICKS);
}

double vs_eye_ber(vs_eye *eye, double late_ui)
{
    if (!vs_timing_locks(&eye->circuit))
        return 0.5;
    const double band_v = eye->circuit.rx.sensitivity_v / 2;
    double ber = 0;
    for (int side = -1; side <= 1; side += 2) {
        const int late = ticks_of(late_ui + side * vs_strobe_error_ui(&eye->circuit));
        ber += (chance_below(eye, late, band_v) + chance_below(eye, late, -band_v)) / 4;
    }
    return VS_CLAMP(ber, VS_LEAST_BER, 0.5);
}

double vs_eye_bathtub(vs_eye *eye, double late_ui)
{
    const double ber = chance_below(eye, ticks_of(late_ui), 0);
    return VS_CLAMP(ber, VS_LEAST_BER, 0.5);
}

/* The highest level that a one stays above but for `chance`: with jitter, or in `only` that spread.
 */
static double top_v(vs_eye *eye, const vs_spread *only, double chance)
{
    const vs_spread *spread = only ? only : spread_at(eye, 0);
    double high = fabs(spread->lowest_v) + spread->count * spread->step_v, low = only ? -high : 0;
    for (int i = 0; i < HALVINGS; i++) {
        const double level_v = (low + high) / 2;
        if ((only ? vs_spread_below(only, level_v) : chance_below(eye, 0, level_v)) > chance)
            high = level_v;
        else
            low = level_v;
    }
    return low;
}

/* A threshold that is moved up spoils only the ones, which are half of the bits. */
double vs_eye_height_v(vs_eye *eye, double ber)
{
    return vs_eye_bathtub(eye, 0) > ber ? 0 : 2 * top_v(eye, NULL, 2 * ber);
}

double vs_eye_width_ui(vs_eye *eye, double ber)
{
    if (vs_eye_bathtub(eye, 0) > ber)
        return 0;
    int width = 0;
    for (int side = -1; side <= 1; side += 2) {
        int open = 0, closed = VS_TICKS * 5 / 8;
        while (closed - open > 1) {
            const int middle = (open + closed) / 2;
            if (chance_below(eye, side * middle, 0) > ber)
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
    const int centre = eye->timing.centre;
    const double first_ui = (double)(vs_phase_of(centre) * VS_TICKS_PER_PHASE - centre) / VS_TICKS;
    double before_v = 0;
    for (int i = 0; i <= VS_PHASES; i++) {
        const double spare_v = top_v(eye, spread_at(eye, side * i), 2 * ber) - band_v;
        if (spare_v < 0)
            return i ? side * first_ui + (i - spare_v / (spare_v - before_v)) / VS_PHASES : 0;
        before_v = spare_v;
    }
    return 1;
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
    const double reach_ui = vs_strobe_error_ui(circuit) + jitter_s * circuit->bit_rate_bps;
    const double needed_v = circuit->rx.sensitivity_v / 2 + sigmas * circuit->rx.noise_v;
    const int last = vs_phase_of(eye->timing.centre + ticks_of(late_ui + reach_ui));
    for (int at = vs_phase_of(eye->timing.centre + ticks_of(late_ui - reach_ui)); at <= last; at++)
        if (vs_pulse_least_v(&eye->pulse, at) < needed_v)
            return false;
    return true;
}
