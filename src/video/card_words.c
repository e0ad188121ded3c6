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

/* Read as VESA, the lowest two bits become the highest: B8 gives 2E, but B6 gives AD. */
static uint32_t jeida_as_vesa(int x, int y, bool in_letter)
{
    return in_letter ? chequer(x, y, 0xB6, 0xBA) : 0xB8B8B8;
}

/* Losing two bits takes 3 from BB and nothing from the multiples of 4 whose mean it is. That is all
 * there is to show, so green changes one way and red and blue the other, which the eye sees best.
 */
static uint32_t low_bits_lost(int x, int y, bool in_letter)
{
    const unsigned kept = x & y & 1 ? 0xB8 : 0xBC, cut = 0xBB;
    return in_letter ? vs_rgb(cut, kept, cut) : vs_rgb(kept, cut, kept);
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
    bool is_heavy; /* a texture needs strokes wide enough to hold it */
} plate;

static void draw_plate(vs_picture *picture, vs_rect rect, const plate *word, shader shade)
{
    const int centre = rect.x + rect.width / 2, room = rect.width * 15 / 16;
    const int small = VS_MAX(7, VS_MIN(rect.height / 5, rect.width / 24));
    const int height = word->small_print ? rect.height - small * 3 / 2 : rect.height;
    vs_pen pen = {.colour = 1, .align = VS_ALIGN_CENTRE, .bold = true, .crisp = true};

    /* The letters are first a mask, which the shader then paints. */
    vs_canvas_fill(picture, rect, 0);
    pen.size = vs_text_fit(height * 3 / 4, room, word->words);
    const int spread = word->is_heavy ? pen.size / 14 : 0;
    for (int across = -3; across <= 3; across++)
        for (int down = -1; down <= 1; down += 2)
            vs_canvas_text(picture, centre + across * spread, rect.y + height / 2 + down * spread,
                           pen, word->words);
    if (word->small_print) {
        pen.size = small;
        vs_canvas_text(picture, centre, rect.y + height + small / 2, pen, word->small_print);
    }
    for (int y = rect.y; y < rect.y + rect.height; y++) {
        uint32_t *row = vs_picture_row(picture, (unsigned)y);
        for (int x = rect.x; x < rect.x + rect.width; x++)
            row[x] = shade(x, y, row[x]);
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
        {"VESA READ AS JEIDA", "OR 24 BITS AS 18", vesa_as_jeida, vesa_as_jeida_565, false},
        {"JEIDA READ AS VESA", NULL, jeida_as_vesa, NULL, false},
        {"18 BITS, NOT 24", "IF THIS IS FAINT", low_bits_lost, NULL, false},
        {"C R O S S E D", NULL, links_crossed, links_crossed, true},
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
