#include "support/support.h"

#include "analog/circuits.h"
#include "analog/memo.h"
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

/* The cascade of whole two-ports shares no formula with the tones, and uses libm. */
static void assert_tones_are_the_cascades(vs_memo *memo, const vs_circuit *circuit, int period)
{
    const double ends_ohm[3] = {80, 130, 80}, pair_ohm[2] = {100, 100};
    vs_transform *t = vs_memo_transform(memo, period * VS_PHASES);
    vs_tones_fill(&t->tones, circuit, period, &t->bins->r);
    assert_true(t->tones.count > period);
    for (int i = 1; i < t->tones.count; i++) {
        const double angle = M_PI * i / period, edge = angle * 0.15 / VS_SIGMAS_PER_RISE;
        const vs_twoport all = vs_twoport_refer(vs_channel_at(&circuit->channel, 1e9 * i / period),
                                                pair_ohm, ends_ohm + circuit->backward);
        const double complex tone = all.s21 * exp(-all.nepers - 2 * edge * edge) * sin(angle) /
                                    angle / period * sqrt(130.0 / 80) * 180 / 200;
        assert_true(cabs(t->bins[i].r + I * t->bins[i].i - tone) <= 1e-7 * cabs(tone) + 1e-44);
    }
}

static void tones_hold_for_any_length_of_the_longest_line(void **state)
{
    (void)state;
    vs_memo memo = {0};
    vs_circuit circuit = circuit_over(0.3);
    circuit.tx.impedance_ohm = 80;
    circuit.rx.impedance_ohm = 130;
    circuit.channel.segments[1] = (vs_segment){NULL, {0.3, 2, 0.002, 110, 0.7}, 0};
    circuit.channel.segments[2] = (vs_segment){NULL, {5, 6, 0.02, 85, 0.5}, 0.2};
    for (int turn = 0; turn < 48; turn++) {
        circuit.channel.count = (size_t)turn / 12;
        circuit.channel.segments[1].length_m = 0.1 * pow(7, turn % 6);
        circuit.backward = turn / 6 % 2;
        circuit.cpu = turn % 2 ? vs_cpu_detect() : VS_CPU_SCALAR;
        assert_tones_are_the_cascades(&memo, &circuit, 64 << turn % 3);
    }
    vs_memo_free(&memo);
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
        cmocka_unit_test(tones_hold_for_any_length_of_the_longest_line),
        cmocka_unit_test(coupling_capacitors_droop),
        cmocka_unit_test(pre_emphasis_and_the_equaliser_set_the_levels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
