#include "video/card_layout.h"

#include "base/limits.h"
#include "base/random.h"

/* From bit 0: the version, the depth, the width and height less one, then check bits. */
enum { DEPTH_AT = 4, WIDTH_AT = 5, HEIGHT_AT = 19, CHECK_AT = 33, SIDE_MASK = 0x3FFF };

const uint32_t vs_card_bars[VS_CARD_BARS] = {0xFFFFFF, 0xFFFF00, 0x00FFFF, 0x00FF00,
                                             0xFF00FF, 0xFF0000, 0x0000FF, 0x000000};

uint64_t vs_card_encode(vs_card card)
{
    const uint64_t fields = card.version | (uint64_t)card.is_rgb565 << DEPTH_AT |
                            (uint64_t)(card.width - 1) << WIDTH_AT |
                            (uint64_t)(card.height - 1) << HEIGHT_AT;
    const uint64_t check = vs_random_mix(fields) >> (64 - (VS_CARD_CODE_BITS - CHECK_AT));
    return fields | check << CHECK_AT;
}

bool vs_card_decode(uint64_t code, vs_card *card)
{
    *card = (vs_card){
        .version = code & ((1U << DEPTH_AT) - 1),
        .is_rgb565 = code >> DEPTH_AT & 1,
        .width = (unsigned)(code >> WIDTH_AT & SIDE_MASK) + 1,
        .height = (unsigned)(code >> HEIGHT_AT & SIDE_MASK) + 1,
    };
    return vs_card_encode(*card) == code && card->version > 0 && card->width >= VS_CARD_MIN_WIDTH &&
           card->height >= VS_CARD_MIN_HEIGHT &&
           card->width * card->height <= VS_LIMIT_PICTURE_PIXELS;
}

vs_rect vs_grid_cell(vs_rect area, int columns, int rows, int index, int gap)
{
    const int column = index % columns, row = index / columns;
    const int left = (area.width + gap) * column / columns;
    const int right = (area.width + gap) * (column + 1) / columns - gap;
    const int top = (area.height + gap) * row / rows;
    const int bottom = (area.height + gap) * (row + 1) / rows - gap;
    return (vs_rect){area.x + left, area.y + top, right - left, bottom - top};
}

vs_rect vs_card_bit_cell(const vs_card_layout *layout, int row, int column)
{
    return vs_grid_cell(layout->bits, VS_CARD_BIT_COLUMNS, 3, row * VS_CARD_BIT_COLUMNS + column,
                        layout->unit / 4);
}

static vs_card_patch flat_patch(vs_rect rect, uint32_t colour)
{
    vs_card_patch patch = {.rect = rect, .kind = VS_PATCH_FLAT};
    for (int x = 0; x < VS_CARD_PERIOD; x++)
        patch.pixels[x] = colour;
    return patch;
}

/* Middle tones, which no camera clips, with each bit set in about half of the cells. */
static uint32_t mosaic_colour(int cell)
{
    return 0x404040 + (uint32_t)(vs_random_mix((uint64_t)cell + 1) & 0x7F7F7F);
}

static vs_card_patch striped_patch(const vs_card_layout *layout, int index)
{
    static const struct {
        const char *label;
        vs_patch_kind kind;
        uint32_t colours[2];
        uint8_t columns; /* which colour each column of a period has */
    } stripes[VS_CARD_STRIPES] = {
        /* One step apart, so they look flat until a bit that the step turns over comes late. */
        {"LATE7", VS_PATCH_STRIPES, {0x7F7F7F, 0x808080}, 0x0F},
        {"LATE6", VS_PATCH_STRIPES, {0xBFBFBF, 0xC0C0C0}, 0x0F},
        {"LATE5", VS_PATCH_STRIPES, {0x9F9F9F, 0xA0A0A0}, 0x0F},
        {"HUE", VS_PATCH_CHROMA_GAUGE, {0xFF0000, 0x0000FF}, 0x0F},
        /* Crossed links fray the stripes whose edges fall inside a pair of pixels. */
        {"PAIRS", VS_PATCH_LUMA_GAUGE, {0x000000, 0xFFFFFF}, 0x0F},
        {"SPLIT", VS_PATCH_STRIPES, {0x000000, 0xFFFFFF}, 0x1E},
        /* With a link missing, one of these is white and the other black. */
        {"ODD", VS_PATCH_STRIPES, {0x000000, 0xFFFFFF}, 0x55},
        {"EVEN", VS_PATCH_STRIPES, {0x000000, 0xFFFFFF}, 0xAA},
    };
    enum { ACROSS = VS_CARD_STRIPES / 2 };
    const vs_rect row = vs_grid_cell(layout->stripes, 1, 2, index / ACROSS, layout->unit);
    vs_card_patch patch = {
        .rect = vs_grid_cell(row, ACROSS, 1, index % ACROSS, layout->unit),
        .kind = stripes[index].kind,
        .label = stripes[index].label,
    };
    patch.rect.height -= layout->caption_size + layout->unit / 3;
    for (int x = 0; x < VS_CARD_PERIOD; x++)
        patch.pixels[x] = stripes[index].colours[stripes[index].columns >> x & 1];
    return patch;
}

static void place_patches(vs_card_layout *layout)
{
    vs_card_patch *patch = layout->patches;
    for (int i = 0; i < VS_CARD_BARS; i++)
        *patch++ = flat_patch(vs_grid_cell(layout->bars, VS_CARD_BARS, 1, i, 0), vs_card_bars[i]);
    for (int i = 0; i < 24; i++)
        *patch++ = flat_patch(vs_card_bit_cell(layout, i / 8, 1 + i % 8), 0x800000U >> i);
    for (int i = 0; i < VS_CARD_MOSAIC_COLUMNS * VS_CARD_MOSAIC_ROWS; i++) {
        const vs_rect cell =
            vs_grid_cell(layout->mosaic, VS_CARD_MOSAIC_COLUMNS, VS_CARD_MOSAIC_ROWS, i, 0);
        *patch++ = flat_patch(cell, mosaic_colour(i));
    }
    for (int i = 0; i < VS_CARD_STRIPES; i++)
        *patch++ = striped_patch(layout, i);
}

/* The part of `body` between two hundredths of its height, less room for a caption on top. */
static vs_rect band_of(const vs_card_layout *layout, vs_rect body, int from, int to)
{
    const int caption = layout->caption_size + layout->unit * 3 / 2;
    const int top = body.height * from / 100 + caption;
    return (vs_rect){body.x, body.y + top, body.width, body.height * to / 100 - top};
}

void vs_card_lay_out(vs_card_layout *layout, vs_card card)
{
    const int width = (int)card.width, height = (int)card.height;
    const int unit = VS_MIN(width / 80, height / 60);
    const int side = VS_CARD_MARK_UNITS * unit, near = 2 * unit;
    const int right = width - near - side, bottom = height - near - side;
    *layout = (vs_card_layout){
        .card = card,
        .unit = unit,
        .gutter = 2 * unit,
        .caption_size = VS_MAX(7, unit * 8 / 7),
        .marks = {{near, near, side, side},
                  {right, near, side, side},
                  {right, bottom, side, side},
                  {near, bottom, side, side}},
        .bars = {11 * unit, 13 * unit / 2, width - 22 * unit, 5 * unit / 2},
    };

    const vs_rect body = {3 * unit, 10 * unit, width - 6 * unit, height - 20 * unit - unit / 2};
    const vs_rect middle = band_of(layout, body, 36, 65), low = band_of(layout, body, 65, 100);
    layout->words = band_of(layout, body, 0, 36);
    layout->bits = vs_grid_cell(middle, 2, 1, 0, layout->gutter);
    layout->ramps = vs_grid_cell(middle, 2, 1, 1, layout->gutter);
    layout->stripes = vs_grid_cell(low, 2, 1, 0, layout->gutter);
    layout->mosaic = vs_grid_cell(low, 2, 1, 1, layout->gutter);
    place_patches(layout);
}
