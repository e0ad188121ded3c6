#include "families/max9217/chip/code20.h"

#include "video/pixel.h"

enum {
    SYMBOLS = 18,
    FIRST_SYMBOL = 2,      /* Table 1: S0 follows EN0 and EN1 */
    TRIPLES = 5,           /* Table 2: C0 to C4 follow EN0 */
    FIRST_SINGLE = 16,     /* and then come C5 to C8 */
    TRIPLE_PAIRS = 0x6DB6, /* each bit of a triple that the next must equal */
    TRIPLE_FIRSTS = 0x2492,
};

/* Three bits to every third place, with the highest first; and back. */
static uint32_t spread_three(unsigned bits)
{
    return (bits >> 2 & 1) | (bits & 2) << 2 | (bits & 1) << 6;
}

static unsigned gather_three(uint32_t symbols)
{
    return (symbols & 1) << 2 | (symbols >> 2 & 2) | (symbols >> 6 & 1);
}

/* S0 to S17 are R5 G5 B5 R4 ... B0. In a photograph the three colours' top bits mostly agree, so
 * side by side they make few edges. */
uint32_t vs_code20_video_word(uint32_t pixel)
{
    uint32_t word = 0;
    for (vs_colour colour = VS_BLUE; colour <= VS_RED; colour++) {
        const unsigned value = vs_pixel_8(pixel, colour);
        word |= (spread_three(value >> 5) | spread_three(value >> 2 & 7) << SYMBOLS / 2)
                << (FIRST_SYMBOL + VS_RED - colour);
    }

    /* The stripes set EN1, and turn n of the 19 possible edges into the other 19 - n. */
    return vs_code20_edges(word) > VS_CODE20_MOST_EDGES ? word ^ VS_CODE20_STRIPES : word;
}

uint32_t vs_code20_pixel(uint32_t word)
{
    word = vs_code20_invert(word, word & VS_CODE20_EN0);
    if (word & VS_CODE20_EN1)
        word ^= VS_CODE20_STRIPES;

    uint32_t pixel = 0;
    for (vs_colour colour = VS_BLUE; colour <= VS_RED; colour++) {
        const uint32_t symbols = word >> (FIRST_SYMBOL + VS_RED - colour);
        pixel |= (gather_three(symbols) << 5 | gather_three(symbols >> SYMBOLS / 2) << 2)
                 << 8 * colour;
    }
    return pixel;
}

uint32_t vs_code20_control_word(unsigned controls)
{
    uint32_t firsts = 0;
    for (unsigned input = 0; input < TRIPLES; input++)
        firsts |= (controls & 1U << input) << (1 + 2 * input);
    return (controls & VS_CODE20_CONTROLS) >> TRIPLES << FIRST_SINGLE | 7 * firsts;
}

unsigned vs_code20_controls(uint32_t word, bool inverted)
{
    word = vs_code20_invert(word, inverted);
    const uint32_t a = word >> 1, b = word >> 2, c = word >> 3;
    const uint32_t majority = (a & b) | (a & c) | (b & c);

    unsigned controls = word >> FIRST_SINGLE << TRIPLES;
    for (unsigned input = 0; input < TRIPLES; input++)
        controls |= (majority >> (3 * input) & 1) << input;
    return controls;
}

unsigned vs_code20_split_triples(uint32_t word)
{
    const uint32_t splits = (word ^ word >> 1) & TRIPLE_PAIRS;
    return splits ? vs_code20_ones((splits | splits >> 1) & TRIPLE_FIRSTS) : 0;
}

bool vs_code20_inverts_pair(int running, uint32_t first, uint32_t second)
{
    const int sum = vs_code20_disparity(first) - vs_code20_disparity(second);
    return first != second && vs_code20_inverts(running, sum ? sum : vs_code20_disparity(first));
}

bool vs_code20_inverts_lone(int running, uint32_t word)
{
    /* The partner bit is a one unless the word is inverted. */
    return vs_code20_inverts(running, vs_code20_disparity(word) + 1);
}

vs_code20_reading vs_code20_read_pair(uint32_t first, uint32_t second, unsigned before)
{
    enum { VSYNC = 1 << 1, OTHERS = VS_CODE20_CONTROLS & ~3 };

    const unsigned plain = vs_code20_controls(first, false), changed = plain ^ before;
    const bool equal = vs_code20_edges(second) <= VS_CODE20_MOST_EDGES &&
                       vs_code20_controls(second, true) == plain;
    const bool says = first & VS_CODE20_EN0;

    /* Equal words are never sent inverted, so if nothing changed either, both bits are wrong. */
    if (says != (second & VS_CODE20_EN0))
        return (vs_code20_reading){.inverted = says && !(equal && !changed)};
    if (equal || changed == 0 || changed == VS_CODE20_CONTROLS)
        return (vs_code20_reading){.inverted = !equal && changed};

    /* The two readings are each other's complement. The likelier has C2 to C8 as they were, or if
     * neither does, VSYNC. */
    const bool others_agree = (changed & OTHERS) == 0 || (changed & OTHERS) == OTHERS;
    return (vs_code20_reading){.inverted = changed & (others_agree ? OTHERS : VSYNC),
                               .guessed = true};
}
