#include "video/dither.h"

static unsigned shown(unsigned level)
{
    return level << 2 | level >> 4;
}

static unsigned dither_value(unsigned value, unsigned rank)
{
    const unsigned level = (value >> 2) - (shown(value >> 2) > value);
    const unsigned step = level % 16 == 15 ? 5 : 4;
    return (level + (value - shown(level) > vs_dither_threshold(step, rank))) << 2;
}

uint32_t vs_dither_pixel(uint32_t pixel, unsigned x, unsigned y)
{
    uint32_t dithered = 0;
    for (unsigned shift = 0; shift < 24; shift += 8)
        dithered |= dither_value(pixel >> shift & 0xFF, vs_dither_rank(x, y)) << shift;
    return dithered;
}

void vs_dither_row_c(uint32_t *to, const uint32_t *from, size_t count, unsigned x, unsigned y)
{
    for (size_t i = 0; i < count; i++)
        to[i] = vs_dither_pixel(from[i], x + (unsigned)i, y);
}
