/* The 20-bit code of the MAX9217 family. Freestanding.
 *
 * The word formats are the datasheet's Tables 1 and 2. What EN0 and EN1 mean and the transition
 * words are our own, since Maxim's are unpublished: docs/families/max9217.md specifies them.
 *
 * It rests on one fact. A video or control word has at most 9 edges between its 20 bits, while any
 * 20 bits of a transition sequence have far more. Bit 0 of a word is sent first. */
#ifndef VS_FAMILIES_MAX9217_CHIP_CODE20_H
#define VS_FAMILIES_MAX9217_CHIP_CODE20_H

#include <stdbool.h>
#include <stdint.h>

enum {
    VS_CODE20_BITS = 20,
    VS_CODE20_ONES = 0xFFFFF,
    VS_CODE20_EN0 = 1 << 0,      /* the whole word is inverted */
    VS_CODE20_EN1 = 1 << 1,      /* in video: every other bit is inverted */
    VS_CODE20_STRIPES = 0xAAAAA, /* those bits */
    VS_CODE20_MOST_EDGES = 9,

    VS_CODE20_CONTROLS = 0x1FF, /* C0 to C8 */
    VS_CODE20_VOTED = 0x01F,    /* C0 to C4 */

    /* For every input: ones less zeros at the end of a word and at any bit, and equal bits in a
     * row. */
    VS_CODE20_WORD_DISPARITY = 56,
    VS_CODE20_BIT_DISPARITY = 57,
    VS_CODE20_LONGEST_RUN = 67,
};

/* The two transition sequences, of two words each. Their bit 0 is not matched: it is the partner
 * of the EN0 before it, if that has none. */
#define VS_CODE20_TO_VIDEO UINT64_C(0x6B52AAAAAA)
#define VS_CODE20_TO_CONTROL UINT64_C(0x4AAAD5555A)

/* Wrong bits that a sequence may have. It differs from all else in a legal stream in at least 5
 * bits, and in at least 8 on a word boundary. */
enum { VS_CODE20_SEARCH_ERRORS = 1, VS_CODE20_ALIGNED_ERRORS = 3 };

typedef enum vs_code20_transition {
    VS_NO_TRANSITION,
    VS_TO_VIDEO,
    VS_TO_CONTROL,
} vs_code20_transition;

/* Not __builtin_popcount, which is a call into libgcc on most machines. */
static inline unsigned vs_code20_ones(uint32_t bits)
{
    bits -= bits >> 1 & 0x55555555U;
    bits = (bits & 0x33333333U) + (bits >> 2 & 0x33333333U);
    return ((bits + (bits >> 4)) & 0x0F0F0F0FU) * 0x01010101U >> 24;
}

static inline unsigned vs_code20_edges(uint32_t word)
{
    return vs_code20_ones((word ^ word >> 1) & VS_CODE20_ONES >> 1);
}

static inline int vs_code20_disparity(uint32_t word)
{
    return 2 * (int)vs_code20_ones(word) - VS_CODE20_BITS;
}

/* Words before balancing, so with EN0 low. A pixel is as video/pixel.h lays it out, and the top
 * six bits of each colour travel. `controls` has C0 in bit 0. */
uint32_t vs_code20_video_word(uint32_t pixel);
uint32_t vs_code20_control_word(unsigned controls);

static inline uint32_t vs_code20_invert(uint32_t word, bool invert)
{
    return invert ? word ^ VS_CODE20_ONES : word;
}

/* Whether to invert something of this disparity, after a line whose own is `running`. */
static inline bool vs_code20_inverts(int running, int disparity)
{
    return (disparity > 0) == (running > 0);
}

/* Control words go in pairs, of which exactly one is inverted: so steady inputs are balanced, and
 * each EN0 checks the other. These say whether to invert the first word of a pair, and a word whose
 * partner is bit 0 of the transition to video. Of two equal words it is always the second. */
bool vs_code20_inverts_pair(int running, uint32_t first, uint32_t second);
bool vs_code20_inverts_lone(int running, uint32_t word);

uint32_t vs_code20_pixel(uint32_t word);

/* C0 to C8 by majority. `inverted` stands in for EN0, which may be wrong. */
unsigned vs_code20_controls(uint32_t word, bool inverted);

/* How many triples have bits that disagree. */
unsigned vs_code20_split_triples(uint32_t word);

typedef struct vs_code20_reading {
    bool inverted; /* the first word */
    bool guessed;  /* an EN0 is wrong, and the inputs were changing */
} vs_code20_reading;

/* How to read a pair, whose `second` may be the start of the transition to video. `before` is the
 * last controls received. */
vs_code20_reading vs_code20_read_pair(uint32_t first, uint32_t second, unsigned before);

static inline bool vs_code20_within(uint64_t bits, uint64_t sequence, unsigned errors)
{
    uint64_t wrong = (bits ^ sequence) & ((UINT64_C(1) << 2 * VS_CODE20_BITS) - 2);
    for (; errors; errors--)
        wrong &= wrong - 1;
    return wrong == 0;
}

/* The sequence that the low 40 bits are, give or take so many wrong ones. */
static inline vs_code20_transition vs_code20_match(uint64_t bits, unsigned errors)
{
    if (vs_code20_within(bits, VS_CODE20_TO_VIDEO, errors))
        return VS_TO_VIDEO;
    if (vs_code20_within(bits, VS_CODE20_TO_CONTROL, errors))
        return VS_TO_CONTROL;
    return VS_NO_TRANSITION;
}

/* True for 40 bits without an edge, as a dead line gives. */
static inline bool vs_code20_flat(uint32_t word, uint32_t next)
{
    return (word | next) == 0 || (word & next) == VS_CODE20_ONES;
}

#endif
