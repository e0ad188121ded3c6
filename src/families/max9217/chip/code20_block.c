#include "families/max9217/chip/code20_block.h"

#include "base/macros.h"
#include "video/pixel.h"
#include "wire/wire.h"

enum { HALF = 10, HALF_MASK = (1 << HALF) - 1, PAIR_BYTES = 5, EDGES_SHIFT = 24 };

static unsigned state_after(unsigned state, unsigned excess)
{
    return state >= excess ? state - excess : excess - state - 1;
}

void vs_code20_encoder_init(vs_code20_encoder *encoder)
{
    for (unsigned colour = 0; colour < 3; colour++) {
        for (uint32_t value = 0; value < 256; value++) {
            const uint32_t word = vs_code20_video_word(value << (8 * colour));
            encoder->colour[colour][value] = word & VS_CODE20_EN1 ? word ^ VS_CODE20_STRIPES : word;
        }
    }
    for (unsigned i = 0; i < sizeof encoder->by_nibble; i++) {
        const unsigned colour = i / 96, nibble = i / 48 % 2, byte = i / 16 % 3, value = i % 16;
        encoder->by_nibble[colour][nibble][byte][value] =
            (uint8_t)(encoder->colour[colour][value << 4 * nibble] >> 8 * byte);
    }
    for (unsigned pair = 0; pair < VS_COUNT(encoder->next_state); pair++) {
        encoder->next_state[pair] = 0;
        for (unsigned k = 0; k < VS_CODE20_EXCESSES - 1; k++) {
            const uint64_t next =
                state_after(state_after(k, pair / VS_CODE20_EXCESSES), pair % VS_CODE20_EXCESSES);
            encoder->next_state[pair] |= next * VS_CODE20_STATE_BITS << k * VS_CODE20_STATE_BITS;
        }
    }
    encoder->ones[0] = 0;
    for (unsigned bits = 1; bits < VS_COUNT(encoder->ones); bits++)
        encoder->ones[bits] = (uint8_t)(encoder->ones[bits / 2] + bits % 2);
}

/* Decoding is linear, so the halves' shares combine by exclusive or. */
void vs_code20_decoder_init(vs_code20_decoder *decoder)
{
    for (uint32_t bits = 0; bits < VS_COUNT(decoder->low); bits++) {
        const unsigned edges = vs_code20_edges(bits) - (bits >> (HALF - 1));
        decoder->low[bits] = vs_code20_pixel(bits) | edges << EDGES_SHIFT;
    }
    for (uint32_t bits = 0; bits < VS_COUNT(decoder->high); bits++) {
        const unsigned edges = vs_code20_edges(bits << (HALF - 1)) - (bits & 1);
        decoder->high[bits] = vs_code20_pixel(bits >> 1 << HALF) | edges << EDGES_SHIFT;
    }
    for (unsigned i = 0; i < sizeof decoder->by_nibble; i++) {
        const unsigned nibble = i / 48, colour = i / 16 % 3, value = i % 16;
        decoder->by_nibble[nibble][colour][value] =
            (uint8_t)vs_pixel_8(vs_code20_pixel(value << 4 * nibble), (vs_colour)colour);
    }
}

void vs_code20_repeat(uint64_t pair, size_t pairs, uint8_t *lane, size_t at)
{
    /* A pair is five bytes long, so each starts at the same bit of a byte. */
    const uint64_t shifted = pair << at % 8;
    const uint64_t bytes = shifted | shifted >> 8 * PAIR_BYTES;
    vs_bits_append(lane, at, pair);
#pragma GCC unroll 4
    for (size_t i = 1; i < pairs; i++)
        __builtin_memcpy(lane + at / 8 + i * PAIR_BYTES, &bytes, sizeof bytes);
}

static inline int count_ones(const vs_code20_encoder *encoder, uint32_t word)
{
    return encoder->ones[word & HALF_MASK] + encoder->ones[word >> HALF];
}

/* Both choices fall at random, so they are made with masks rather than branches. */
static inline uint64_t encode(const vs_code20_encoder *encoder, int *running, uint32_t pixel)
{
    uint32_t word = encoder->colour[VS_RED][vs_pixel_8(pixel, VS_RED)] |
                    encoder->colour[VS_GREEN][vs_pixel_8(pixel, VS_GREEN)] |
                    encoder->colour[VS_BLUE][vs_pixel_8(pixel, VS_BLUE)];
    const int edges = count_ones(encoder, (word ^ word >> 1) & VS_CODE20_ONES >> 1);
    word ^= VS_CODE20_STRIPES & -(uint32_t)(edges > VS_CODE20_MOST_EDGES);

    const int disparity = 2 * count_ones(encoder, word) - VS_CODE20_BITS;
    const int invert = -(int)vs_code20_inverts(*running, disparity);
    *running += (disparity ^ invert) - invert;
    return word ^ ((uint32_t)invert & VS_CODE20_ONES);
}

int vs_code20_encode_c(const vs_code20_encoder *encoder, int running, const uint32_t *pixels,
                       size_t pairs, uint8_t *lane, size_t at)
{
    const unsigned used = at % 8;
    uint8_t *out = lane + at / 8;
    uint64_t bits = *out & ((1U << used) - 1);

    for (size_t pair = 0; pair < pairs; pair++, out += PAIR_BYTES) {
        const uint64_t first = encode(encoder, &running, pixels[2 * pair]);
        const uint64_t second = encode(encoder, &running, pixels[2 * pair + 1]);
        bits |= (first | second << VS_CODE20_BITS) << used;
        __builtin_memcpy(out, &bits, sizeof bits);
        bits >>= 8 * PAIR_BYTES;
    }
    return running;
}

size_t vs_code20_decode_c(const vs_code20_decoder *decoder, const uint8_t *lane, size_t at,
                          uint32_t *pixels, size_t count)
{
    uint32_t before = VS_CODE20_STRIPES;
    for (size_t done = 0; done < count; done++, at += VS_CODE20_BITS) {
        const uint32_t word = (uint32_t)vs_bits_get(lane, at, VS_CODE20_BITS);
        const uint32_t low = decoder->low[word & HALF_MASK];
        const uint32_t high = decoder->high[word >> (HALF - 1)];
        const unsigned edges = (low >> EDGES_SHIFT) + (high >> EDGES_SHIFT);
        if (edges > VS_CODE20_MOST_EDGES || vs_code20_flat(before, word))
            return done;
        pixels[done] = (low ^ high) & VS_RGB24;
        before = word;
    }
    return count;
}
