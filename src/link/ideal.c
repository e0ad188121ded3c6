#include "link/ideal.h"

#include "link/family.h"
#include "video/widen.h"

#include <string.h>

static unsigned bits_shown(const vs_plan *plan)
{
    return plan->end[VS_RX].depth.bits[VS_GREEN] > 8 ? 10 : 8;
}

/* `count` pixels of row `y`, from column `x`: the sent ones themselves if they cross unchanged, and
 * else made in `to`. */
static const uint32_t *ideal_run(const vs_plan *plan, const vs_picture *sent, unsigned x,
                                 unsigned y, uint32_t *to, size_t count)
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
    const vs_depth shown = plan->end[VS_RX].depth;
    const uint32_t carried = vs_depth_mask(vs_plan_depth(plan));
    if (carried != vs_depth_mask(shown)) {
        for (size_t i = 0; i < count; i++)
            to[i] = from[i] & carried;
        return to;
    }
    if (bits_shown(plan) > 8 || (carried == VS_RGB24 && sent->bits == 8 && from != to))
        return from;
    vs_widen_kernel *widen = VS_KERNEL(plan->cpu, vs_widen);
    widen(to, from, count, shown);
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
        memmove(row, ideal_run(plan, sent, 0, y, row, sent->width), sent->width * sizeof *row);
    }
    return true;
}

void vs_link_compare_row(const vs_plan *plan, const vs_picture *sent, const vs_picture *received,
                         unsigned y, vs_wrong_pixels *wrong)
{
    enum { RUN = 2048 };
    _Alignas(32) uint32_t room[RUN];
    for (unsigned x = 0; x < sent->width; x += RUN) {
        const size_t count = VS_MIN(sent->width - x, (unsigned)RUN);
        const uint32_t *got = vs_picture_row(received, y) + x;
        const uint32_t *ideal = ideal_run(plan, sent, x, y, room, count);
        const size_t differing = vs_pixels_differing(ideal, got, count, UINT32_MAX);
        if (differing && !wrong->count) {
            *wrong = (vs_wrong_pixels){0, x, y};
            for (size_t i = 0; i < count && ideal[i] == got[i]; i++)
                wrong->x++;
        }
        wrong->count += differing;
    }
}
