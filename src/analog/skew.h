/* The skew budget of a lane that is strobed from a clock lane beside it. */
#ifndef VS_ANALOG_SKEW_H
#define VS_ANALOG_SKEW_H

#include "analog/eye.h"

/* Half a bit, less each of the rest, leaves the margin. It is for the side where that is least. */
typedef struct vs_skew_budget {
    double half_bit_s;
    double pulse_position_s, strobe_s, jitter_s;
    double cable_s; /* until the signal is clear of the threshold, after the worst bits */
    double skew_s;
    double margin_s;
} vs_skew_budget;

/* For a lane that is `skew_s` later than its clock, to hold an error rate of `ber`. */
vs_skew_budget vs_skew_budget_of(vs_eye *eye, double skew_s, double ber);

#endif
