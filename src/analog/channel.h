/* What lies between the pins of two chips: a chain of cables, traces and measured pieces. */
#ifndef VS_ANALOG_CHANNEL_H
#define VS_ANALOG_CHANNEL_H

#include "analog/measured.h"

#include <stdbool.h>

enum { VS_CHANNEL_SEGMENTS = 16 };

/* Johnson and Graham's causal model of a metallic line (High-Speed Signal Propagation, chapter 3).
 * Resistances are for a metre of both legs. All but the first hold at 10 MHz. */
typedef struct vs_metal {
    double dc_ohm, skin_ohm;
    double loss_tangent;
    double impedance_ohm;
    double velocity; /* as a fraction of light's */
} vs_metal;

typedef struct vs_segment {
    const vs_measured_pair *measured; /* if NULL, this much of this line: */
    vs_metal metal;
    double length_m;
} vs_segment;

/* With no segment it is a perfect wire. */
typedef struct vs_channel {
    vs_segment segments[VS_CHANNEL_SEGMENTS];
    size_t count;
} vs_channel;

vs_metre vs_metal_at(const vs_metal *metal, double frequency_hz);
vs_twoport vs_segment_at(const vs_segment *segment, double frequency_hz);
vs_twoport vs_channel_at(const vs_channel *channel, double frequency_hz);

/* Insertion loss between 100 ohm ends. */
double vs_channel_loss_db(const vs_channel *channel, double frequency_hz);

double vs_channel_delay_s(const vs_channel *channel);

/* Scales a line's losses until it loses `loss_db` at that frequency. False if none does that. */
bool vs_segment_fit(vs_segment *segment, double loss_db, double frequency_hz);

#endif
