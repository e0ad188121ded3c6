#include "analog/pulse.h"

#include <kiss_fftr.h>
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

/* Volts at the termination for each volt that the driver would put into 100 ohm. */
static double complex gain_at(const vs_circuit *circuit, double frequency_hz)
{
    const double source_ohm = circuit->tx.impedance_ohm, load_ohm = circuit->rx.impedance_ohm;
    const double pair_ohm[2] = {VS_PAIR_OHM, VS_PAIR_OHM};
    const double ends_ohm[2] = {circuit->backward ? load_ohm : source_ohm,
                                circuit->backward ? source_ohm : load_ohm};
    const vs_twoport all =
        vs_twoport_refer(vs_channel_at(&circuit->channel, frequency_hz), pair_ohm, ends_ohm);
    const double open_circuit = (source_ohm + VS_PAIR_OHM) / VS_PAIR_OHM;
    return (circuit->backward ? all.s12 : all.s21) * exp(-all.nepers) *
           sqrt(load_ohm / source_ohm) * open_circuit / 2;
}

/* The spectrum of one bit in every `period`. `bins` starts as zeros. */
static void fill_spectrum(kiss_fft_cpx *bins, int period, const vs_circuit *circuit)
{
    /* An edge is never so fast that the samples would ring. */
    const double sigma_ui =
        fmax(circuit->tx.rise_s * circuit->bit_rate_bps / VS_SIGMAS_PER_RISE, 1.25 / VS_PHASES);
    for (int i = 0; i < period * VS_PHASES / 2; i++) {
        const double cycles = (double)i / period, angle = M_PI * cycles;
        const double edge = exp(-2 * angle * angle * sigma_ui * sigma_ui);
        if (edge < 1e-5)
            break;
        const double bit = i ? sin(angle) / angle : 1;
        const double complex bin =
            gain_at(circuit, cycles * circuit->bit_rate_bps) * edge * bit / period;
        bins[i] = (kiss_fft_cpx){(float)creal(bin), (float)cimag(bin)};
    }
}

/* Takes the pulse from the repeating `wave`, less what the earlier repeats left under it. */
static void cut_out(vs_pulse *pulse, const float *wave, int size, double delay_ui)
{
    int peak = 0;
    for (int i = 0; i < size; i++)
        if (wave[i] > wave[peak])
            peak = i;
    const int start = peak + size - VS_LEAD_BITS * VS_PHASES;
    const double period_ui = (double)size / VS_PHASES, peak_ui = (double)peak / VS_PHASES + 0.5;
    pulse->start_ui = delay_ui + remainder(peak_ui - delay_ui, period_ui) - VS_LEAD_BITS;
    float floor_v = 0;
    for (int i = 1; i <= QUIET_BITS * VS_PHASES; i++)
        floor_v += wave[(start - i) % size] / (QUIET_BITS * VS_PHASES);
    for (int i = 0; i < pulse->bits * VS_PHASES; i++)
        pulse->volts[i] = wave[(start + i) % size] - floor_v;
}

/* Takes away `share` of what a one-pole low-pass filter lets through. */
static void cut_lows(vs_pulse *pulse, double share, double time_constant_ui)
{
    const double rate = -expm1(-1 / (time_constant_ui * VS_PHASES));
    double lows = 0, before = 0;
    for (int i = 0; i < pulse->bits * VS_PHASES; i++) {
        const double here = pulse->volts[i];
        lows += rate * ((before + here) / 2 - lows);
        pulse->volts[i] = (float)(here - share * lows);
        before = here;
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
        .settled_v = creal(gain_at(circuit, 0)),
        .tail_ui = 2 * bits, /* as for the skin effect's tail, which falls as time^-1.5 */
    };
    kiss_fft_cpx *bins = calloc((size_t)size / 2 + 1, sizeof *bins);
    float *wave = malloc((size_t)size * sizeof *wave);
    kiss_fftr_cfg inverse = kiss_fftr_alloc(size, 1, NULL, NULL);
    const bool ok = pulse->volts && bins && wave && inverse;
    if (ok) {
        fill_spectrum(bins, period, circuit);
        kiss_fftri(inverse, bins, wave);
        cut_out(pulse, wave, size, vs_channel_delay_s(&circuit->channel) * circuit->bit_rate_bps);
        if (circuit->capacitor_f > 0)
            couple(pulse, circuit);
    } else {
        vs_pulse_free(pulse);
    }
    kiss_fftr_free(inverse);
    free(wave);
    free(bins);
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
