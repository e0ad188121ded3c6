#include "video/dither.h"

#include <arm_neon.h>

/* Each pixel's threshold, in all of its bytes. */
static uint8x16_t thresholds(unsigned step, unsigned x, unsigned y)
{
    uint32_t four[4];
    for (unsigned i = 0; i < 4; i++)
        four[i] = 0x01010101U * vs_dither_threshold(step, vs_dither_rank(x + i, y));
    return vreinterpretq_u8_u32(vld1q_u32(four));
}

/* Levels are kept in the top six bits of their bytes. */
static uint8x16_t shown(uint8x16_t level)
{
    return vsriq_n_u8(level, level, 6);
}

void vs_dither_row_neon(uint32_t *to, const uint32_t *from, size_t count, unsigned x, unsigned y)
{
    const uint8x16_t narrow = thresholds(4, x, y), wide = thresholds(5, x, y);
    const uint8x16_t one_level = vdupq_n_u8(4), last_of_16 = vdupq_n_u8(0x3C);
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        const uint8x16_t value =
            vreinterpretq_u8_u32(vandq_u32(vld1q_u32(from + i), vdupq_n_u32(0xFFFFFF)));
        uint8x16_t level = vandq_u8(value, vdupq_n_u8(0xFC));
        level = vsubq_u8(level, vandq_u8(vcgtq_u8(shown(level), value), one_level));
        const uint8x16_t is_wide = vceqq_u8(vandq_u8(level, last_of_16), last_of_16);
        const uint8x16_t up =
            vcgtq_u8(vsubq_u8(value, shown(level)), vbslq_u8(is_wide, wide, narrow));
        vst1q_u32(to + i, vreinterpretq_u32_u8(vaddq_u8(level, vandq_u8(up, one_level))));
    }
    vs_dither_row_c(to + i, from + i, count - i, x + (unsigned)i, y);
}
