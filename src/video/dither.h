/* Ordered dither from eight bits a colour to six. Freestanding.
 *
 * A 6-bit level is shown with its top bits repeated, so levels lie 4 or 5 apart on the 8-bit scale.
 * A value between two levels takes the upper one in the right share of each 4x4 tile. Its mean over
 * the tile is then within an eighth of a step of it, and a value on a level is left alone. */
#ifndef VS_VIDEO_DITHER_H
#define VS_VIDEO_DITHER_H

#include "base/cpu.h"

#include <stddef.h>
#include <stdint.h>

/* Bayer's matrix: the order in which the places of a tile take the upper level. */
static inline unsigned vs_dither_rank(unsigned x, unsigned y)
{
    static const uint8_t ranks[4][4] = {
        {0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    return ranks[y % 4][x % 4];
}

/* How far above the lower level a value must be to take the upper one here. */
static inline unsigned vs_dither_threshold(unsigned step, unsigned rank)
{
    return (2 * rank + 1) * step / 32;
}

/* The same rule for vector units, as ((value + add - passed) & 0xFC), where `passed` counts the
 * wide steps that the value has reached. Each of those is one longer than the others, so they lie
 * 65 apart. Both figures are for four pixels of a row, in all the bytes of each. */
typedef struct vs_dither_tile {
    uint32_t add[4];
    uint32_t before_wide[4]; /* the last value that has not reached the first wide step */
} vs_dither_tile;

enum { VS_DITHER_WIDE_STEPS_APART = 65 };

static inline vs_dither_tile vs_dither_tile_at(unsigned x, unsigned y)
{
    vs_dither_tile tile;
    for (unsigned i = 0; i < 4; i++) {
        const unsigned rank = vs_dither_rank(x + i, y), narrow = vs_dither_threshold(4, rank);
        tile.add[i] = 0x01010101U * (3 - narrow);
        tile.before_wide[i] = 0x01010101U * (vs_dither_threshold(5, rank) > narrow ? 60 : 64);
    }
    return tile;
}

/* The result is in the top six bits of each colour, and the other bits are 0. */
uint32_t vs_dither_pixel(uint32_t pixel, unsigned x, unsigned y);

/* Pixels of one row, from column `x`. `to` may be `from`. */
typedef void vs_dither_kernel(uint32_t *to, const uint32_t *from, size_t count, unsigned x,
                              unsigned y);
vs_dither_kernel vs_dither_row_c, vs_dither_row_avx2, vs_dither_row_neon;

#endif
