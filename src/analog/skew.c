#include "analog/skew.h"

#include "analog/gauss.h"

#include <math.h>

vs_skew_budget vs_skew_budget_of(vs_eye *eye, double skew_s, double ber)
{
    const vs_circuit *circuit = &eye->circuit;
    const double bit_s = 1 / circuit->bit_rate_bps;
    const double early_s = vs_eye_clearance_ui(eye, ber, -1) * bit_s;
    const double late_s = vs_eye_clearance_ui(eye, ber, 1) * bit_s;
    const bool early_is_worse = early_s - skew_s < late_s + skew_s;
    vs_skew_budget budget = {
        .half_bit_s = bit_s / 2,
        .pulse_position_s = circuit->tx.pulse_position_s,
        .strobe_s = circuit->rx.strobe_s,
        .jitter_s = (circuit->tx.deterministic_jitter_s + circuit->tx.sine_jitter_ui * bit_s) / 2 +
                    vs_q_inverse(ber) * circuit->tx.random_jitter_s,
        .cable_s = bit_s / 2 - (early_is_worse ? early_s : late_s),
        .skew_s = early_is_worse ? skew_s : -skew_s,
    };
    budget.margin_s = budget.half_bit_s - budget.pulse_position_s - budget.strobe_s -
                      budget.jitter_s - budget.cable_s - budget.skew_s;
    return budget;
}
