/* What a perfect link of a plan's kind delivers, worked out without running one. */
#ifndef VS_LINK_IDEAL_H
#define VS_LINK_IDEAL_H

#include "link/plan.h"
#include "video/picture.h"

/* A picture of eight bits a colour fills a deeper input by repeating its top bits. */
static inline bool vs_link_widens(const vs_plan *plan, const vs_picture *sent)
{
    return sent->format == VS_RGB && sent->bits == 8 && plan->input_depth.bits[VS_GREEN] > 8;
}

/* Changes a picture as the transmitter does on purpose, as by dither. */
void vs_link_intend(const vs_plan *plan, vs_picture *picture);

bool vs_link_ideal(const vs_plan *plan, const vs_picture *sent, vs_picture *ideal, vs_error *err);

typedef struct vs_wrong_pixels {
    uint64_t count;
    unsigned x, y; /* of the first */
} vs_wrong_pixels;

/* Adds the pixels of row `y` of `received` that differ from that. */
void vs_link_compare_row(const vs_plan *plan, const vs_picture *sent, const vs_picture *received,
                         unsigned y, vs_wrong_pixels *wrong);

#endif
