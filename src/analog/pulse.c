#include "analog/pulse.h"

#include "analog/memo.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAST_BITS = 256,
    MOST_BITS = 4096,
    MOST_ECHOES = 6,
    QUIET_BITS = 8, /* before the lead, where a causal response is nothing */
};

/* Long enough for the echoes that still have a thousandth of their size. */
static int bits_to_keep(const vs_circuit *circuit)
{
    const double trip_db = 2 * vs_channel_loss_db(&circuit->channel, circuit->bit_rate_bps / 8);
    const double trips = fmin(floor(60 / fmax(trip_db, 1)), MOST_ECHOES);
    const double trip_bits = 2 * vs_channel_delay_s(&circuit->channel) * circuit->bit_rate_bps;
    int bits = LEAST_BITS;
    while (bits < MOST_BITS && bits < 0.25 * LEAST_BITS + trips * trip_bits)
        bits *= 2;
    return bits;
}

static int highest(const float *wave, int size)
{
    float tops[VS_PHASES];
    memcpy(tops, wave, sizeof tops);
    for (const float *bit = wave; bit < wave + size; bit += VS_PHASES)
        for (int i = 0; i < VS_PHASES; i++)
            tops[i] = bit[i] > tops[i] ? bit[i] : tops[i];
    int phase = 0;
    for (int i = 0; i < VS_PHASES; i++)
        phase = tops[i] > tops[phase] ? i : phase;
    int at = phase;
    while (wave[at] < tops[phase])
        at += VS_PHASES;
    return at;
}

/* Takes the pulse from the repeating `wave`, less what the earlier repeats left under it. */
static void cut_out(vs_pulse *pulse, const float *wave, int size, double delay_ui)
{
    const int peak = highest(wave, size), last = size - 1;
    const int start = peak + size - VS_LEAD_BITS * VS_PHASES;
    const double period_ui = (double)size / VS_PHASES, peak_ui = (double)peak / VS_PHASES + 0.5;
    pulse->start_ui = delay_ui + remainder(peak_ui - delay_ui, period_ui) - VS_LEAD_BITS;
    float floor_v = 0;
    for (int i = 1; i <= QUIET_BITS * VS_PHASES; i++)
        floor_v += wave[(start - i) & last] / (QUIET_BITS * VS_PHASES);
    const int count = pulse->bits * VS_PHASES, unwrapped = VS_MIN(count, size - (start & last));
    memcpy(pulse->volts, wave + (start & last), (size_t)unwrapped * sizeof *wave);
    memcpy(pulse->volts + unwrapped, wave, (size_t)(count - unwrapped) * sizeof *wave);
    for (int i = 0; i < count; i++)
        pulse->volts[i] -= floor_v;
}

/* Takes away `share` of what a one-pole low-pass filter lets through. */
static void cut_lows(vs_pulse *pulse, double share, double time_constant_ui)
{
    const double rate = -expm1(-1 / (time_constant_ui * VS_PHASES)), kept = 1 - rate;
    double lows = 0, before = 0;
    /* Two samples a turn, so that each waits for one product and not for two. */
    for (float *v = pulse->volts; v < pulse->volts + (ptrdiff_t)pulse->bits * VS_PHASES; v += 2) {
        const double first = rate / 2 * (before + v[0]), second = rate / 2 * ((double)v[0] + v[1]);
        before = v[1];
        v[0] = (float)(v[0] - share * (lows * kept + first));
        lows = lows * (kept * kept) + (first * kept + second);
        v[1] = (float)(v[1] - share * lows);
    }
    pulse->settled_v *= 1 - share;
}

double vs_droop_ui(const vs_circuit *circuit)
{
    const double loop_ohm = circuit->tx.impedance_ohm + circuit->rx.impedance_ohm;
    return circuit->capacitor_f / 4 * loop_ohm * circuit->bit_rate_bps;
}

static void couple(vs_pulse *pulse, const vs_circuit *circuit)
{
    const double droop_ui = vs_droop_ui(circuit);
    cut_lows(pulse, 1, droop_ui);
    pulse->tail_ui = fmax(pulse->tail_ui, droop_ui);
}

bool vs_pulse_of_channel(vs_pulse *pulse, const vs_circuit *circuit, vs_error *err)
{
    const int bits = bits_to_keep(circuit), period = 2 * bits, size = period * VS_PHASES;
    *pulse = (vs_pulse){
        .volts = malloc((size_t)bits * VS_PHASES * sizeof(float)),
        .bits = bits,
        .settled_v = vs_gain_at_dc(circuit),
        .tail_ui = 2 * bits, /* as for the skin effect's tail, which falls as time^-1.5 */
    };
    vs_memo own = {0};
    vs_transform *t = vs_memo_transform(circuit->memo ? circuit->memo : &own, size);
    const bool ok = pulse->volts && t;
    if (ok) {
        vs_tones_fill(&t->tones, circuit, period, &t->bins->r);
        kiss_fftri(t->inverse, t->bins, t->wave);
        cut_out(pulse, t->wave, size,
                vs_channel_delay_s(&circuit->channel) * circuit->bit_rate_bps);
        if (circuit->capacitor_f > 0)
            couple(pulse, circuit);
    } else {
        vs_pulse_free(pulse);
    }
    vs_memo_free(&own);
    return ok || vs_fail_memory(err);
}

bool vs_pulse_copy(vs_pulse *to, const vs_pulse *from, vs_error *err)
{
    const size_t size = (size_t)from->bits * VS_PHASES * sizeof(float);
    *to = *from;
    to->volts = malloc(size);
    if (!to->volts)
        return vs_fail_memory(err);
    memcpy(to->volts, from->volts, size);
    return true;
}

void vs_pulse_free(vs_pulse *pulse)
{
    free(pulse->volts);
    *pulse = (vs_pulse){0};
}

void vs_pulse_equalise(vs_pulse *pulse, const vs_circuit *circuit)
{
    if (circuit->rx.equaliser_db > 0)
        cut_lows(pulse, 1 - pow(10, -circuit->rx.equaliser_db / 20),
                 circuit->bit_rate_bps / (2 * M_PI * circuit->rx.equaliser_pole_hz));
}

void vs_pulse_drive(vs_pulse *pulse, vs_swing swing)
{
    const float own = (float)(swing.transition_v + swing.steady_v) / 4;
    const float previous = (float)(swing.steady_v - swing.transition_v) / 4;
    for (int i = pulse->bits * VS_PHASES - 1; i >= VS_PHASES; i--)
        pulse->volts[i] = own * pulse->volts[i] + previous * pulse->volts[i - VS_PHASES];
    for (int i = 0; i < VS_PHASES; i++)
        pulse->volts[i] *= own;
    pulse->settled_v *= swing.steady_v / 2;
}

double vs_pulse_tail_v(const vs_pulse *pulse)
{
    double sum = 0;
    for (int i = 0; i < pulse->bits * VS_PHASES; i++)
        sum += pulse->volts[i];
    return pulse->settled_v - sum / VS_PHASES;
}

static float lean(const vs_pulse *pulse, int at)
{
    return vs_pulse_at(pulse, at + VS_PHASES / 2) - vs_pulse_at(pulse, at - VS_PHASES / 2);
}

int vs_pulse_middle(const vs_pulse *pulse)
{
    int peak = (VS_LEAD_BITS - 1) * VS_PHASES;
    for (int i = peak; i < (VS_LEAD_BITS + 1) * VS_PHASES; i++)
        if (pulse->volts[i] > pulse->volts[peak])
            peak = i;
    int at = peak;
    while (at < peak + VS_PHASES / 2 && lean(pulse, at) > 0)
        at++;
    while (at > peak - VS_PHASES / 2 && lean(pulse, at) + lean(pulse, at - 1) < 0)
        at--;
    return at;
}

double vs_pulse_least_v(const vs_pulse *pulse, int at)
{
    double others = fabs(vs_pulse_tail_v(pulse));
    for (int age = -VS_LEAD_BITS; age < pulse->bits; age++)
        others += age ? fabsf(vs_pulse_tap(pulse, at, age)) : 0;
    return vs_pulse_at(pulse, at) - others;
}
