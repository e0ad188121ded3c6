/* 32 symbols at a time, with a byte for each sub-block. A disparity is a byte of 0 or 0xFF. */
#include "code/8b10b_run.h"

#include <immintrin.h>

enum { SYMBOLS = 32, LANE_BYTES = SYMBOLS * VS_SYMBOL_BITS / 8 };

typedef struct sub_blocks {
    __m256i six, four;
} sub_blocks;

static inline __m256i every(int byte)
{
    return _mm256_set1_epi8((char)byte);
}

/* Entry `index` of 16. An index with its top bit set gives 0. */
static inline __m256i look_up(const uint8_t *table, __m256i index)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table)),
                               index);
}

/* The same of 32, by the index's low five bits. */
static inline __m256i look_up_32(const uint8_t *table, __m256i index)
{
    return _mm256_blendv_epi8(look_up(table, index), look_up(table + 16, index),
                              _mm256_slli_epi16(index, 3));
}

static inline __m256i top_bit(__m256i bytes)
{
    return _mm256_cmpgt_epi8(_mm256_setzero_si256(), bytes);
}

/* The sub-block of a table's entry for this disparity. */
static inline __m256i in_form(__m256i entry, __m256i disparity, int bits)
{
    return (entry ^ (top_bit(_mm256_add_epi8(entry, entry)) & disparity)) & every(bits);
}

/* The disparity before each symbol, given which of them flip it. */
static inline __m256i running(__m256i flips, uint32_t *disparity)
{
    uint32_t after = (uint32_t)_mm256_movemask_epi8(flips);
    for (unsigned shift = 1; shift < SYMBOLS; shift *= 2)
        after ^= after << shift;
    const uint32_t before = after << 1 ^ -*disparity;
    *disparity ^= after >> 31;

    const __m256i own_byte =
        _mm256_setr_epi64x(0, 0x0101010101010101, 0x0202020202020202, 0x0303030303030303);
    const __m256i own_bit = _mm256_set1_epi64x((long long)0x8040201008040201U);
    return _mm256_cmpeq_epi8(
        _mm256_shuffle_epi8(_mm256_set1_epi32((int)before), own_byte) & own_bit, own_bit);
}

static inline sub_blocks encode(__m256i bytes, uint32_t *disparity)
{
    const vs_sub_blocks *code = &vs_8b10b_sub_blocks;
    const __m256i y = _mm256_srli_epi16(bytes, 5) & every(7);
    const __m256i six_entry = look_up_32(code->six, bytes & every(0x1F));
    const __m256i before = running(six_entry ^ look_up(code->four, y), disparity);
    const __m256i between = before ^ top_bit(six_entry);
    const __m256i six = in_form(six_entry, before, 0x3F);

    /* A7 follows 7 in the table, so a true comparison, which is -1, steps on to it. */
    const __m256i takes_a7 = _mm256_cmpeq_epi8(((six ^ between) & every(0x30)) | y, every(0x37));
    return (sub_blocks){six,
                        in_form(look_up(code->four, _mm256_sub_epi8(y, takes_a7)), between, 0x0F)};
}

/* Eight symbols in each half, as pairs of sub-blocks, to ten bytes in each half. */
static inline __m256i pack(__m256i pairs)
{
    const __m256i tens = _mm256_maddubs_epi16(pairs, _mm256_set1_epi16(1 | 64 << 8));
    const __m256i twenties = _mm256_madd_epi16(tens, _mm256_set1_epi32(1 | 1024 << 16));
    const __m256i forties =
        _mm256_srli_epi64(_mm256_sllv_epi32(twenties, _mm256_set1_epi64x(12)), 12);
    return _mm256_shuffle_epi8(
        forties, _mm256_broadcastsi128_si256(
                     _mm_setr_epi8(0, 1, 2, 3, 4, 8, 9, 10, 11, 12, -1, -1, -1, -1, -1, -1)));
}

void vs_8b10b_encode_run_avx2(const uint8_t *bytes, size_t count, uint8_t *lane, size_t at,
                              vs_disparity *disparity)
{
    /* Up to three symbols reach the start of a byte. From an odd bit, none ever do. */
    size_t done = at % 2 || count < SYMBOLS ? count : (8 - at % 8) % 8 / 2;
    vs_8b10b_encode_run_c(bytes, done, lane, at, disparity);

    uint32_t rd = *disparity;
    uint8_t *to = lane + (at + done * VS_SYMBOL_BITS) / 8;
    for (; done + SYMBOLS <= count; done += SYMBOLS, to += LANE_BYTES) {
        const sub_blocks sent = encode(_mm256_loadu_si256((const __m256i *)(bytes + done)), &rd);
        const __m256i low = pack(_mm256_unpacklo_epi8(sent.six, sent.four));
        const __m256i high = pack(_mm256_unpackhi_epi8(sent.six, sent.four));
        _mm_storeu_si128((__m128i *)to, _mm256_castsi256_si128(low));
        _mm_storeu_si128((__m128i *)(to + 10), _mm256_castsi256_si128(high));
        _mm_storeu_si128((__m128i *)(to + 20), _mm256_extracti128_si256(low, 1));
        _mm_storeu_si128((__m128i *)(to + 30), _mm256_extracti128_si256(high, 1));
    }
    *disparity = (vs_disparity)rd;
    vs_8b10b_encode_run_c(bytes + done, count - done, lane, at + done * VS_SYMBOL_BITS, disparity);
}

/* Eight symbols from `from` and eight from 20 bytes on, each at the top of 16 bits. */
static inline __m256i unpack(const uint8_t *from, __m256i shift)
{
    const __m256i fours = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 1, 2, 3, 4, 5, -1, -1, 5, 6, 7, 8, 9, 10, -1, -1));
    const __m256i pairs = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 1, 1, 2, 2, 3, 3, 4, 8, 9, 9, 10, 10, 11, 11, 12));
    const __m256i raw = _mm256_loadu2_m128i((const __m128i *)(from + 20), (const __m128i *)from);
    const __m256i forties = _mm256_srlv_epi64(_mm256_shuffle_epi8(raw, fours), shift);
    return _mm256_mullo_epi16(_mm256_shuffle_epi8(forties, pairs),
                              _mm256_set1_epi64x(0x0001000400100040));
}

/* Each symbol is guessed from its sub-blocks and encoded again. Only a data symbol in the right
 * disparity comes back the same. */
size_t vs_8b10b_decode_run_avx2(const uint8_t *lane, size_t at, size_t count, uint8_t *bytes,
                                vs_disparity *disparity)
{
    const vs_sub_blocks *code = &vs_8b10b_sub_blocks;
    const __m256i shift = _mm256_set1_epi64x((long long)(at % 8));
    const __m256i six_bits = _mm256_set1_epi16(0x3F);
    const uint8_t *from = lane + at / 8;
    uint32_t rd = *disparity;
    size_t done = 0;
    for (; done + SYMBOLS <= count; done += SYMBOLS, from += LANE_BYTES) {
        const __m256i low = unpack(from, shift);
        const __m256i high = unpack(from + 10, shift);
        const __m256i six = _mm256_packus_epi16(_mm256_srli_epi16(low, 6) & six_bits,
                                                _mm256_srli_epi16(high, 6) & six_bits);
        const __m256i four =
            _mm256_packus_epi16(_mm256_srli_epi16(low, 12), _mm256_srli_epi16(high, 12));
        const __m256i x = _mm256_blendv_epi8(
            look_up_32(code->x, six), look_up_32(code->x + 32, six), _mm256_slli_epi16(six, 2));
        const __m256i guess = x | _mm256_slli_epi16(look_up(code->y, four), 5);

        uint32_t after = rd;
        const sub_blocks again = encode(guess, &after);
        const __m256i differs = (again.six ^ six) | (again.four ^ four);
        if (!_mm256_testz_si256(differs, differs))
            break;
        _mm256_storeu_si256((__m256i *)(bytes + done), guess);
        rd = after;
    }
    *disparity = (vs_disparity)rd;
    return done + vs_8b10b_decode_run_c(lane, at + done * VS_SYMBOL_BITS, count - done,
                                        bytes + done, disparity);
}
