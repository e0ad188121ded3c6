#include "video/rgb24.h"

#include <arm_neon.h>

enum { GROUP = 16 };

void vs_rgb24_pack_neon(uint8_t *bytes, const uint32_t *pixels, size_t count)
{
    size_t i = 0;
    for (; i + GROUP <= count; i += GROUP) {
        const uint8x16x4_t planes = vld4q_u8((const uint8_t *)(pixels + i));
        const uint8x16x3_t rgb = {{planes.val[2], planes.val[1], planes.val[0]}};
        vst3q_u8(bytes + 3 * i, rgb);
    }
    vs_rgb24_pack_c(bytes + 3 * i, pixels + i, count - i);
}

void vs_rgb24_unpack_neon(uint32_t *pixels, const uint8_t *bytes, size_t count)
{
    size_t i = 0;
    for (; i + GROUP <= count; i += GROUP) {
        const uint8x16x3_t rgb = vld3q_u8(bytes + 3 * i);
        const uint8x16x4_t planes = {{rgb.val[2], rgb.val[1], rgb.val[0], vdupq_n_u8(0)}};
        vst4q_u8((uint8_t *)(pixels + i), planes);
    }
    vs_rgb24_unpack_c(pixels + i, bytes + 3 * i, count - i);
}
