#include "video/widen.h"

void vs_widen_c(uint32_t *to, const uint32_t *from, size_t count, vs_depth depth)
{
    const vs_widening w = vs_widening_of(depth);
    for (size_t i = 0; i < count; i++)
        to[i] = (from[i] & w.kept) | (from[i] >> w.red_blue_shift & w.red_blue_fill) |
                (from[i] >> w.green_shift & w.green_fill);
}

uint32_t vs_bits_differing_c(const uint32_t *a, const uint32_t *b, size_t count)
{
    uint32_t bits = 0;
    for (size_t i = 0; i < count; i++)
        bits |= a[i] ^ b[i];
    return bits;
}
