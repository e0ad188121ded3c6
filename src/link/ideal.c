#include "link/ideal.h"

#include "link/family.h"
#include "video/widen.h"

#include <string.h>

static unsigned bits_shown(const vs_plan *plan)
{
    return plan->end[VS_RX].depth.bits[VS_GREEN] > 8 ? 10 : 8;
}

/* True if the panel fills each colour's low bits from its top ones, which alone then matter. */
static bool panel_widens(const vs_plan *plan, const vs_picture *sent)
{
    return sent->format == VS_RGB && bits_shown(plan) == 8 &&
           vs_depth_mask(vs_plan_depth(plan)) == vs_depth_mask(plan->end[VS_RX].depth);
}

/* What reaches the panel of `count` pixels of row `y`, from column `x`: the sent ones themselves if
 * they cross unchanged, and else made in `to`. */
static const uint32_t *arriving(const vs_plan *plan, const vs_picture *sent, unsigned x, unsigned y,
                                uint32_t *to, size_t count)
{
    const uint32_t *from = vs_picture_row(sent, y) + x;
    if (sent->format != VS_RGB)
        return from;
    if (vs_link_widens(plan, sent)) {
        vs_pixels_widen(to, from, count, vs_depth_of(8), 10);
        from = to;
    }
    if (plan->family->alter && plan->family->alter(plan, to, from, count, x, y))
        from = to;
    const uint32_t carried = vs_depth_mask(vs_plan_depth(plan));
    if (carried == vs_depth_mask(plan->end[VS_RX].depth))
        return from;
    for (size_t i = 0; i < count; i++)
        to[i] = from[i] & carried;
    return to;
}

void vs_link_intend(const vs_plan *plan, vs_picture *picture)
{
    for (unsigned y = 0; plan->family->alter && y < picture->height; y++) {
        uint32_t *row = vs_picture_row(picture, y);
        plan->family->alter(plan, row, row, picture->width, 0, y);
    }
}

bool vs_link_ideal(const vs_plan *plan, const vs_picture *sent, vs_picture *ideal, vs_error *err)
{
    if (!vs_picture_reserve(ideal, sent->width, sent->height, err))
        return false;
    ideal->format = sent->format;
    ideal->bits = sent->format == VS_RGB ? bits_shown(plan) : sent->bits;
    for (unsigned y = 0; y < sent->height; y++) {
        uint32_t *row = vs_picture_row(ideal, y);
        const uint32_t *from = arriving(plan, sent, 0, y, row, sent->width);
        if (panel_widens(plan, sent))
            VS_KERNEL(plan->cpu, vs_widen)(row, from, sent->width, plan->end[VS_RX].depth);
        else
            memmove(row, from, sent->width * sizeof *row);
    }
    return true;
}

void vs_link_compare_row(const vs_plan *plan, const vs_picture *sent, const vs_picture *received,
                         unsigned y, vs_wrong_pixels *wrong)
{
    enum { RUN = 2048 };
    _Alignas(VS_CACHE_LINE) uint32_t room[RUN];
    const uint32_t mask =
        panel_widens(plan, sent) ? vs_depth_mask(plan->end[VS_RX].depth) : UINT32_MAX;
    for (unsigned x = 0; x < sent->width; x += RUN) {
        const size_t count = VS_MIN(sent->width - x, (unsigned)RUN);
        const uint32_t *got = vs_picture_row(received, y) + x;
        const uint32_t *due = arriving(plan, sent, x, y, room, count);
        if (!(VS_KERNEL(plan->cpu, vs_bits_differing)(due, got, count) & mask))
            continue;
        if (!wrong->count) {
            *wrong = (vs_wrong_pixels){0, x, y};
            for (size_t i = 0; i < count && !((due[i] ^ got[i]) & mask); i++)
                wrong->x++;
        }
        wrong->count += vs_pixels_differing(due, got, count, mask);
    }
}
