#include "video/picture.h"

#include "base/cpu.h"
#include "base/limits.h"
#include "video/widen.h"

#include <stdlib.h>
#include <string.h>

bool vs_picture_reserve(vs_picture *picture, unsigned width, unsigned height, vs_error *err)
{
    const uint64_t area = (uint64_t)width * height;
    if (area == 0)
        return vs_fail(err, "a picture of %ux%u has no pixels", width, height);
    if (VS_MAX(width, height) > VS_LIMIT_PICTURE_SIDE || area > VS_LIMIT_PICTURE_PIXELS)
        return vs_fail(err,
                       "%ux%u is too large: the limit is %d pixels a side and %d million in all",
                       width, height, VS_LIMIT_PICTURE_SIDE, VS_LIMIT_PICTURE_PIXELS / 1000000);
    if (!picture->pixels || vs_picture_area(picture) != area) {
        vs_picture_free(picture);
        const size_t lines = ((size_t)area * sizeof *picture->pixels - 1) / VS_CACHE_LINE + 1;
        picture->pixels = aligned_alloc(VS_CACHE_LINE, lines * VS_CACHE_LINE);
    }
    if (!picture->pixels)
        return vs_fail_memory(err);
    picture->width = width;
    picture->height = height;
    picture->format = VS_RGB;
    picture->bits = 8;
    return true;
}

bool vs_picture_create(vs_picture *picture, unsigned width, unsigned height, vs_error *err)
{
    if (!vs_picture_reserve(picture, width, height, err))
        return false;
    memset(picture->pixels, 0, vs_picture_area(picture) * sizeof *picture->pixels);
    return true;
}

bool vs_picture_copy(vs_picture *to, const vs_picture *from, vs_error *err)
{
    if (!vs_picture_reserve(to, from->width, from->height, err))
        return false;
    to->format = from->format;
    to->bits = from->bits;
    memcpy(to->pixels, from->pixels, vs_picture_area(from) * sizeof *to->pixels);
    return true;
}

void vs_picture_free(vs_picture *picture)
{
    free(picture->pixels);
    *picture = (vs_picture){0};
}

void vs_pixels_widen(uint32_t *to, const uint32_t *from, size_t count, vs_depth depth,
                     unsigned bits)
{
    if (bits <= 8) {
        vs_widen_c(to, from, count, depth);
        return;
    }
    const uint32_t kept = vs_depth_mask(depth);
    for (size_t i = 0; i < count; i++) {
        uint32_t pixel = 0;
        for (vs_colour colour = VS_BLUE; colour <= VS_RED; colour++) {
            const unsigned top = vs_pixel_10(from[i] & kept, colour);
            pixel |= vs_pixel_from_10(top | top >> depth.bits[colour], colour);
        }
        to[i] = pixel;
    }
}

size_t vs_pixels_differing(const uint32_t *a, const uint32_t *b, size_t count, uint32_t mask)
{
    /* Nearly always they are the same, and nothing finds that out faster than memcmp. */
    if (!memcmp(a, b, count * sizeof *a))
        return 0;
    size_t differing = 0;
    for (size_t i = 0; i < count; i++)
        differing += ((a[i] ^ b[i]) & mask) != 0;
    return differing;
}

bool vs_picture_difference(vs_picture *to, const vs_picture *expected, const vs_picture *got,
                           uint32_t mask, vs_error *err)
{
    if (!vs_picture_reserve(to, expected->width, expected->height, err))
        return false;
    for (size_t i = 0; i < vs_picture_area(to); i++) {
        const uint32_t pixel = expected->pixels[i];
        const unsigned grey = vs_picture_brightness(expected, pixel) / 3;
        to->pixels[i] = (pixel ^ got->pixels[i]) & mask ? 0xFF00FF : vs_rgb(grey, grey, grey);
    }
    return true;
}

unsigned vs_picture_brightness(const vs_picture *picture, uint32_t pixel)
{
    if (picture->format == VS_GREY)
        return (pixel << 8 >> picture->bits) & 0xFF;
    if (picture->format == VS_YUV422)
        return pixel & 0xFF;
    return (77 * vs_pixel_8(pixel, VS_RED) + 150 * vs_pixel_8(pixel, VS_GREEN) +
            29 * vs_pixel_8(pixel, VS_BLUE)) >>
           8;
}
