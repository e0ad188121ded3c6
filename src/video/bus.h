/* The parallel side of a link: one data word and one control word for each pixel clock.
 * Freestanding. */
#ifndef VS_VIDEO_BUS_H
#define VS_VIDEO_BUS_H

#include <stddef.h>
#include <stdint.h>

/* Control bits hold the pin's level, so an active-low sync is 0 while it is active. */
enum {
    VS_HSYNC = 1 << 0,
    VS_VSYNC = 1 << 1,
    VS_DE = 1 << 2,
    VS_AUX_SHIFT = 3, /* seven more control pins, such as the MAX9217's C2 to C8 */
    VS_AUX_MASK = 0x7F << VS_AUX_SHIFT,
    VS_LOCKED = 1 << 15, /* out of a receiver: it had lock on this clock */
};

/* One clock. `data` is a pixel as video/pixel.h lays it out. */
typedef struct vs_bus {
    uint32_t data;
    uint16_t control;
} vs_bus;

/* Many clocks, in arrays that the caller owns. */
typedef struct vs_bus_block {
    uint32_t *data;
    uint16_t *control;
    size_t clocks;
} vs_bus_block;

enum { VS_BLOCK_CLOCKS = 4096 };

static inline vs_bus_block vs_bus_slice(vs_bus_block block, size_t from, size_t clocks)
{
    return (vs_bus_block){block.data + from, block.control + from, clocks};
}

static inline void vs_bus_fill(uint16_t *control, uint16_t value, size_t count)
{
    for (size_t i = 0; i < count; i++)
        control[i] = value;
}

/* How many of the `count` control words equal the first. `count` is at least 1. */
static inline size_t vs_bus_run(const uint16_t *control, size_t count)
{
    typedef uint64_t sixteen_bytes __attribute__((vector_size(16)));
    const uint64_t four = control[0] * UINT64_C(0x0001000100010001);
    size_t run = 0;
    for (; run + 64 <= count; run += 64) {
        sixteen_bytes differing = {0};
        for (size_t i = 0; i < 64; i += 8) {
            sixteen_bytes eight;
            __builtin_memcpy(&eight, control + run + i, sizeof eight);
            differing |= eight ^ four;
        }
        if (differing[0] | differing[1])
            break;
    }
    for (; run + 4 <= count; run += 4) {
        uint64_t next;
        __builtin_memcpy(&next, control + run, sizeof next);
        if (next != four)
            break;
    }
    while (run < count && control[run] == control[0])
        run++;
    return run;
}

#endif
