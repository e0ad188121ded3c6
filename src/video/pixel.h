/* A pixel in 32 bits. Freestanding.
 *
 *     RGB      00rrggbb RRRRRRRR GGGGGGGG BBBBBBBB
 *     grey     00000000 00000000 VVVVVVVV VVVVVVVV
 *     YUV 422  00000000 00000000 CCCCCCCC YYYYYYYY   C is Cb on even pixels and Cr on odd ones
 *
 * RGB has ten bits a colour, with the lowest two of each in the top byte. So the low three bytes
 * are the usual 0xRRGGBB, and a link of any depth takes the top bits of each colour and leaves the
 * others 0. */
#ifndef VS_VIDEO_PIXEL_H
#define VS_VIDEO_PIXEL_H

#include <stdint.h>

typedef enum vs_pixel_format { VS_RGB, VS_GREY, VS_YUV422 } vs_pixel_format;

/* In the order of their bytes. */
typedef enum vs_colour { VS_BLUE, VS_GREEN, VS_RED } vs_colour;

/* Bits a colour, indexed by vs_colour. */
typedef struct vs_depth {
    uint8_t bits[3];
} vs_depth;

#define VS_RGB24 UINT32_C(0xFFFFFF)

static inline vs_depth vs_depth_of(unsigned bits)
{
    return (vs_depth){{(uint8_t)bits, (uint8_t)bits, (uint8_t)bits}};
}

static inline uint32_t vs_rgb(unsigned red, unsigned green, unsigned blue)
{
    return red << 16 | green << 8 | blue;
}

static inline unsigned vs_pixel_8(uint32_t pixel, vs_colour colour)
{
    return pixel >> (8 * colour) & 0xFF;
}

static inline unsigned vs_pixel_10(uint32_t pixel, vs_colour colour)
{
    return vs_pixel_8(pixel, colour) << 2 | (pixel >> (24 + 2 * colour) & 3);
}

static inline uint32_t vs_pixel_from_10(unsigned value, vs_colour colour)
{
    return (value >> 2) << (8 * colour) | (value & 3) << (24 + 2 * colour);
}

/* Where a pin such as G5 of a link with `depth` bits a colour lies in the pixel. */
static inline unsigned vs_pixel_bit(vs_colour colour, unsigned bit, unsigned depth)
{
    const unsigned of_ten = bit + 10 - depth;
    return of_ten >= 2 ? 8 * colour + of_ten - 2 : 24 + 2 * colour + of_ten;
}

/* The bits of a pixel that a link of this depth carries. */
static inline uint32_t vs_depth_mask(vs_depth depth)
{
    uint32_t mask = 0;
    for (unsigned colour = 0; colour < 3; colour++)
        mask |= vs_pixel_from_10(0x3FFU & ~(0x3FFU >> depth.bits[colour]), (vs_colour)colour);
    return mask;
}

#endif
