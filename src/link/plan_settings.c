/* A plan's straps and registers: --set. */
#include "link/plan.h"

#include "base/text.h"

const vs_setting *vs_plan_setting(const vs_plan *plan, vs_end end, const char *name)
{
    const vs_plan_end *its = &plan->end[end];
    for (size_t i = 0; i < its->setting_count; i++)
        if (vs_same(its->settings[i].strap->name, name))
            return &its->settings[i];
    return NULL;
}

double vs_plan_value(const vs_plan *plan, vs_end end, const char *name, double otherwise)
{
    const vs_setting *setting = vs_plan_setting(plan, end, name);
    return setting ? setting->value : otherwise;
}

void vs_plan_choose(vs_plan *plan, vs_end end, const char *name, double value)
{
    vs_setting *setting = (vs_setting *)vs_plan_setting(plan, end, name);
    if (setting && !setting->given)
        setting->value = value;
}

static bool parse_level(const char *text, double *value)
{
    static const char *const levels[] = {"off",  "on",  "no",   "yes", "false",
                                         "true", "low", "high", "L",   "H"};
    for (size_t i = 0; i < VS_COUNT(levels); i++)
        if (vs_same(text, levels[i])) {
            *value = (double)(i % 2);
            return true;
        }
    return false;
}

static bool give(vs_setting *setting, const char *text, vs_error *err)
{
    const vs_strap *strap = setting->strap;
    double value = 0;
    uint64_t count = 0;
    if (*strap->unit) {
        if (!vs_parse_quantity(text, strap->unit, &value, err))
            return false;
    } else if (!parse_level(text, &value)) {
        if (!vs_parse_count(text, (uint64_t)strap->min, (uint64_t)strap->max, &count, err))
            return false;
        value = (double)count;
    }
    if (value < strap->min || value > strap->max)
        return vs_fail(err, "%s is not from %s to %s", text, vs_si(strap->min, strap->unit).text,
                       vs_si(strap->max, strap->unit).text);
    setting->value = value;
    setting->given = true;
    return true;
}

/* A shell takes # for a comment and / for a path, so RESET will do for RESET#, and RSTB for
 * RSTB/PDB. */
static bool is_named(const vs_strap *strap, const char *name)
{
    const char *rest = vs_after(strap->name, name);
    return rest && *name && (!*rest || *rest == '#' || *rest == '/');
}

static bool set(vs_plan *plan, char *assignment, vs_error *err)
{
    char *value = vs_cut(assignment, "=");
    if (!value)
        return vs_fail(err, "write it as NAME=VALUE");
    const char *name = vs_trim(assignment);
    const char *at_end[2] = {vs_after(name, "tx."), vs_after(name, "rx.")};
    if (!at_end[VS_TX] && !at_end[VS_RX])
        at_end[VS_TX] = at_end[VS_RX] = name;

    vs_nearest near = {.typed = at_end[VS_TX] ? at_end[VS_TX] : at_end[VS_RX]};
    bool found = false;
    for (vs_end end = VS_TX; end <= VS_RX; end++)
        for (size_t i = 0; at_end[end] && i < plan->end[end].setting_count; i++) {
            vs_setting *setting = &plan->end[end].settings[i];
            vs_nearest_offer(&near, setting->strap->name);
            if (!is_named(setting->strap, at_end[end]))
                continue;
            if (!give(setting, vs_trim(value), err))
                return false;
            found = true;
        }
    return found || vs_fail_unknown(err, "strap", &near);
}

bool vs_plan_set(vs_plan *plan, const char *assignment, vs_error *err)
{
    char copy[128];
    if (!vs_copy(copy, sizeof copy, assignment))
        return vs_fail(err, "--set %s: too long to be a strap", assignment);
    return set(plan, copy, err) || vs_fail_at(err, "--set %s", assignment);
}
