#include "formats/picture/format.h"

#include "video/rgb24.h"

uint8_t *vs_scratch(vs_buffer *scratch, size_t size, vs_error *err)
{
    vs_buffer_clear(scratch);
    uint8_t *bytes = vs_buffer_grow(scratch, size);
    if (!bytes)
        vs_error_memory(err);
    return bytes;
}

void vs_samples_describe(vs_picture *picture, vs_pixel_format wanted, unsigned channels,
                         unsigned maxval)
{
    picture->format = wanted == VS_GREY && channels == 1 ? VS_GREY : VS_RGB;
    picture->bits = maxval > 255 ? 10 : 8;
    if (picture->format == VS_GREY)
        picture->bits = 32 - (unsigned)__builtin_clz(maxval);
}

static unsigned sample_at(const uint8_t *row, size_t index, unsigned maxval)
{
    const unsigned value =
        maxval > 255 ? (unsigned)row[2 * index] << 8 | row[2 * index + 1] : row[index];
    return VS_MIN(value, maxval);
}

/* Ten bits. Of sixteen they are the top ones, so that the top eight are those that others show. */
static unsigned scaled(unsigned value, unsigned maxval)
{
    if (maxval == 0xFFFF)
        return value >> 6;
    return maxval > 255 ? (value * 1023 + maxval / 2) / maxval
                        : (value * 255 + maxval / 2) / maxval << 2;
}

void vs_samples_unpack(vs_cpu cpu, vs_picture *picture, unsigned y, const uint8_t *row,
                       unsigned channels, unsigned maxval)
{
    uint32_t *to = vs_picture_row(picture, y);
    if (channels == 3 && maxval == 255) {
        vs_rgb24_unpack_kernel *unpack = VS_KERNEL(cpu, vs_rgb24_unpack);
        unpack(to, row, picture->width);
        return;
    }
    for (size_t x = 0; x < picture->width; x++) {
        to[x] = picture->format == VS_GREY ? sample_at(row, x, maxval) : 0;
        for (vs_colour colour = VS_BLUE; picture->format == VS_RGB && colour <= VS_RED; colour++) {
            const size_t index = channels == 3 ? 3 * x + (VS_RED - colour) : x;
            to[x] |= vs_pixel_from_10(scaled(sample_at(row, index, maxval), maxval), colour);
        }
    }
}

size_t vs_samples_row_bytes(const vs_picture *picture)
{
    return (size_t)picture->width * (picture->format == VS_RGB ? 3 : 1) *
           (picture->bits > 8 ? 2 : 1);
}

static uint8_t *put_wide(uint8_t *to, unsigned value)
{
    to[0] = (uint8_t)(value >> 8);
    to[1] = (uint8_t)value;
    return to + 2;
}

void vs_samples_pack(vs_cpu cpu, const vs_picture *picture, unsigned y, uint8_t *row)
{
    const uint32_t *from = vs_picture_row(picture, y);
    const size_t width = picture->width;
    if (picture->format == VS_RGB && picture->bits == 8) {
        vs_rgb24_pack_kernel *pack = VS_KERNEL(cpu, vs_rgb24_pack);
        pack(row, from, width);
        return;
    }
    for (size_t x = 0; x < width; x++) {
        if (picture->format == VS_GREY && picture->bits > 8)
            row = put_wide(row, from[x]);
        else if (picture->format == VS_GREY)
            *row++ = (uint8_t)from[x];
        for (unsigned i = 0; picture->format == VS_RGB && i < 3; i++) {
            const unsigned value = vs_pixel_10(from[x], (vs_colour)(VS_RED - i));
            row = put_wide(row, value << 6 | value >> 4);
        }
    }
}
