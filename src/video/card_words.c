/* A letter is a fine chequer of two greys whose mean is the grey around it. A fault that moves bits
 * moves the two greys unequally, and the mean with them. */
#include "video/card_words.h"

typedef uint32_t (*shader)(int x, int y, bool in_letter);

static uint32_t chequer(int x, int y, unsigned one, unsigned other)
{
    return ((x ^ y) & 1 ? one : other) * 0x010101U;
}

/* Read as JEIDA or as 18 bits, each value moves up two bits: BC gives F2, but C0 gives 03. */
static uint32_t vesa_as_jeida(int x, int y, bool in_letter)
{
    return in_letter ? chequer(x, y, 0xC0, 0xB8) : 0xBCBCBC;
}

static uint32_t vesa_as_jeida_565(int x, int y, bool in_letter)
{
    return in_letter ? chequer(x, y, 0xC0, 0xB0) : 0xB8B8B8;
}

/* Read as VESA, the lowest two bits become the highest: B8 gives 2E, but BA gives AE. The letters
 * are half a step lighter, so that an 18-bit link leaves them only one step darker. */
static uint32_t jeida_as_vesa(int x, int y, bool in_letter)
{
    return in_letter ? chequer(x, y, y & 1 ? 0xB5 : 0xB9, 0xBA) : 0xB8B8B8;
}

/* Losing two bits takes 3 from 1B, and nothing from the multiples of 4 whose mean it is. That is
 * all there is to show, and it shows best in the dark. */
static uint32_t low_bits_lost(int x, int y, bool in_letter)
{
    return in_letter ? chequer(x, y, y & 1 ? 0x18 : 0x1C, 0x1C) : 0x1B1B1B;
}

/* Crossing the pixels of each pair changes no area's mean, so this word is a texture. Squares that
 * end between pairs stay as they are, and the letters' squares, one pixel along, are broken up. */
static uint32_t links_crossed(int x, int y, bool in_letter)
{
    return ((x + in_letter) ^ y) & 4 ? 0xF0F0F0 : 0x505050;
}

typedef struct plate {
    const char *words, *small_print;
    shader shade, shade_565;
    int stretch; /* a texture needs strokes wide enough to hold it */
} plate;

static void draw_plate(vs_picture *picture, vs_rect rect, const plate *word, shader shade)
{
    const int width = rect.width / word->stretch, centre = rect.x + width / 2;
    const int small = VS_MAX(7, VS_MIN(rect.height / 4, rect.width / 22));
    const int height = word->small_print ? rect.height - small * 3 / 2 : rect.height;
    vs_pen pen = {.colour = 1, .align = VS_ALIGN_CENTRE, .bold = true, .crisp = true};

    /* The letters are first a mask, which the shader paints over from the right. */
    vs_canvas_fill(picture, rect, 0);
    pen.size = vs_text_fit(height * 4 / 5, width * 15 / 16, word->words);
    vs_canvas_text(picture, centre, rect.y + height / 2, pen, word->words);
    if (word->small_print) {
        pen.size = small;
        vs_canvas_text(picture, centre, rect.y + height + small / 2, pen, word->small_print);
    }
    for (int y = rect.y; y < rect.y + rect.height; y++) {
        uint32_t *row = vs_picture_row(picture, (unsigned)y) + rect.x;
        for (int x = rect.width - 1; x >= 0; x--)
            row[x] = shade(rect.x + x, y, row[x / word->stretch]);
    }
}

static void draw_empty_plate(vs_picture *picture, vs_rect rect, int size)
{
    const vs_pen pen = {.size = size, .colour = 0x808080, .align = VS_ALIGN_CENTRE, .crisp = true};
    vs_canvas_frame(picture, rect, 1, 0x404040);
    vs_canvas_text(picture, rect.x + rect.width / 2, rect.y + rect.height / 2, pen,
                   "24-bit card only");
}

void vs_card_draw_words(vs_picture *picture, const vs_card_layout *layout)
{
    static const plate plates[] = {
        {"VESA READ AS JEIDA", "OR 24 BITS AS 18", vesa_as_jeida, vesa_as_jeida_565, 1},
        {"JEIDA READ AS VESA", NULL, jeida_as_vesa, NULL, 1},
        {"LOW 2 BITS WRONG", "FAINT: 18 BITS OF 24", low_bits_lost, NULL, 1},
        {"CROSSED", NULL, links_crossed, links_crossed, 2},
    };
    const int half_gap = layout->unit / 4;
    for (int i = 0; i < (int)VS_COUNT(plates); i++) {
        const vs_rect column = vs_grid_cell(layout->words, 2, 1, i % 2, layout->unit);
        const vs_rect rect = vs_grid_cell(column, 1, 2, i / 2, 2 * half_gap);
        const shader shade = layout->card.is_rgb565 ? plates[i].shade_565 : plates[i].shade;
        if (shade)
            draw_plate(picture, rect, &plates[i], shade);
        else
            draw_empty_plate(picture, rect, layout->caption_size);
    }
}
