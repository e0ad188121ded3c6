/* What is where on the test card: for drawing it, and for reading it back from a photo. */
#ifndef VS_VIDEO_CARD_LAYOUT_H
#define VS_VIDEO_CARD_LAYOUT_H

#include "video/canvas.h"
#include "video/card.h"

#define VS_RGB565_BITS UINT32_C(0xF8FCF8)

/* Each corner mark is three nested squares, white, black and white, of 7, 5 and 3 units. Only black
 * and white come through every shuffle of bits as two different colours. */
enum { VS_CARD_MARK_UNITS = 7 };

/* The bar code lies on the line between the centres of the two lower marks, so that it can be read
 * before the card's size is known. It is the same in every version. */
enum { VS_CARD_CODE_BITS = 48 };

uint64_t vs_card_encode(vs_card card);

/* False unless the check bits agree and the size is one that a card can have. */
bool vs_card_decode(uint64_t code, vs_card *card);

/* How far from the left mark to the right one a bit begins. Bit 0 is the leftmost. */
static inline double vs_card_code_place(double bit)
{
    return 0.09 + 0.82 * bit / VS_CARD_CODE_BITS;
}

enum { VS_CARD_PERIOD = 8 };

typedef enum vs_patch_kind {
    VS_PATCH_FLAT,
    VS_PATCH_STRIPES,
    VS_PATCH_LUMA_GAUGE,   /* stripes that show how much of a stripe a camera resolves */
    VS_PATCH_CHROMA_GAUGE, /* the same in colour */
} vs_patch_kind;

/* An area whose pixel at x is `pixels[x % VS_CARD_PERIOD]`. */
typedef struct vs_card_patch {
    vs_rect rect;
    vs_patch_kind kind;
    uint32_t pixels[VS_CARD_PERIOD];
    const char *label; /* or NULL */
} vs_card_patch;

enum {
    VS_CARD_BARS = 8,
    VS_CARD_BIT_COLUMNS = 9, /* the colour's letter, and its bits from the highest */
    VS_CARD_MOSAIC_COLUMNS = 16,
    VS_CARD_MOSAIC_ROWS = 4,
    VS_CARD_STRIPES = 8,
    VS_CARD_PATCHES =
        VS_CARD_BARS + 24 + VS_CARD_MOSAIC_COLUMNS * VS_CARD_MOSAIC_ROWS + VS_CARD_STRIPES,
};

/* Places among the patches, which are the bars, the bits, the mosaic and then the stripes. */
enum {
    VS_CARD_WHITE = 0,
    VS_CARD_BLACK = VS_CARD_BARS - 1,
    VS_CARD_ODD = VS_CARD_PATCHES - 2,
    VS_CARD_EVEN,
};

extern const uint32_t vs_card_bars[VS_CARD_BARS];

typedef struct vs_card_layout {
    vs_card card;
    int unit, gutter;
    int caption_size;
    vs_rect marks[4]; /* clockwise from the top left */
    vs_rect bars, words, bits, ramps, stripes, mosaic;
    vs_card_patch patches[VS_CARD_PATCHES];
} vs_card_layout;

/* The card must have at least the least size. */
void vs_card_lay_out(vs_card_layout *layout, vs_card card);

/* A cell of the table of bits, whose rows are red, green and blue. */
vs_rect vs_card_bit_cell(const vs_card_layout *layout, int row, int column);

/* One cell of `area` cut into a grid, with `gap` pixels between cells. */
vs_rect vs_grid_cell(vs_rect area, int columns, int rows, int index, int gap);

#endif
