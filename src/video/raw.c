#include "video/raw.h"

static uint32_t widened(uint32_t sample, unsigned bits, vs_raw_layout layout)
{
    return sample << layout.shift | (layout.repeats ? sample >> (bits - layout.shift) : 0);
}

vs_raw_layout vs_raw_narrow(vs_picture *picture, unsigned bits)
{
    const size_t area = vs_picture_area(picture);
    uint32_t used = 0;
    for (size_t i = 0; i < area; i++)
        used |= picture->pixels[i];
    vs_raw_layout layout = {.file_bits = picture->bits,
                            .shift = used >> bits ? picture->bits - bits : 0};
    layout.repeats = used & ((1U << layout.shift) - 1);
    for (size_t i = 0; layout.shift && i < area; i++) {
        const uint32_t sample = picture->pixels[i] >> layout.shift;
        layout.lossy |= widened(sample, bits, layout) != picture->pixels[i];
        picture->pixels[i] = sample;
    }
    picture->bits = bits;
    return layout;
}

void vs_raw_restore(vs_picture *picture, vs_raw_layout layout)
{
    const uint32_t kept = (1U << VS_MIN(picture->bits, layout.file_bits)) - 1;
    for (size_t i = 0; i < vs_picture_area(picture); i++)
        picture->pixels[i] = widened(picture->pixels[i] & kept, picture->bits, layout);
    picture->bits = layout.file_bits;
}
