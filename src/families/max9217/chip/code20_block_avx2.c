/* Thirty-two words at a time, as three vectors of bytes: a pixel's colours, or a word's bytes. */
#include "families/max9217/chip/code20_block.h"

#include "base/macros.h"
#include "video/pixel.h"

#include <immintrin.h>

enum {
    WORD = VS_CODE20_BITS,
    LANES = 32,
    QUAD_BYTES = 4 * WORD / 8, /* four words */
    /* So many pass each stage together, which lets single bytes be stored before they are read. */
    BATCH = 16 * LANES,
    /* The stripes, on the top six bits of the colours. */
    GREEN_STRIPES = 0xA8,
    OTHER_STRIPES = 0x54,
};

static const uint8_t once[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};

typedef struct planes {
    __m256i byte[3];
} planes;

static inline __m256i all(int value)
{
    return _mm256_set1_epi8((char)value);
}

static inline __m256i low_nibbles(__m256i bytes)
{
    return bytes & all(0x0F);
}

static inline __m256i high_nibbles(__m256i bytes)
{
    return low_nibbles(_mm256_srli_epi16(bytes, 4));
}

static inline __m256i pick(const uint8_t table[16], __m256i places)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table)),
                               places);
}

/* Bit i says whether byte i has this bit. */
static inline uint32_t bits_at(__m256i bytes, int bit)
{
    return (uint32_t)_mm256_movemask_epi8(_mm256_slli_epi16(bytes, 7 - bit));
}

/* The reverse, as bytes of all ones or all zeros. */
static inline __m256i bytes_of(uint32_t bits)
{
    const __m256i own = _mm256_set1_epi64x((int64_t)UINT64_C(0x8040201008040201));
    const int64_t step = 0x0101010101010101;
    const __m256i copies = _mm256_shuffle_epi8(_mm256_set1_epi32((int)bits),
                                               _mm256_setr_epi64x(0, step, 2 * step, 3 * step));
    return _mm256_cmpeq_epi8(copies & own, own);
}

/* Quad j holds four 32-bit words from 4j in its low half, and from 16 + 4j in its high one. */
static inline planes planes_of(const __m256i quads[4])
{
    const __m256i order = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
    const __m256i a = _mm256_shuffle_epi8(quads[0], order),
                  b = _mm256_shuffle_epi8(quads[1], order);
    const __m256i c = _mm256_shuffle_epi8(quads[2], order),
                  d = _mm256_shuffle_epi8(quads[3], order);
    const __m256i first = _mm256_unpacklo_epi32(a, b), second = _mm256_unpacklo_epi32(c, d);
    return (planes){
        {_mm256_unpacklo_epi64(first, second), _mm256_unpackhi_epi64(first, second),
         _mm256_unpacklo_epi64(_mm256_unpackhi_epi32(a, b), _mm256_unpackhi_epi32(c, d))}};
}

static inline void quads_of(planes p, __m256i quads[4])
{
    const __m256i low[2] = {_mm256_unpacklo_epi8(p.byte[0], p.byte[1]),
                            _mm256_unpackhi_epi8(p.byte[0], p.byte[1])};
    const __m256i high[2] = {_mm256_unpacklo_epi8(p.byte[2], all(0)),
                             _mm256_unpackhi_epi8(p.byte[2], all(0))};
    for (size_t i = 0; i < 2; i++) {
        quads[2 * i] = _mm256_unpacklo_epi16(low[i], high[i]);
        quads[2 * i + 1] = _mm256_unpackhi_epi16(low[i], high[i]);
    }
}

/* A full adder leaves two bytes to count in place of three. */
static inline __m256i count_ones(__m256i a, __m256i b, __m256i c)
{
    static const uint8_t twice[16] = {0, 2, 2, 4, 2, 4, 4, 6, 2, 4, 4, 6, 4, 6, 6, 8};
    const __m256i sum = a ^ b ^ c, carry = (a & b) | (c & (a ^ b));
    return _mm256_add_epi8(
        _mm256_add_epi8(pick(once, low_nibbles(sum)), pick(once, high_nibbles(sum))),
        _mm256_add_epi8(pick(twice, low_nibbles(carry)), pick(twice, high_nibbles(carry))));
}

/* The symbols go 0, R5, G5, B5, R4 and so on, so each edge lies between two of the colours. */
static inline __m256i needs_stripes(planes rgb)
{
    const __m256i red = rgb.byte[VS_RED], green = rgb.byte[VS_GREEN], blue = rgb.byte[VS_BLUE];
    const __m256i edges =
        count_ones(red ^ green, green ^ blue, (blue ^ _mm256_add_epi8(red, red)) & all(0xF8));
    return _mm256_cmpgt_epi8(_mm256_sub_epi8(edges, _mm256_cmpgt_epi8(all(0), red)),
                             all(VS_CODE20_MOST_EDGES));
}

static inline planes inverted_where(planes words, __m256i mask)
{
    return (planes){
        {words.byte[0] ^ mask, words.byte[1] ^ mask, words.byte[2] ^ low_nibbles(mask)}};
}

static inline planes colours_at(const uint32_t *pixels)
{
    __m256i quads[4];
    for (size_t j = 0; j < 4; j++)
        quads[j] = _mm256_loadu2_m128i((const void *)(pixels + 16 + 4 * j),
                                       (const void *)(pixels + 4 * j));
    planes rgb = planes_of(quads);
    for (size_t colour = 0; colour < 3; colour++)
        rgb.byte[colour] &= all(0xFC);
    return rgb;
}

/* Each word in the polarity that a line with too many zeros takes, and its excess of ones then. */
static inline planes heavy_words(const vs_code20_encoder *encoder, planes rgb, __m256i striped,
                                 __m256i *excess)
{
    planes words = {{striped & all(VS_CODE20_EN1), all(0), all(0)}};
    __m256i over = _mm256_sub_epi8(all(-WORD / 2), striped);
    for (size_t colour = 0; colour < 3; colour++) {
        rgb.byte[colour] ^= striped & all(colour == VS_GREEN ? GREEN_STRIPES : OTHER_STRIPES);
        const __m256i low = low_nibbles(rgb.byte[colour]), high = high_nibbles(rgb.byte[colour]);
        const uint8_t(*shares)[3][16] = encoder->by_nibble[colour];
        words.byte[0] |= pick(shares[1][0], high);
        words.byte[1] |=
            pick(shares[1][1], high) | (colour == VS_BLUE ? all(0) : pick(shares[0][1], low));
        words.byte[2] |= pick(shares[0][2], low);
        over = _mm256_add_epi8(over, _mm256_add_epi8(pick(once, low), pick(once, high)));
    }
    *excess = _mm256_abs_epi8(over);
    return inverted_where(words, _mm256_cmpgt_epi8(all(1), over));
}

/* The running disparity changes its sign after each word whose excess is above the state. Returns
 * whether it is positive before each word, given that for the first in bit 0, and then for the
 * next. */
static inline uint64_t signs_of(__m256i excess, const uint16_t *states, uint64_t positive)
{
    /* Half of a state's place has its own low nibble. */
    static const uint8_t state_at[16] = {[0] = 0,  [3] = 1, [6] = 2, [9] = 3, [12] = 4,
                                         [15] = 5, [2] = 6, [5] = 7, [8] = 8, [11] = 9};
    const __m256i places = _mm256_loadu_si256((const void *)states);
    const __m256i first = pick(state_at, _mm256_srli_epi16(places, 1) & _mm256_set1_epi16(0x0F));
    const __m256i left = _mm256_sub_epi8(first, excess);
    const __m256i second = _mm256_slli_epi16(left ^ _mm256_cmpgt_epi8(all(0), left), 8);
    const __m256i turns = _mm256_cmpgt_epi8(excess, first | second);
    uint64_t signs = (uint64_t)bits_at(turns, 7) << 1;
    for (unsigned shift = 1; shift < LANES; shift *= 2)
        signs ^= signs << shift;
    return signs ^ -positive;
}

static inline void store_words(uint8_t *out, planes words)
{
    const __m256i order = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 1, 2, 3, 4, 8, 9, 10, 11, 12, -1, -1, -1, -1, -1, -1));
    __m256i quads[4];
    quads_of(words, quads);
    for (size_t j = 0; j < 4; j++) {
        /* The first word of each pair goes up to meet the second, and both come down again. */
        const __m256i met = _mm256_sllv_epi32(quads[j], _mm256_set1_epi64x(32 - WORD));
        quads[j] = _mm256_shuffle_epi8(_mm256_srli_epi64(met, 32 - WORD), order);
        _mm_storeu_si128((void *)(out + j * QUAD_BYTES), _mm256_castsi256_si128(quads[j]));
    }
    for (size_t j = 0; j < 4; j++)
        _mm_storeu_si128((void *)(out + (4 + j) * QUAD_BYTES),
                         _mm256_extracti128_si256(quads[j], 1));
}

/* It reads and writes whole vectors, whatever `count` is. */
static int encode_batch(const vs_code20_encoder *encoder, int running, const uint32_t *pixels,
                        size_t count, uint8_t *out)
{
    planes heavy[BATCH / LANES];
    __m256i striped[BATCH / LANES], excess[BATCH / LANES];
    uint16_t pairs[BATCH / 2], states[BATCH / 2];
    for (size_t i = 0; i < count; i += LANES) {
        heavy[i / LANES] = colours_at(pixels + i);
        striped[i / LANES] = needs_stripes(heavy[i / LANES]);
    }
    for (size_t i = 0; i < count; i += LANES) {
        heavy[i / LANES] =
            heavy_words(encoder, heavy[i / LANES], striped[i / LANES], &excess[i / LANES]);
        _mm256_storeu_si256((void *)(pairs + i / 2),
                            _mm256_maddubs_epi16(excess[i / LANES],
                                                 _mm256_set1_epi16(1 << 8 | VS_CODE20_EXCESSES)));
    }

    uint64_t positive = running > 0;
    uint64_t state = (uint64_t)(positive ? running / 2 - 1 : -running / 2) * VS_CODE20_STATE_BITS;
#pragma GCC unroll 16
    for (size_t i = 0; i < count / 2; i++) {
        states[i] = (uint16_t)state;
        state = encoder->next_state[pairs[i]] >> (state % 64);
    }
    uint32_t inverted[BATCH / LANES];
    for (size_t i = 0; i < count; i += LANES) {
        const uint64_t signs = signs_of(excess[i / LANES], states + i / 2, positive);
        inverted[i / LANES] = (uint32_t)signs;
        positive = signs >> VS_MIN(LANES, count - i) & 1;
    }
    for (size_t i = 0; i < count; i += LANES)
        store_words(out + i * WORD / 8,
                    inverted_where(heavy[i / LANES], bytes_of(inverted[i / LANES])));
    const int k = (int)(state % 64 / VS_CODE20_STATE_BITS);
    return positive ? 2 * k + 2 : -2 * k;
}

static int encode_rest(const vs_code20_encoder *encoder, int running, const uint32_t *pixels,
                       size_t count, uint8_t *out)
{
    uint32_t padded[LANES] = {0};
    uint8_t bytes[LANES * WORD / 8 + sizeof(__m128i)];
    __builtin_memcpy(padded, pixels, count * sizeof *pixels);
    running = encode_batch(encoder, running, padded, count, bytes);
    __builtin_memcpy(out, bytes, count * WORD / 8);
    return running;
}

int vs_code20_encode_avx2(const vs_code20_encoder *encoder, int running, const uint32_t *pixels,
                          size_t pairs, uint8_t *lane, size_t at)
{
    if (at % 8 || running % 2)
        return vs_code20_encode_c(encoder, running, pixels, pairs, lane, at);
    for (size_t left = 2 * pairs, count; left; left -= count, pixels += count, at += count * WORD) {
        /* Control words may leave more disparity than the states hold, which video soon works off.
         */
        if (running <= -WORD || running > WORD) {
            count = 2;
            running = vs_code20_encode_c(encoder, running, pixels, 1, lane, at);
        } else {
            count = left < LANES ? left : VS_MIN(BATCH, left / LANES * LANES);
            running = (left < LANES ? encode_rest : encode_batch)(encoder, running, pixels, count,
                                                                  lane + at / 8);
        }
    }
    return running;
}

/* The top nibble of the third plane is left as it comes. */
static inline planes words_at(const uint8_t *lane, size_t at)
{
    const uint8_t *from = lane + at / 8;
    const __m256i order =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 2, 3, 2, 3, 4, 5, 5, 6, 7, 8, 7, 8, 9, 10));
    const __m256i shift =
        _mm256_add_epi32(_mm256_set1_epi32((int)(at % 8)), _mm256_set1_epi64x(INT64_C(4) << 32));
    __m256i quads[4];
    for (size_t j = 0; j < 4; j++) {
        const __m256i bytes = _mm256_loadu2_m128i((const void *)(from + (4 + j) * QUAD_BYTES),
                                                  (const void *)(from + j * QUAD_BYTES));
        quads[j] = _mm256_srlv_epi32(_mm256_shuffle_epi8(bytes, order), shift);
    }
    return planes_of(quads);
}

static inline planes colours_of(const vs_code20_decoder *decoder, planes words)
{
    planes rgb = {{all(0), all(0), all(0)}};
    for (size_t nibble = 0; nibble < WORD / 4; nibble++) {
        const __m256i byte = words.byte[nibble / 2];
        const __m256i values = nibble % 2 ? high_nibbles(byte) : low_nibbles(byte);
        for (size_t colour = 0; colour < 3; colour++)
            rgb.byte[colour] ^= pick(decoder->by_nibble[nibble][colour], values);
    }
    return rgb;
}

size_t vs_code20_decode_avx2(const vs_code20_decoder *decoder, const uint8_t *lane, size_t at,
                             uint32_t *pixels, size_t count)
{
    if (count < LANES)
        return vs_code20_decode_c(decoder, lane, at, pixels, count);
    size_t done = 0;
    planes next = words_at(lane, at); /* a turn early, so that the rest need not wait for it */
    /* Bit i + 1 is of word i, and bit 0 of the word before them. */
    for (uint64_t flat = 0, high = 0; done + LANES <= count; done += LANES) {
        const planes words = next, rgb = colours_of(decoder, words);
        next = words_at(lane, at + VS_MIN(done + LANES, count - LANES) * WORD);
        __m256i quads[4];
        quads_of(rgb, quads);
        for (size_t j = 0; j < 4; j++)
            _mm256_storeu2_m128i((void *)(pixels + done + 16 + 4 * j),
                                 (void *)(pixels + done + 4 * j), quads[j]);

        /* A word has few enough edges just if it is striped as its pixel would be. */
        const uint32_t inverted = bits_at(words.byte[0], 0),
                       striped = inverted ^ bits_at(words.byte[0], 1);
        const uint32_t black =
            bits_at(_mm256_cmpeq_epi8(rgb.byte[0] | rgb.byte[1] | rgb.byte[2], all(0)), 7);
        flat = flat >> LANES | (uint64_t)(black & ~striped) << 1;
        high = high >> LANES | (uint64_t)inverted << 1;
        const uint32_t stop = (striped ^ bits_at(needs_stripes(rgb), 7)) |
                              (uint32_t)(flat & flat >> 1 & ~(high ^ high >> 1));
        if (stop)
            return done + (size_t)__builtin_ctz(stop);
    }
    /* From one word back, for the next to be held against. */
    done--;
    return done + vs_code20_decode_c(decoder, lane, at + done * WORD, pixels + done, count - done);
}
