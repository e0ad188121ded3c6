#include "video/widen.h"

#include <arm_neon.h>

void vs_widen_neon(uint32_t *to, const uint32_t *from, size_t count, vs_depth depth)
{
    const vs_widening w = vs_widening_of(depth);
    const int32x4_t red_blue_shift = vdupq_n_s32(-(int32_t)w.red_blue_shift);
    const int32x4_t green_shift = vdupq_n_s32(-(int32_t)w.green_shift);
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        const uint32x4_t pixels = vld1q_u32(from + i);
        uint32x4_t wide = vandq_u32(pixels, vdupq_n_u32(w.kept));
        wide = vbslq_u32(vdupq_n_u32(w.red_blue_fill), vshlq_u32(pixels, red_blue_shift), wide);
        wide = vbslq_u32(vdupq_n_u32(w.green_fill), vshlq_u32(pixels, green_shift), wide);
        vst1q_u32(to + i, wide);
    }
    vs_widen_c(to + i, from + i, count - i, depth);
}

uint32_t vs_bits_differing_neon(const uint32_t *a, const uint32_t *b, size_t count)
{
    uint32x4_t bits = vdupq_n_u32(0);
    size_t i = 0;
    for (; i + 8 <= count; i += 8)
        bits |=
            (vld1q_u32(a + i) ^ vld1q_u32(b + i)) | (vld1q_u32(a + i + 4) ^ vld1q_u32(b + i + 4));
    return bits[0] | bits[1] | bits[2] | bits[3] | vs_bits_differing_c(a + i, b + i, count - i);
}
