#include "video/dither.h"

#include <arm_neon.h>

static uint8x16_t load(const uint32_t four[4])
{
    return vreinterpretq_u8_u32(vld1q_u32(four));
}

void vs_dither_row_neon(uint32_t *to, const uint32_t *from, size_t count, unsigned x, unsigned y)
{
    const vs_dither_tile tile = vs_dither_tile_at(x, y);
    const uint8x16_t apart = vdupq_n_u8(VS_DITHER_WIDE_STEPS_APART), add = load(tile.add);
    const uint8x16_t first = load(tile.before_wide);
    const uint8x16_t second = vaddq_u8(first, apart), third = vaddq_u8(second, apart);
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        const uint8x16_t value = load(from + i);
        uint8x16_t sum = vaddq_u8(value, add);
        sum = vaddq_u8(sum, vcgtq_u8(value, first));
        sum = vaddq_u8(sum, vcgtq_u8(value, second));
        sum = vaddq_u8(sum, vcgtq_u8(value, third));
        vst1q_u32(to + i, vandq_u32(vreinterpretq_u32_u8(sum), vdupq_n_u32(0xFCFCFC)));
    }
    vs_dither_row_c(to + i, from + i, count - i, x + (unsigned)i, y);
}
