#include "analysis/check/way_out.h"

#include "analysis/check/retime.h"
#include "base/text.h"
#include "link/cable.h"
#include "link/display_rules.h"

#include <math.h>

/* Each try on a cable that is too long asks for this much of the last clock. */
static const double cable_step = 0.9;
enum { CABLE_TRIES = 24, FASTEST_HZ = 240 };

typedef enum outcome { FAILS, FAILS_ON_CABLE, PASSES } outcome;

typedef struct way_search {
    vs_job *job;
    const vs_plan *plan;
    vs_way_out *way;
    bool broke; /* the job's error is set */
    double refresh_hz;
    vs_mode_limits limits;
    vs_display_ranges ranges;
} way_search;

static bool is_about_timing(const char *id)
{
    static const char *const kinds[] = {"clock.", "blanking.", "links.mismatch", "eye.", "skew."};
    for (size_t i = 0; i < VS_COUNT(kinds); i++)
        if (vs_after(id, kinds[i]))
            return true;
    return false;
}

/* The first error that is about timing, or the first that is not. */
static const char *first_error(const vs_result *result, bool about_timing)
{
    VS_EACH (finding, result->findings) {
        const char *id = vs_get_text(finding, "id"), *severity = vs_get_text(finding, "severity");
        if (id && severity && vs_same(severity, "error") && is_about_timing(id) == about_timing)
            return id;
    }
    return NULL;
}

static outcome judge(way_search *search, vs_job *trial, vs_plan *candidate)
{
    vs_error refusal;
    if (!vs_plan_settle(candidate, &refusal))
        return FAILS;
    vs_plan_judge(candidate, trial->result);
    if (first_error(trial->result, true))
        return FAILS;
    search->broke = !vs_cable_check(trial, candidate);
    return search->broke ? FAILS : first_error(trial->result, true) ? FAILS_ON_CABLE : PASSES;
}

static outcome attempt(way_search *search, vs_plan candidate, const char *how)
{
    vs_job trial;
    search->broke = search->broke || !vs_job_trial(&trial, search->job);
    if (search->broke)
        return FAILS;
    const outcome judged = judge(search, &trial, &candidate);
    const char *still = first_error(trial.result, false);
    if (judged == PASSES)
        *search->way =
            (vs_way_out){.found = true,
                         .changes_links = candidate.links != search->plan->links,
                         .plan = candidate,
                         .how = how,
                         .still = still ? vs_arena_copy(search->job->arena, still) : NULL};
    vs_job_release(&trial);
    return judged;
}

/* The strap that chose the number of links is let go with it. */
static bool try_links(way_search *search)
{
    vs_plan candidate = *search->plan;
    if (!candidate.wire.has_clock)
        return false;
    candidate.links = candidate.end[VS_TX].links == 2 ? 1 : 2;
    for (vs_plan_end *end = candidate.end; end <= &candidate.end[VS_RX]; end++)
        for (size_t i = 0; i < end->setting_count; i++)
            end->settings[i].given &= !vs_same(end->settings[i].strap->name, "DUAL");
    return attempt(search, candidate, candidate.links == 2 ? "two links" : "one link") == PASSES;
}

static outcome try_mode(way_search *search, const vs_mode *mode, const char *how)
{
    vs_plan candidate = *search->plan;
    candidate.mode = *mode;
    return attempt(search, candidate, how);
}

/* The mode as its author meant it, before --clock or a slip of the unit. */
static vs_mode meant_mode(const vs_plan *plan, const char **how)
{
    vs_mode mode = plan->mode;
    *how = NULL;
    if (plan->display && plan->display->mode.clock_hz != mode.clock_hz) {
        mode.clock_hz = plan->display->mode.clock_hz;
        *how = "the clock that the panel asks for";
    }
    if (vs_clock_in_right_unit(&mode) > 0) {
        mode.clock_hz = vs_clock_in_right_unit(&mode);
        *how = "the clock in its right unit";
    }
    return mode;
}

static const char *change_of(const way_search *search, const vs_mode *mode, double refresh_hz)
{
    const uint64_t before = vs_mode_clocks(&search->plan->mode), after = vs_mode_clocks(mode);
    if (refresh_hz != search->refresh_hz)
        return refresh_hz < search->refresh_hz ? "a lower refresh rate" : "a higher refresh rate";
    return after < before   ? "less blanking"
           : after > before ? "more blanking"
                            : "the same blanking, shared out differently";
}

/* The first mode that passes on paper: at the mode's own rate, then at whole rates below it, then
 * above it. */
static outcome try_rates(way_search *search, vs_mode *mode)
{
    const int below = (int)ceil(search->refresh_hz) - 1;
    for (int turn = 0; turn <= FASTEST_HZ && !search->broke; turn++) {
        const double rate_hz = turn == 0       ? search->refresh_hz
                               : turn <= below ? below + 1 - turn
                                               : turn;
        if (!vs_retime(&search->plan->mode, rate_hz, &search->limits, &search->ranges, mode))
            continue;
        const outcome judged = try_mode(search, mode, change_of(search, mode, rate_hz));
        if (judged != FAILS)
            return judged;
    }
    return FAILS;
}

static void try_retiming(way_search *search, const vs_mode *meant)
{
    const double rate_hz = vs_mode_refresh_hz(meant);
    search->refresh_hz = rate_hz >= 1 && rate_hz <= FASTEST_HZ ? rate_hz : 60;
    vs_mode_limits *limits = &search->limits;
    *limits = vs_plan_limits(search->plan);
    if (search->plan->display)
        search->ranges = search->plan->display->ranges;
    const vs_range panel = search->ranges.clock_hz;
    limits->clock_min_hz = fmax(limits->clock_min_hz, panel.min);
    if (vs_range_given(panel) && (limits->clock_max_hz == 0 || panel.max < limits->clock_max_hz))
        limits->clock_max_hz = panel.max;

    vs_mode mode;
    for (int tries = 0; tries < CABLE_TRIES && try_rates(search, &mode) == FAILS_ON_CABLE; tries++)
        limits->clock_max_hz = mode.clock_hz * cable_step;
}

bool vs_way_out_find(vs_job *job, const vs_plan *plan, vs_way_out *way)
{
    way_search search = {.job = job, .plan = plan, .way = way};
    if (attempt(&search, *plan, NULL) == PASSES) {
        way->found = false;
        return true;
    }
    *way = (vs_way_out){0};
    const char *how;
    const vs_mode meant = meant_mode(plan, &how);
    if (!(how && try_mode(&search, &meant, how) == PASSES) && !try_links(&search))
        try_retiming(&search, &meant);
    return !search.broke;
}
