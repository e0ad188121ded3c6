#include "video/rgb24.h"

#include "video/pixel.h"

void vs_rgb24_pack_c(uint8_t *bytes, const uint32_t *pixels, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        *bytes++ = (uint8_t)vs_pixel_8(pixels[i], VS_RED);
        *bytes++ = (uint8_t)vs_pixel_8(pixels[i], VS_GREEN);
        *bytes++ = (uint8_t)vs_pixel_8(pixels[i], VS_BLUE);
    }
}

void vs_rgb24_unpack_c(uint32_t *pixels, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++, bytes += 3)
        pixels[i] = vs_rgb(bytes[0], bytes[1], bytes[2]);
}
