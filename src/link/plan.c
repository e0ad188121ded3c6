/* Reading a plan's parts and faults from the options, and settling it. */
#include "link/plan.h"

#include "base/text.h"
#include "formats/display_file.h"
#include "link/family.h"

#include <math.h>

static bool take_part(vs_plan *plan, vs_end end, const vs_part *part, vs_error *err)
{
    const vs_family *family = part ? vs_family_of(part, err) : NULL;
    if (!family)
        return false;
    if (plan->family && family != plan->family)
        return vs_fail(err, "%s (family %s) cannot receive what %s (family %s) sends", part->name,
                       family->name, plan->end[VS_TX].part->name, plan->family->name);
    if (!part->serves[end])
        return vs_fail(err, "%s is a %s; give it as %s", part->name,
                       end == VS_TX ? "receiver" : "transmitter", end == VS_TX ? "--rx" : "--part");
    plan->family = family;
    vs_plan_end *its = &plan->end[end];
    its->part = part;
    for (const vs_strap *strap = part->straps; strap < part->straps + part->strap_count; strap++) {
        if (its->setting_count == VS_PLAN_SETTINGS)
            return vs_fail(err, "%s: more than %d straps", part->file, VS_PLAN_SETTINGS);
        if (strap->at[end])
            its->settings[its->setting_count++] =
                (vs_setting){.strap = strap, .value = strap->initial};
    }
    return true;
}

static bool read_receiver(vs_plan *plan, vs_job *job)
{
    const vs_part *tx = plan->end[VS_TX].part;
    const char *name = vs_option(job, "rx");
    plan->rx_origin = name ? "--rx" : NULL;
    if (!name && plan->family->receiver)
        name = plan->family->receiver(plan);
    plan->rx_is_mate = !plan->rx_origin;
    if (plan->rx_is_mate)
        plan->rx_origin = "the transmitter's own mate";
    if (!name)
        name = tx->mate;
    if (!name && !tx->serves[VS_RX])
        return vs_fail(job->err, "%s names no mate; give the receiver as --rx", tx->name);
    return take_part(plan, VS_RX, name ? vs_part_load(job, name) : tx, job->err);
}

static bool read_faults(vs_plan *plan, vs_job *job)
{
    /* These describe the whole link, so a second could only contradict the first. */
    const unsigned once = VS_FAULT_BIT(VS_FAULT_MAPPING) | VS_FAULT_BIT(VS_FAULT_MIRROR) |
                          VS_FAULT_BIT(VS_FAULT_REFCLK);
    VS_EACH (text, vs_option_list(job, "fault")) {
        if (plan->fault_count == VS_LIMIT_FAULTS)
            return vs_fail(job->err, "more than %d faults", VS_LIMIT_FAULTS);
        vs_fault *fault = &plan->faults[plan->fault_count++];
        if (!vs_fault_parse(text->text, fault, job->err))
            return false;
        if (!(plan->family->faults & VS_FAULT_BIT(fault->kind)))
            return vs_fail(job->err, "--fault %s: a link with %s cannot have that fault",
                           text->text, plan->end[VS_TX].part->name);
        if (once & VS_FAULT_BIT(fault->kind) && vs_plan_fault(plan, fault->kind) != fault)
            return vs_fail(job->err, "--fault %s: a link can have %s only once", text->text,
                           vs_fault_name(fault->kind));
    }
    return true;
}

static bool read_pixel_format(vs_plan *plan, vs_job *job)
{
    static const char *const names[] = {"rgb", "raw10", "raw12", "yuv422", NULL};
    static const vs_pixel_format formats[] = {VS_RGB, VS_GREY, VS_GREY, VS_YUV422};
    static const unsigned bits[] = {0, 10, 12, 16};
    unsigned choice = 0;
    if (!vs_option_choice(job, "pixel-format", names, &choice))
        return false;
    plan->format = formats[choice];
    plan->format_bits = bits[choice];
    return plan->format == VS_RGB || plan->family->carries_cameras ||
           vs_fail(job->err,
                   "--pixel-format %s: %s carries only RGB; cameras use parts such as "
                   "isl76322",
                   names[choice], plan->end[VS_TX].part->name);
}

const vs_part *vs_plan_transmitter(vs_job *job)
{
    const char *name = vs_option(job, "part");
    if (!name)
        vs_error_set(job->err, "name the transmitter with --part; `vserdes parts` lists them");
    return name ? vs_part_load(job, name) : NULL;
}

static bool read_parts(vs_plan *plan, vs_job *job, const vs_part *tx, const vs_display *display)
{
    *plan = (vs_plan){.display = display, .seed = job->seed, .cpu = job->cpu, .mode_origin = ""};
    uint64_t links = 0;
    if (!take_part(plan, VS_TX, tx, job->err) || !read_faults(plan, job) ||
        !read_receiver(plan, job) || !read_pixel_format(plan, job) ||
        !vs_option_count(job, "links", 1, 2, &links))
        return false;
    plan->links = (unsigned)links;
    if (links > 1 && !(plan->family->faults & VS_FAULT_BIT(VS_FAULT_SWAP_LINKS)))
        return vs_fail(job->err, "--links 2: %s has one pair", plan->end[VS_TX].part->name);
    VS_EACH (assignment, vs_option_list(job, "set"))
        if (!vs_plan_set(plan, assignment->text, job->err))
            return false;
    return true;
}

bool vs_plan_parts_for(vs_plan *plan, vs_job *job, const vs_display *display)
{
    return read_parts(plan, job, vs_plan_transmitter(job), display);
}

bool vs_plan_parts_of(vs_plan *plan, vs_job *job, const vs_part *tx)
{
    const char *mode = vs_option(job, "mode");
    const vs_display *display = NULL;
    if (mode && vs_mode_names_file(mode) && !(display = vs_display_load(job, mode)))
        return false;
    return read_parts(plan, job, tx, display);
}

bool vs_plan_parts(vs_plan *plan, vs_job *job)
{
    const vs_part *tx = vs_plan_transmitter(job);
    return tx && vs_plan_parts_of(plan, job, tx);
}

vs_clock_range vs_clock_range_of(const vs_part *part, unsigned links)
{
    const char *fact =
        links == 2 && vs_part_fact(part, "clock_two_links") ? "clock_two_links" : "clock";
    const double factor = vs_same(fact, "clock") ? links : 1;
    return (vs_clock_range){factor * vs_part_min(part, fact, 0),
                            factor * vs_part_max(part, fact, INFINITY), fact};
}

vs_mode_limits vs_plan_limits(const vs_plan *plan)
{
    const vs_clock_range tx = vs_clock_range_of(plan->end[VS_TX].part, 1);
    const vs_clock_range rx = vs_clock_range_of(plan->end[VS_RX].part, 1);
    vs_mode_limits limits = {.clock_min_hz = fmax(tx.min_hz, rx.min_hz),
                             .clock_max_hz = fmin(tx.max_hz, rx.max_hz)};
    plan->family->limits(plan, &limits);
    if (isinf(limits.clock_max_hz))
        limits.clock_max_hz = 0;
    return limits;
}

vs_depth vs_plan_depth(const vs_plan *plan)
{
    vs_depth depth;
    for (size_t colour = 0; colour < 3; colour++)
        depth.bits[colour] =
            VS_MIN(plan->end[VS_TX].depth.bits[colour], plan->end[VS_RX].depth.bits[colour]);
    return depth;
}

const vs_fault *vs_plan_fault(const vs_plan *plan, vs_fault_kind kind)
{
    for (size_t i = 0; i < plan->fault_count; i++)
        if (plan->faults[i].kind == kind)
            return &plan->faults[i];
    return NULL;
}

static bool check_lane(const vs_wire_shape *wire, vs_lane lane, vs_error *err)
{
    if (lane.second && wire->links < 2)
        return vs_fail(err, "there is only one link");
    if (lane.is_clock)
        return wire->has_clock || vs_fail(err, "this link has no clock lane; its pair is lane 0");
    return lane.number < wire->lanes ||
           vs_fail(err, "this link has no lane %u: its last is %u", lane.number, wire->lanes - 1);
}

static bool check_fault(const vs_plan *plan, const vs_fault *fault, vs_error *err)
{
    const vs_input_pin pin = fault->pin;
    switch (fault->kind) {
    case VS_FAULT_SWAP:
        if (fault->lane.is_clock || fault->other.is_clock ||
            vs_lane_index(fault->lane, true) == vs_lane_index(fault->other, true))
            return vs_fail(err, "it takes two different data lanes");
        return check_lane(&plan->wire, fault->lane, err) &&
               check_lane(&plan->wire, fault->other, err);
    case VS_FAULT_INVERT:
    case VS_FAULT_OPEN:
    case VS_FAULT_SKEW:
        return check_lane(&plan->wire, fault->lane, err);
    case VS_FAULT_SWAP_LINKS:
        return plan->wire.links == 2 || vs_fail(err, "there is only one link; add --links 2");
    case VS_FAULT_STUCK:
    case VS_FAULT_LATE:
        return pin.control || pin.bit < plan->input_depth.bits[pin.colour] ||
               vs_fail(err, "that colour has bits 0 to %d here",
                       plan->input_depth.bits[pin.colour] - 1);
    default:
        return true;
    }
}

bool vs_plan_settle(vs_plan *plan, vs_error *err)
{
    plan->input_depth = (vs_depth){{0}};
    if (!plan->family->settle(plan, err))
        return false;
    if (!plan->input_depth.bits[VS_GREEN])
        plan->input_depth = plan->end[VS_TX].depth;
    for (size_t i = 0; i < plan->fault_count; i++)
        if (!check_fault(plan, &plan->faults[i], err))
            return vs_fail_at(err, "--fault %s", vs_fault_spell(&plan->faults[i]).text);
    return true;
}

bool vs_plan_read(vs_plan *plan, vs_job *job, unsigned width, unsigned height)
{
    return vs_plan_parts(plan, job) && vs_plan_mode(plan, job, width, height) &&
           vs_plan_settle(plan, job->err);
}
