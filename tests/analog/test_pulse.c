#include "support/support.h"

#include "analog/circuits.h"
#include "analog/pulse.h"

#include <math.h>

/* The step response `time_ui` after the driver's edge. */
static double step_at(const vs_pulse *pulse, double time_ui)
{
    double volts = 0;
    for (int at = (int)lround((time_ui - pulse->start_ui) * VS_PHASES); at >= 0; at -= VS_PHASES)
        volts += vs_pulse_at(pulse, at);
    return volts;
}

static vs_pulse pulse_of(const vs_circuit *circuit)
{
    vs_error err;
    vs_pulse pulse;
    assert_ok(vs_pulse_of_channel(&pulse, circuit, &err), &err);
    return pulse;
}

static void an_edge_has_the_drivers_rise_time(void **state)
{
    (void)state;
    vs_circuit circuit = circuit_over(0);
    circuit.tx.rise_s = 500e-12;
    vs_pulse pulse = pulse_of(&circuit);
    assert_near(step_at(&pulse, -0.25), 0.2, 0.002);
    assert_near(step_at(&pulse, 0.25), 0.8, 0.002);
    assert_near(step_at(&pulse, 100), 1, 0.001);
    vs_pulse_free(&pulse);
}

/* With the skin effect alone, a step arrives as erfc(a / (2 sqrt(t))), and not before its time. */
static void the_skin_effect_is_causal_and_has_its_closed_form(void **state)
{
    (void)state;
    vs_circuit circuit = circuit_over(25);
    circuit.channel.segments[0].metal.dc_ohm = circuit.channel.segments[0].metal.loss_tangent = 0;
    vs_pulse pulse = pulse_of(&circuit);
    const double delay_ui = vs_channel_delay_s(&circuit.channel) * 1e9;
    const double a = 25 * 1.46 / (2 * 100) * sqrt(2 / (2 * M_PI * 10e6));
    assert_near(step_at(&pulse, delay_ui - 0.3), 0, 0.001);
    for (int after = 1; after <= 64; after *= 2)
        assert_near(step_at(&pulse, delay_ui + after), erfc(a / (2 * sqrt(after * 1e-9))), 0.01);
    vs_pulse_free(&pulse);
}

static void a_mismatch_at_both_ends_echoes(void **state)
{
    (void)state;
    vs_circuit circuit = circuit_over(2);
    circuit.channel.segments[0].metal = (vs_metal){0, 0, 0, 150, 0.67};
    vs_pulse pulse = pulse_of(&circuit);
    const double delay_ui = vs_channel_delay_s(&circuit.channel) * 1e9, reflection = 0.2;
    assert_near(step_at(&pulse, 2 * delay_ui), 1 - pow(reflection, 2), 0.001);
    assert_near(step_at(&pulse, 4 * delay_ui), 1 - pow(reflection, 4), 0.001);
    vs_pulse_free(&pulse);
}

static void coupling_capacitors_droop(void **state)
{
    (void)state;
    vs_circuit circuit = circuit_over(0);
    circuit.capacitor_f = 1e-9; /* four of them, and 200 ohm, make 50 ns */
    vs_pulse pulse = pulse_of(&circuit);
    assert_near(step_at(&pulse, 50), exp(-1), 0.002);
    assert_near(pulse.settled_v, 0, 1e-9);
    vs_pulse_free(&pulse);
}

static void pre_emphasis_and_the_equaliser_set_the_levels(void **state)
{
    (void)state;
    vs_circuit circuit = circuit_over(0);
    vs_pulse pulse = pulse_of(&circuit);
    vs_pulse_drive(&pulse, (vs_swing){1.1, 0.43});
    const double steady_v = step_at(&pulse, 20);
    assert_near(2 * steady_v, 0.43, 0.001);
    assert_near(2 * (2 * step_at(&pulse, 0.5) - steady_v), 1.1, 0.001);

    circuit.rx.equaliser_db = 6;
    vs_pulse_equalise(&pulse, &circuit);
    assert_near(20 * log10(steady_v / step_at(&pulse, 20)), 6, 0.02);
    vs_pulse_free(&pulse);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_edge_has_the_drivers_rise_time),
        cmocka_unit_test(the_skin_effect_is_causal_and_has_its_closed_form),
        cmocka_unit_test(a_mismatch_at_both_ends_echoes),
        cmocka_unit_test(coupling_capacitors_droop),
        cmocka_unit_test(pre_emphasis_and_the_equaliser_set_the_levels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
