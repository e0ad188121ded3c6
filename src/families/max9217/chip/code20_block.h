/* The 20-bit code over many words, straight to and from a lane of wire/wire.h. Freestanding.
 *
 * The tables are worked out from families/max9217/chip/code20.h, which stays the definition. */
#ifndef VS_FAMILIES_MAX9217_CHIP_CODE20_BLOCK_H
#define VS_FAMILIES_MAX9217_CHIP_CODE20_BLOCK_H

#include "families/max9217/chip/code20.h"

#include <stddef.h>

/* A word has from 0 to 10 more ones or zeros than half of its bits. */
enum { VS_CODE20_EXCESSES = VS_CODE20_BITS / 2 + 1, VS_CODE20_STATE_BITS = 6 };

typedef struct vs_code20_encoder {
    /* Balancing as a state machine, by the excesses of two words. State k is a running disparity of
     * 2k + 2 or of -2k. It is kept as the place of its field, so that one shift finds the next. */
    uint64_t next_state[VS_CODE20_EXCESSES * VS_CODE20_EXCESSES];
    uint32_t colour[3][256]; /* each byte's share of a word, before the stripes */
    uint8_t ones[1 << 10];
    /* The same shares for vectors of bytes: by colour, its nibble, and the word's byte. */
    uint8_t by_nibble[3][2][3][16];
} vs_code20_encoder;

/* Each half of a word gives its share of the pixel, and its edges in the top byte. The halves
 * overlap by a bit, for the edge between them. */
typedef struct vs_code20_decoder {
    uint32_t low[1 << 10], high[1 << 11];
    uint8_t by_nibble[VS_CODE20_BITS / 4][3][16]; /* each nibble's share of each colour */
} vs_code20_decoder;

void vs_code20_encoder_init(vs_code20_encoder *encoder);
void vs_code20_decoder_init(vs_code20_decoder *decoder);

/* Appends the same two words at bit `at`, `pairs` times and at least once. */
void vs_code20_repeat(uint64_t pair, size_t pairs, uint8_t *lane, size_t at);

/* Appends two balanced video words for each of `pairs` at bit `at`. Returns the running disparity
 * after them. */
typedef int vs_code20_encode_kernel(const vs_code20_encoder *encoder, int running,
                                    const uint32_t *pixels, size_t pairs, uint8_t *lane, size_t at);

/* Decodes up to `count` words from bit `at`, and returns how many. It stops at a word with too many
 * edges, or one that is flat together with the word before. Pixels after those may be overwritten.
 */
typedef size_t vs_code20_decode_kernel(const vs_code20_decoder *decoder, const uint8_t *lane,
                                       size_t at, uint32_t *pixels, size_t count);

vs_code20_encode_kernel vs_code20_encode_c, vs_code20_encode_avx2, vs_code20_encode_neon;
vs_code20_decode_kernel vs_code20_decode_c, vs_code20_decode_avx2, vs_code20_decode_neon;

#endif
