/* Widening colours to eight bits by repeating their top ones, and comparing the bits that they had
 * before. Every pixel of a link passes through both. */
#ifndef VS_VIDEO_WIDEN_H
#define VS_VIDEO_WIDEN_H

#include "base/cpu.h"
#include "video/pixel.h"

#include <stddef.h>

/* `to` may be `from`. */
typedef void vs_widen_kernel(uint32_t *to, const uint32_t *from, size_t count, vs_depth depth);
vs_widen_kernel vs_widen_c, vs_widen_avx2, vs_widen_neon;

/* The bits in which any pixel of `a` differs from its fellow in `b`. */
typedef uint32_t vs_bits_differing_kernel(const uint32_t *a, const uint32_t *b, size_t count);
vs_bits_differing_kernel vs_bits_differing_c, vs_bits_differing_avx2, vs_bits_differing_neon;

/* Red and blue have the same depth on every link, so one shift serves both. */
typedef struct vs_widening {
    uint32_t kept, red_blue_fill, green_fill;
    unsigned red_blue_shift, green_shift;
} vs_widening;

static inline vs_widening vs_widening_of(vs_depth depth)
{
    const uint32_t kept = vs_depth_mask(depth) & VS_RGB24;
    return (vs_widening){kept, ~kept & 0xFF00FF, ~kept & 0x00FF00, depth.bits[VS_BLUE],
                         depth.bits[VS_GREEN]};
}

#endif
