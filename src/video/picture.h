/* Pictures in memory. */
#ifndef VS_VIDEO_PICTURE_H
#define VS_VIDEO_PICTURE_H

#include "base/error.h"
#include "video/pixel.h"

typedef struct vs_picture {
    unsigned width, height;
    vs_pixel_format format;
    unsigned bits;    /* that each sample holds: 8 or 10 for RGB, up to 16 for grey */
    uint32_t *pixels; /* row by row, with no padding */
} vs_picture;

/* Makes `picture`, which starts as {0} or holds an earlier one, a black 8-bit RGB picture. Refuses
 * a size past the limits. */
bool vs_picture_create(vs_picture *picture, unsigned width, unsigned height, vs_error *err);

/* The same, but the caller will write every pixel. */
bool vs_picture_reserve(vs_picture *picture, unsigned width, unsigned height, vs_error *err);

bool vs_picture_copy(vs_picture *to, const vs_picture *from, vs_error *err);
void vs_picture_free(vs_picture *picture);

static inline size_t vs_picture_area(const vs_picture *picture)
{
    return (size_t)picture->width * picture->height;
}

static inline uint32_t *vs_picture_row(const vs_picture *picture, unsigned y)
{
    return picture->pixels + (size_t)y * picture->width;
}

/* Keeps the top `depth` bits of each colour, and widens them to `bits` (8 or 10) by repeating
 * them, so that white stays white. `to` may be `from`. */
void vs_pixels_widen(uint32_t *to, const uint32_t *from, size_t count, vs_depth depth,
                     unsigned bits);

/* How many pixels differ in the bits of `mask`. */
size_t vs_pixels_differing(const uint32_t *a, const uint32_t *b, size_t count, uint32_t mask);

/* From 0 to 255, for a pixel in the picture's format. */
unsigned vs_picture_brightness(const vs_picture *picture, uint32_t pixel);

/* A dim copy of `expected` with each pixel that differs in `mask` lit in magenta. */
bool vs_picture_difference(vs_picture *to, const vs_picture *expected, const vs_picture *got,
                           uint32_t mask, vs_error *err);

#endif
