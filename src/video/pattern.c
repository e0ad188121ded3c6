#include "video/pattern.h"

#include "base/text.h"
#include "video/card.h"

/* A pattern sets the input's pins in turn, from the lowest blue one to the highest red one. */
struct vs_pattern_kind {
    const char *name;
    uint32_t (*next)(vs_pattern *pattern, unsigned pins);
    unsigned length, tap; /* of a PRBS: x^length + x^tap + 1, as in ITU-T O.150 but not inverted */
};

static uint32_t next_walking_one(vs_pattern *pattern, unsigned pins)
{
    pattern->state = (pattern->state + 1) % pins;
    return UINT32_C(1) << pattern->state;
}

/* Odd and even pins in opposition, and every one changing on every clock. */
static uint32_t next_worst_case(vs_pattern *pattern, unsigned pins)
{
    pattern->state = ~pattern->state;
    return (pattern->state ^ 0x55555555) & ((UINT32_C(1) << pins) - 1);
}

static uint32_t next_prbs(vs_pattern *pattern, unsigned pins)
{
    uint32_t word = 0;
    for (unsigned pin = 0; pin < pins; pin++) {
        const uint32_t bit = (pattern->state >> (pattern->kind->length - 1) ^
                              pattern->state >> (pattern->kind->tap - 1)) &
                             1;
        pattern->state = pattern->state << 1 | bit;
        word |= bit << pin;
    }
    return word;
}

static const struct vs_pattern_kind kinds[] = {
    {"card", NULL, 0, 0},
    {"walking-ones", next_walking_one, 0, 0},
    {"worst-case", next_worst_case, 0, 0},
    {"prbs7", next_prbs, 7, 6},
    {"prbs15", next_prbs, 15, 14},
    {"prbs31", next_prbs, 31, 28},
};

bool vs_pattern_find(vs_pattern *pattern, const char *name)
{
    for (size_t i = 0; i < VS_COUNT(kinds); i++)
        if (vs_same(name, kinds[i].name)) {
            *pattern = (vs_pattern){&kinds[i], vs_depth_of(8), UINT32_MAX};
            return true;
        }
    return false;
}

bool vs_pattern_is_still(const vs_pattern *pattern)
{
    return !pattern->kind->next;
}

bool vs_pattern_draw(vs_pattern *pattern, vs_picture *picture, unsigned width, unsigned height,
                     vs_error *err)
{
    if (vs_pattern_is_still(pattern))
        return vs_card_draw(picture, width, height, err);
    if (!vs_picture_reserve(picture, width, height, err))
        return false;
    const uint8_t *bits = pattern->depth.bits;
    picture->bits = bits[VS_GREEN] > 8 ? 10 : 8;
    for (size_t i = 0; i < vs_picture_area(picture); i++) {
        uint32_t word = pattern->kind->next(pattern, (unsigned)bits[0] + bits[1] + bits[2]),
                 pixel = 0;
        for (vs_colour colour = VS_BLUE; colour <= VS_RED; word >>= bits[colour++])
            pixel |= vs_pixel_from_10(word << (10 - bits[colour]) & 0x3FF, colour);
        picture->pixels[i] = pixel;
    }
    return true;
}
