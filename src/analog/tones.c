#include "analog/tones.h"

#include "analog/pulse.h"
#include "analog/sums.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool vs_tones_new(vs_tones *tones, int room)
{
    double complex *all = malloc(3 * (size_t)room * sizeof *all);
    *tones = all ? (vs_tones){.propagation = all,
                              .through = all + room,
                              .echo = all + 2 * (size_t)room,
                              .room = room}
                 : (vs_tones){0};
    return all;
}

void vs_tones_free(vs_tones *tones)
{
    free(tones->propagation);
}

/* From S-parameters between the chips' own impedances to the gain that vs_gain_at_dc means. */
static double gain_scale(const vs_circuit *circuit)
{
    const double source_ohm = circuit->tx.impedance_ohm;
    return sqrt(circuit->rx.impedance_ohm / source_ohm) * (source_ohm + VS_PAIR_OHM) /
           (2 * VS_PAIR_OHM);
}

static double complex passed(const vs_circuit *circuit, vs_twoport piece)
{
    return (circuit->backward ? piece.s12 : piece.s21) * exp(-piece.nepers);
}

static double end_ohm(const vs_circuit *circuit, bool is_far)
{
    return is_far == circuit->backward ? circuit->tx.impedance_ohm : circuit->rx.impedance_ohm;
}

double vs_gain_at_dc(const vs_circuit *circuit)
{
    const vs_twoport all = vs_twoport_refer(
        vs_channel_at(&circuit->channel, 0), (const double[]){VS_PAIR_OHM, VS_PAIR_OHM},
        (const double[]){end_ohm(circuit, false), end_ohm(circuit, true)});
    return creal(passed(circuit, all)) * gain_scale(circuit);
}

/* A key does not hold a measured piece's figures. */
static bool are_for(const vs_tones *tones, const vs_tones_key *key)
{
    for (size_t i = 0; i < key->channel.count; i++)
        if (key->channel.segments[i].measured)
            return false;
    /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): only the same bits are the same key */
    return memcmp(key, &tones->key, sizeof *key) == 0;
}

/* Cuts the channel at segment `line`, which may be one past the last. */
static void find_tones(vs_tones *tones, const vs_circuit *circuit, size_t line, int period)
{
    const vs_channel *channel = &circuit->channel;
    const vs_twoport ends[2] = {vs_twoport_joint(end_ohm(circuit, false), VS_PAIR_OHM),
                                vs_twoport_joint(VS_PAIR_OHM, end_ohm(circuit, true))};
    const double scale = gain_scale(circuit) / period, sigma_ui = tones->key.sigma_ui;
    const vs_tones *coarser = tones->coarser;
    const bool has_half = 2 * coarser->room == tones->room && are_for(coarser, &tones->key);
    int at = 0;
    for (; at < tones->room; at++) {
        if (has_half && at % 2 == 0 && at / 2 < coarser->count) {
            tones->propagation[at] = coarser->propagation[at / 2];
            tones->echo[at] = coarser->echo[at / 2];
            tones->through[at] = coarser->through[at / 2] / 2;
            continue;
        }
        const double cycles = (double)at / period, angle = M_PI * cycles;
        const double edge = exp(-2 * angle * angle * sigma_ui * sigma_ui);
        const double frequency_hz = cycles * circuit->bit_rate_bps;
        if (edge < 1e-5)
            break;
        vs_twoport near = ends[0], far = ends[1];
        for (size_t i = 0; i < line; i++)
            near = vs_twoport_cascade(near, vs_segment_at(&channel->segments[i], frequency_hz));
        for (size_t i = channel->count; i-- > line + 1;)
            far = vs_twoport_cascade(vs_segment_at(&channel->segments[i], frequency_hz), far);
        const vs_metre metre = line < channel->count
                                   ? vs_metal_at(&channel->segments[line].metal, frequency_hz)
                                   : (vs_metre){0};
        /* What the line's own impedance makes of the reflection at each of its ends. */
        const double complex m = metre.mismatch;
        const double complex bounces = 1 / ((1 - m * near.s22) * (1 - m * far.s11));
        tones->propagation[at] = metre.propagation;
        tones->echo[at] = (near.s22 - m) * (far.s11 - m) * bounces;
        tones->through[at] = edge * (angle > 0 ? sin(angle) / angle : 1) * scale *
                             passed(circuit, near) * passed(circuit, far) * (1 - m * m) * bounces;
    }
    tones->count = at;
}

void vs_tones_fill(vs_tones *tones, const vs_circuit *circuit, int period, float *bins)
{
    /* An edge is never so fast that the samples would ring. */
    vs_tones_key key = {
        circuit->bit_rate_bps,
        fmax(circuit->tx.rise_s * circuit->bit_rate_bps / VS_SIGMAS_PER_RISE, 1.25 / VS_PHASES),
        circuit->tx.impedance_ohm,
        circuit->rx.impedance_ohm,
        circuit->backward,
        circuit->channel};
    vs_segment *segments = key.channel.segments;
    size_t line = key.channel.count;
    double length_m = 0;
    for (size_t i = 0; i < key.channel.count; i++)
        if (!segments[i].measured && segments[i].length_m > length_m)
            length_m = segments[line = i].length_m;
    if (line < key.channel.count)
        segments[line].length_m = INFINITY;
    if (!are_for(tones, &key)) {
        tones->key = key;
        find_tones(tones, circuit, line, period);
    }
    VS_KERNEL(circuit->cpu, vs_travel)(bins, tones, length_m);
}
