#include "analysis/decode/lvds7/scouting.h"

#include "analysis/decode/lvds7/roughness.h"
#include "analysis/decode/names.h"

#include <math.h>

enum {
    FIRST_CLOCKS = 1 << 14,
    FURTHER = 8,
    PATIENCE_CLOCKS = 1 << 17, /* for a busy picture to decide, or busy lanes to show a DE */
    REFILLS = 3,               /* of a stretch that is full of black */
};

bool vs_has_lane_duty(const vs_activity *activity)
{
    return fabs(fabs(activity->duty - 0.5) - 0.5 / VS_SLOTS) < 0.022;
}

/* A clock lane is named like lines that change several times in each of its periods. */
static double score_clock(const vs_survey *survey, unsigned line)
{
    const vs_activity *activity = &survey->activity[line];
    const char *name = survey->lines[line].name;
    double score = !vs_has_lane_duty(activity) ? 0 : activity->duty > 0.5 ? 6 : 4;
    score += 3 * vs_name_is_clock(name) - 0.1 * vs_name_marks_second_link(name);
    score -= fabs(activity->duty - 0.5) > 0.15 ? 4 : 0;
    double kinship = -8;
    for (size_t k = 0; k < survey->count; k++) {
        const char *other = survey->lines[k].name;
        score += vs_names_are_mates(name, other) ? 2 : vs_names_are_mates(other, name) ? -4 : 0;
        const double pulse_s = survey->activity[k].pulse_s;
        if (k == line || pulse_s == 0 || pulse_s < activity->period_s / 14 ||
            (pulse_s > activity->period_s / 3 && !vs_has_lane_duty(activity)))
            continue;
        const double shared = (double)vs_names_shared(vs_name_leaf(name), vs_name_leaf(other));
        kinship = fmax(kinship, vs_names_share_scope(name, other) + fmin(shared, 4) / 2);
    }
    for (const char *at = name; *at; at++)
        score -= *at == '.';
    return score + kinship;
}

size_t vs_clock_candidates(const vs_survey *survey, unsigned lines[VS_CLOCKS_TRIED])
{
    const int given = vs_survey_role(survey, "clk");
    double scores[VS_CAPTURE_CHOSEN] = {-INFINITY};
    for (unsigned k = 0; k < survey->count; k++) {
        const bool may_be = given >= 0 ? (int)k == given : !survey->activity[k].role;
        scores[k] = may_be && survey->activity[k].period_s > 0 ? score_clock(survey, k) : -INFINITY;
    }
    size_t count = 0;
    for (; count < VS_CLOCKS_TRIED; count++) {
        unsigned best = 0;
        for (unsigned k = 1; k < survey->count; k++)
            best = scores[k] > scores[best] ? k : best;
        if (isinf(scores[best]))
            break;
        lines[count] = best;
        scores[best] = -INFINITY;
    }
    return count;
}

static bool look(vs_scouting *s)
{
    const vs_stretch *stretch = s->stretch;
    s->pairs = vs_pairs_find(stretch);
    uint64_t lines = vs_serial_lines(stretch, &s->pairs);
    s->has_control =
        vs_control_find(stretch, lines & vs_lanes_allowed(stretch->survey), &s->control);
    s->set = vs_lanes_choose(stretch, &s->pairs, s->has_control ? &s->control : NULL);
    s->lanes_found = 0;
    bool has_control_lane = false;
    for (unsigned i = 0; i < 2 * VS_MAPPING_LANES; i++) {
        s->lanes_found += s->set.line[i % 2][i / 2] >= 0;
        has_control_lane |= s->has_control && s->set.line[i % 2][i / 2] == s->control.tap.line;
    }
    s->is_judged = has_control_lane && !s->control.oddity && s->lanes_found >= 3 * s->set.links;
    return !s->is_judged ||
           vs_judge_layout(stretch, &s->pairs, &s->set, &s->control, &s->judgement) ||
           vs_fail_memory(stretch->decoding->job->err);
}

/* A lane that has not moved yet may carry the top bits of a picture that starts dark. */
static bool may_have_more_lanes(const vs_scouting *s)
{
    const vs_stretch *stretch = s->stretch;
    if (s->control.gaps >= 2)
        return false;
    if (s->set.is_named && !s->set.is_bundle)
        return s->judgement.best.mapping->lanes < s->set.lanes;
    for (unsigned k = 0; k < stretch->survey->count; k++)
        if (s->pairs.lines >> k & 1 && !vs_stretch_is_live(stretch, k))
            return true;
    return false;
}

static bool is_settled(const vs_scouting *s)
{
    const vs_stretch *stretch = s->stretch;
    const bool is_long = stretch->clocks_seen >= PATIENCE_CLOCKS;
    if (!s->has_control) {
        const bool is_likely = vs_has_lane_duty(&stretch->survey->activity[stretch->clock]) ||
                               stretch->survey->activity[stretch->clock].role;
        return s->lanes_found >= 3
                   ? is_long && (!is_likely || stretch->clocks_seen > 4 * PATIENCE_CLOCKS)
                   : !is_likely && (is_long || s->lanes_found == 0);
    }
    if (!s->is_judged)
        return s->control.gaps >= 2;
    const vs_judgement *judgement = &s->judgement;
    if (s->control.pulses < 4 || may_have_more_lanes(s))
        return false;
    const bool is_told = stretch->decoding->plan && s->set.is_named && !s->set.is_bundle;
    if (judgement->spots >= VS_SPOTS_MOST / 2)
        return is_long || is_told || judgement->confidence > VS_CERTAIN;
    return is_told || (s->control.gaps >= 2 && judgement->confidence > VS_CERTAIN);
}

bool vs_scouting_take(vs_scouting *s, const vs_decoding *decoding, unsigned clock)
{
    *s = (vs_scouting){.stretch = vs_stretch_open(decoding, clock)};
    vs_stretch *stretch = s->stretch;
    unsigned refills = 0;
    for (size_t clocks = FIRST_CLOCKS; stretch;
         clocks = VS_MIN(clocks * FURTHER, stretch->capacity)) {
        if (!vs_stretch_extend(stretch, clocks) || !look(s))
            return false;
        if (stretch->has_ended || is_settled(s))
            return true;
        if (!vs_stretch_is_full(stretch))
            continue;
        if (refills++ == REFILLS || (s->is_judged && s->judgement.spots > 0))
            return true;
        vs_stretch_drop_older_half(stretch);
    }
    return false;
}

void vs_scouting_free(vs_scouting *s)
{
    vs_stretch_close(s->stretch);
    s->stretch = NULL;
}

double vs_scouting_standard_ui(const vs_scouting *s, unsigned link, bool clock_is_inverted)
{
    const int second = s->set.second_clock;
    if (link == 1 && second >= 0 && !clock_is_inverted)
        return VS_WORD_START_UI + s->stretch->sampler.phases[second].rise_ui;
    return vs_standard_start_ui(s->stretch, clock_is_inverted);
}
