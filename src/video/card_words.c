/* A letter is a fine chequer of two greys whose mean is the grey around it. A fault that moves bits
 * moves the two greys unequally, and the mean with them. */
#include "video/card_words.h"

typedef uint32_t (*shader)(int x, int y, bool in_letter);

static uint32_t chequer(int x, int y, unsigned one, unsigned other)
{
    return ((x ^ y) & 1 ? one : other) * 0x010101U;
}

/* Read as JEIDA or as 18 bits, each value moves up two bits: C0 gives 03, but BC gives F2. The
 * ground is what goes black, as a chequer of black and white is still a light grey to the eye. */
static uint32_t vesa_as_jeida(int x, int y, bool in_letter)
{
    return in_letter ? chequer(x, y, 0xBC, 0xC4) : 0xC0C0C0;
}

static uint32_t vesa_as_jeida_565(int x, int y, bool in_letter)
{
    return in_letter ? chequer(x, y, 0xB8, 0xC8) : 0xC0C0C0;
}

/* Read as VESA, the lowest two bits become the highest: B8 gives 2E, but BA gives AE. The letters
 * are under a step lighter, so that an 18-bit link leaves them only one step darker. */
static uint32_t jeida_as_vesa(int x, int y, bool in_letter)
{
    return in_letter ? chequer(x, y, y & 1 ? 0xB5 : 0xBA, 0xBA) : 0xB8B8B8;
}

/* Losing two bits takes 3 from 1B, and nothing from the multiples of 4 whose mean it is. That is
 * all there is to show, and it shows best in the dark. */
static uint32_t low_bits_lost(int x, int y, bool in_letter)
{
    return in_letter ? chequer(x, y, y & 1 ? 0x18 : 0x1C, 0x1C) : 0x1B1B1B;
}

/* Crossing the pixels of each pair changes no area's mean, so this word is a texture. Both rulings
 * have the same four greys, and the same stripes from a distance. Crossed, the ground's become a
 * smooth wave and the letters' cancel, leaving hairlines. */
static uint32_t links_crossed(int x, int y, bool in_letter)
{
    static const uint8_t ground[VS_CARD_PERIOD] = {0xF8, 0xC8, 0xC8, 0xF8, 0x38, 0x80, 0x80, 0x38};
    static const uint8_t letter[VS_CARD_PERIOD] = {0x80, 0xF8, 0xF8, 0x80, 0xC8, 0x38, 0x38, 0xC8};
    (void)y;
    return (in_letter ? letter : ground)[x % VS_CARD_PERIOD] * 0x010101U;
}

typedef struct plate {
    const char *words, *small_print;
    shader shade, shade_565;
    bool is_texture;
} plate;

static int small_print_size(vs_rect rect)
{
    return VS_MAX(7, VS_MIN(rect.height / 4, rect.width / 31));
}

static void draw_plate(vs_picture *picture, vs_rect rect, const plate *word, shader shade)
{
    /* A texture needs strokes wide enough to hold it. */
    const int stretch = word->is_texture ? 2 : 1;
    const int width = rect.width / stretch, centre = rect.x + width / 2;
    const int small = small_print_size(rect);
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
            row[x] = shade(rect.x + x, y, row[x / stretch]);
    }
}

static void draw_empty_plate(vs_picture *picture, vs_rect rect, int size)
{
    const vs_pen pen = {.size = size, .colour = 0xABABAB, .align = VS_ALIGN_CENTRE, .crisp = true};
    vs_canvas_frame(picture, rect, 1, 0x555555);
    vs_canvas_text(picture, rect.x + rect.width / 2, rect.y + rect.height / 2, pen,
                   "needs 24 bits");
}

/* Eighteen bits on a vesa-24 panel only divide each value by four, which shrinks every difference.
 * No word can be hidden for that, so it is printed on white. Returns the rest of `rect`. */
static vs_rect draw_dim_notice(vs_picture *picture, vs_rect rect)
{
    static const char brief[] = "IF DIM: 18 BITS TO VESA",
                      full[] = "IF THIS IS DIM: 18 BITS TO VESA-24";
    const vs_pen pen = {
        .size = small_print_size(rect), .align = VS_ALIGN_CENTRE, .bold = true, .crisp = true};
    const int height = pen.size * 3 / 2;
    rect.height -= height;
    const vs_rect strip = {rect.x, rect.y + rect.height, rect.width, height};
    vs_canvas_fill(picture, strip, 0xFFFFFF);
    vs_canvas_text(picture, strip.x + strip.width / 2, strip.y + height / 2, pen,
                   vs_text_width(pen.size, full) + pen.size < strip.width ? full : brief);
    return rect;
}

void vs_card_draw_words(vs_picture *picture, const vs_card_layout *layout)
{
    enum { DEPTH_PLATE = 2 };
    static const plate plates[] = {
        {"VESA READ AS JEIDA", "OR 24 BITS AS 18", vesa_as_jeida, vesa_as_jeida_565, false},
        {"JEIDA READ AS VESA", NULL, jeida_as_vesa, NULL, false},
        [DEPTH_PLATE] = {"LOW 2 BITS WRONG", NULL, low_bits_lost, NULL, false},
        {"CROSSED", NULL, links_crossed, links_crossed, true},
    };
    /* On an upright card the words can be twice as large, one above the other. */
    const int columns = layout->words.width > 5 * layout->words.height / 2 ? 2 : 1;
    const int rows = (int)VS_COUNT(plates) / columns, gap = layout->unit / 4 * 2;
    for (int i = 0; i < (int)VS_COUNT(plates); i++) {
        const vs_rect column = vs_grid_cell(layout->words, columns, 1, i % columns, layout->gutter);
        vs_rect rect = vs_grid_cell(column, 1, rows, i / columns, gap);
        if (plates[i].is_texture && rect.x % 2) /* a letter's edge must not part a pair */
            rect = (vs_rect){rect.x + 1, rect.y, rect.width - 1, rect.height};
        if (i == DEPTH_PLATE)
            rect = draw_dim_notice(picture, rect);
        const shader shade = layout->card.is_rgb565 ? plates[i].shade_565 : plates[i].shade;
        if (shade)
            draw_plate(picture, rect, &plates[i], shade);
        else
            draw_empty_plate(picture, rect, layout->caption_size);
    }
}
