#include "video/bus.h"

#include <arm_neon.h>

enum { WORDS = 16 };

void vs_bus_fill_neon(uint16_t *control, uint16_t value, size_t count)
{
    const uint16x8x2_t values = {{vdupq_n_u16(value), vdupq_n_u16(value)}};
    size_t at = 0;
    for (; at + WORDS <= count; at += WORDS)
        vst1q_u16_x2(control + at, values);
    vs_bus_fill_c(control + at, value, count - at);
}

size_t vs_bus_run_neon(const uint16_t *control, size_t count)
{
    size_t at = 0;
    for (; at + WORDS <= count; at += WORDS) {
        const uint16x8x2_t words = vld1q_u16_x2(control + at);
        if (vmaxvq_u16((words.val[0] ^ control[0]) | (words.val[1] ^ control[0])))
            break;
    }
    /* From the last word that is known to equal the first. */
    at -= at > 0;
    return at + vs_bus_run_c(control + at, count - at);
}
