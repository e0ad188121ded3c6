#include "link/ideal.h"

#include "link/family.h"

#include <string.h>

static unsigned bits_shown(const vs_plan *plan)
{
    return plan->end[VS_RX].depth.bits[VS_GREEN] > 8 ? 10 : 8;
}

/* `count` pixels of row `y`, from column `x`. */
static void make_ideal(const vs_plan *plan, const vs_picture *sent, unsigned x, unsigned y,
                       uint32_t *to, size_t count)
{
    const uint32_t *from = vs_picture_row(sent, y) + x;
    if (sent->format != VS_RGB) {
        memcpy(to, from, count * sizeof *to);
        return;
    }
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
        from = to;
    }
    vs_pixels_widen(to, from, count, shown, bits_shown(plan));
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
    for (unsigned y = 0; y < sent->height; y++)
        make_ideal(plan, sent, 0, y, vs_picture_row(ideal, y), sent->width);
    return true;
}

vs_wrong_pixels vs_link_compare(const vs_plan *plan, const vs_picture *sent,
                                const vs_picture *received)
{
    enum { RUN = 2048 };
    uint32_t ideal[RUN];
    vs_wrong_pixels wrong = {0};
    for (unsigned y = 0; y < sent->height; y++)
        for (unsigned x = 0; x < sent->width; x += RUN) {
            const size_t count = VS_MIN(sent->width - x, (unsigned)RUN);
            const uint32_t *got = vs_picture_row(received, y) + x;
            make_ideal(plan, sent, x, y, ideal, count);
            const size_t differing = vs_pixels_differing(ideal, got, count, UINT32_MAX);
            if (differing && !wrong.count) {
                wrong = (vs_wrong_pixels){0, x, y};
                for (size_t i = 0; i < count && ideal[i] == got[i]; i++)
                    wrong.x++;
            }
            wrong.count += differing;
        }
    return wrong;
}
