#include "video/card.h"

#include "video/canvas.h"

/* Colour bars above a ramp each of grey, red, green and blue. */
static void draw_ramps_and_bars(vs_picture *picture)
{
    static const uint32_t bars[] = {0xFFFFFF, 0xFFFF00, 0x00FFFF, 0x00FF00,
                                    0xFF00FF, 0xFF0000, 0x0000FF, 0x000000};
    static const uint32_t ramps[] = {0x010101, 0x010000, 0x000100, 0x000001};
    for (unsigned y = 0; y < picture->height; y++) {
        const unsigned band = y * 6 / picture->height;
        uint32_t *row = vs_picture_row(picture, y);
        for (unsigned x = 0; x < picture->width; x++) {
            const unsigned level = x * 255 / VS_MAX(picture->width - 1, 1);
            row[x] = band < 2 ? bars[x * 8 / picture->width] : ramps[band - 2] * level;
        }
    }
}

bool vs_card_draw(vs_picture *picture, unsigned width, unsigned height, vs_error *err)
{
    if (!vs_picture_create(picture, width, height, err))
        return false;
    draw_ramps_and_bars(picture);
    return true;
}
