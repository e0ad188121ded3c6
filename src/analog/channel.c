#include "analog/channel.h"

#include <math.h>

#define LIGHT_M_PER_S 299792458.0
#define MODEL_HZ 10e6

/* The model's capacitance has no limit at DC, where the line is only its resistance. */
#define NEARLY_DC_HZ 1.0

/* csqrt without its guards, for a number of modest size in the right half of the plane. */
static double complex root_of(double complex z)
{
    const double re = sqrt((sqrt(creal(z * conj(z))) + creal(z)) / 2);
    return re + I * (re > 0 ? cimag(z) / (2 * re) : 0);
}

vs_metre vs_metal_at(const vs_metal *metal, double frequency_hz)
{
    const double ratio = fmax(frequency_hz, NEARLY_DC_HZ) / MODEL_HZ;
    const double complex j_omega = I * 2 * M_PI * MODEL_HZ * ratio;
    const double speed = metal->velocity * LIGHT_M_PER_S;
    const double complex resistance =
        root_of(metal->dc_ohm * metal->dc_ohm + I * 2 * ratio * metal->skin_ohm * metal->skin_ohm);
    const double inductance = metal->impedance_ohm / speed;
    const double complex capacitance =
        cexp(-metal->loss_tangent * (log(ratio) * M_2_PI + I)) / (metal->impedance_ohm * speed);
    /* The roots of the series impedance and the shunt admittance. Their ratio is the line's. */
    const double complex series = root_of(resistance + j_omega * inductance);
    const double complex shunt = root_of(j_omega * capacitance);
    return (vs_metre){series * shunt,
                      (series - VS_PAIR_OHM * shunt) / (series + VS_PAIR_OHM * shunt)};
}

vs_twoport vs_segment_at(const vs_segment *segment, double frequency_hz)
{
    if (segment->measured)
        return vs_measured_at(segment->measured, frequency_hz);
    return vs_twoport_line(vs_metal_at(&segment->metal, frequency_hz), segment->length_m);
}

vs_twoport vs_channel_at(const vs_channel *channel, double frequency_hz)
{
    if (channel->count == 0)
        return vs_twoport_joint(VS_PAIR_OHM, VS_PAIR_OHM);
    vs_twoport chain = vs_segment_at(&channel->segments[0], frequency_hz);
    for (size_t i = 1; i < channel->count; i++)
        chain = vs_twoport_cascade(chain, vs_segment_at(&channel->segments[i], frequency_hz));
    return chain;
}

double vs_channel_loss_db(const vs_channel *channel, double frequency_hz)
{
    return vs_twoport_loss_db(vs_channel_at(channel, frequency_hz));
}

double vs_channel_delay_s(const vs_channel *channel)
{
    double delay_s = 0;
    for (size_t i = 0; i < channel->count; i++) {
        const vs_segment *segment = &channel->segments[i];
        delay_s += segment->measured
                       ? segment->measured->delay_s
                       : segment->length_m / (segment->metal.velocity * LIGHT_M_PER_S);
    }
    return delay_s;
}

/* A lossier cable has thinner wire. Its dielectric is at worst that of a cheap circuit board. */
static vs_metal lossier(vs_metal metal, double factor)
{
    metal.dc_ohm *= factor;
    metal.skin_ohm *= factor;
    metal.loss_tangent = fmin(metal.loss_tangent * factor, 0.03);
    return metal;
}

bool vs_segment_fit(vs_segment *segment, double loss_db, double frequency_hz)
{
    const vs_metal shape = segment->metal;
    double low = 1e-9, high = 1e4, fitted_db = 0;
    for (int i = 0; i < 40; i++) {
        const double factor = sqrt(low * high);
        segment->metal = lossier(shape, factor);
        fitted_db = vs_twoport_loss_db(vs_segment_at(segment, frequency_hz));
        if (fitted_db < loss_db)
            low = factor;
        else
            high = factor;
    }
    return fabs(fitted_db - loss_db) < 0.01;
}
