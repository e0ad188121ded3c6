/* The options that go with --cable. */
#include "link/cable/model.h"

#include "base/text.h"

#include <math.h>

/* What only the cable reads of a part. The facts that every family shares are checked with it. */
static const vs_fact_rule analog_facts[] = {
    {"noise", "V", false, 1e-6, 1},
    {"equaliser_step", "dB", false, 0, 6},
    {"equaliser_pole", "Hz", false, 1e5, 1e11},
    {"recovery_step", "UI", false, 1e-5, 0.01},
    {"skew_margin_clock", "Hz", false, 1e6, 1e9},
    {"txcn_00_transition", "V", false, 1e-3, 10},
    {"txcn_00_steady", "V", false, 1e-3, 10},
    {"txcn_0f_transition", "V", false, 1e-3, 10},
    {"txcn_0f_steady", "V", false, 1e-3, 10},
    {"txcn_f0_transition", "V", false, 1e-3, 10},
    {"txcn_f0_steady", "V", false, 1e-3, 10},
    {"txcn_ff_transition", "V", false, 1e-3, 10},
    {"txcn_ff_steady", "V", false, 1e-3, 10},
    {NULL, NULL, false, 0, 0},
};

static bool read_coupling(vs_cable *cable, vs_job *job)
{
    const char *text = vs_option(job, "coupling");
    if (!text || !vs_same(text, "dc"))
        return vs_option_quantity(job, "coupling", "F", 1e-12, 1e-3, &cable->capacitor_f);
    cable->capacitor_f = 0;
    return true;
}

static bool read_jitter(vs_cable *cable, vs_job *job)
{
    const char *text = vs_option(job, "jitter");
    vs_words amount;
    if (!text)
        return true;
    const char *frequency =
        vs_copy(amount.text, sizeof amount.text, text) ? vs_cut(amount.text, "@") : NULL;
    if (!frequency)
        return vs_fail(job->err, "--jitter is written as 0.5UI@10MHz, not '%s'", text);
    if (!vs_parse_quantity(amount.text, "UI", &cable->sine_jitter_ui, job->err) ||
        !vs_parse_quantity(frequency, "Hz", &cable->sine_jitter_hz, job->err))
        return vs_fail_at(job->err, "--jitter");
    return (cable->sine_jitter_ui >= 0 && cable->sine_jitter_ui <= 100 &&
            cable->sine_jitter_hz >= 1e3 && cable->sine_jitter_hz <= 1e10) ||
           vs_fail(job->err, "--jitter: up to 100 UI at 1 kHz to 10 GHz, not '%s'", text);
}

bool vs_cable_read(vs_cable *cable, vs_job *job, const vs_plan *plan)
{
    static const char *const corners[] = {"typical", "worst", NULL};
    const char *segments = vs_option(job, "cable");
    unsigned corner = 0;
    *cable = (vs_cable){
        .name = "a perfect wire",
        .target_ber = 1e-10,
        .noise_v = NAN,
        .termination_ohm = NAN,
        .capacitor_f = NAN,
    };
    const bool ok =
        vs_part_check(plan->end[VS_TX].part, analog_facts, job->err) &&
        vs_part_check(plan->end[VS_RX].part, analog_facts, job->err) &&
        vs_option_choice(job, "corner", corners, &corner) &&
        vs_option_quantity(job, "ber", "", 1e-18, 1e-2, &cable->target_ber) &&
        vs_option_quantity(job, "noise", "V", 0, 1, &cable->noise_v) &&
        vs_option_quantity(job, "termination", "ohm", 1, 1e5, &cable->termination_ohm) &&
        read_coupling(cable, job) && read_jitter(cable, job) &&
        (!segments || vs_cable_read_segments(cable, job, segments));
    cable->worst = corner == 1;
    return ok;
}
