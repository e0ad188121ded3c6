/* 32 clocks at a time, as planes of bytes: one byte of each clock in every vector. */
#include "code/lanes.h"

#include <immintrin.h>

enum { GROUP = 32, HALF_BYTES = 14 };

static __m256i load(const void *from)
{
    return _mm256_loadu_si256(from);
}

static __m256i look_up(const uint8_t table[16], __m256i nibbles)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table)),
                               nibbles);
}

static void split_nibbles(__m256i plane, __m256i nibbles[2])
{
    nibbles[0] = _mm256_and_si256(plane, _mm256_set1_epi8(15));
    nibbles[1] = _mm256_and_si256(_mm256_srli_epi16(plane, 4), _mm256_set1_epi8(15));
}

static void load_nibbles(vs_bus_block from, size_t i, __m256i nibbles[VS_BUS_NIBBLES])
{
    const __m256i by_byte = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
    __m256i v[4];
    for (size_t k = 0; k < 4; k++) {
        const uint32_t *four = from.data + i + 4 * k;
        v[k] = _mm256_shuffle_epi8(
            _mm256_loadu2_m128i((const void *)(four + 16), (const void *)four), by_byte);
    }
    const __m256i low_a = _mm256_unpacklo_epi32(v[0], v[1]),
                  low_b = _mm256_unpacklo_epi32(v[2], v[3]);
    const __m256i high_a = _mm256_unpackhi_epi32(v[0], v[1]),
                  high_b = _mm256_unpackhi_epi32(v[2], v[3]);
    split_nibbles(_mm256_unpacklo_epi64(low_a, low_b), nibbles + 0);
    split_nibbles(_mm256_unpackhi_epi64(low_a, low_b), nibbles + 2);
    split_nibbles(_mm256_unpacklo_epi64(high_a, high_b), nibbles + 4);
    split_nibbles(_mm256_unpackhi_epi64(high_a, high_b), nibbles + 6);

    const __m256i controls = _mm256_set1_epi16(15);
    const __m256i packed =
        _mm256_packus_epi16(_mm256_and_si256(load(from.control + i), controls),
                            _mm256_and_si256(load(from.control + i + 16), controls));
    nibbles[8] = _mm256_permute4x64_epi64(packed, 0xD8);
}

/* Squeezes the top bit out of each byte: 7 bits to 14, 28 and 56. */
static void store_words(uint8_t *to, __m256i words)
{
    const __m256i by_14 = _mm256_maddubs_epi16(_mm256_set1_epi16((short)0x8001), words);
    const __m256i by_28 = _mm256_madd_epi16(by_14, _mm256_set1_epi32(0x40000001));
    const __m256i low = _mm256_set1_epi64x(0xFFFFFFF);
    const __m256i by_56 = _mm256_or_si256(_mm256_and_si256(low, by_28),
                                          _mm256_srli_epi64(_mm256_andnot_si256(low, by_28), 4));
    const __m256i packed =
        _mm256_shuffle_epi8(by_56, _mm256_broadcastsi128_si256(_mm_setr_epi8(
                                       0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14, -1, -1)));
    _mm_storeu_si128((void *)to, _mm256_castsi256_si128(packed));
    _mm_storeu_si128((void *)(to + HALF_BYTES), _mm256_extracti128_si256(packed, 1));
}

void vs_lanes_encode_avx2(const vs_lane_code *code, vs_bus_block from, uint8_t *const *lanes,
                          size_t at)
{
    /* A word is a bit short of a byte, so at % 8 of them reach a byte's edge. */
    size_t i = from.clocks < at % 8 ? from.clocks : at % 8;
    vs_lanes_encode_c(code, vs_bus_slice(from, 0, i), lanes, at);
    for (; i + GROUP <= from.clocks; i += GROUP) {
        __m256i nibbles[VS_BUS_NIBBLES];
        load_nibbles(from, i, nibbles);
        for (unsigned lane = 0; lane < code->mapping.lanes; lane++) {
            __m256i words = _mm256_setzero_si256();
            for (unsigned n = 0; n < VS_BUS_NIBBLES; n++)
                words = _mm256_or_si256(words, look_up(code->to_lane[lane][n], nibbles[n]));
            if (lanes[lane])
                store_words(lanes[lane] + (at + VS_SLOTS * i) / 8, words);
        }
    }
    vs_lanes_encode_c(code, vs_bus_slice(from, i, from.clocks - i), lanes, at + VS_SLOTS * i);
}

/* Keeps the bits of `low`, and takes the others from `shift` places further down. */
static __m256i spread(__m256i bits, __m256i low, int shift)
{
    return _mm256_or_si256(_mm256_and_si256(low, bits),
                           _mm256_andnot_si256(low, _mm256_slli_epi64(bits, shift)));
}

/* The top bit of each byte is left over, and the tables ignore it. */
static __m256i load_words(const uint8_t *from, __m128i shift)
{
    const __m256i by_56 = _mm256_shuffle_epi8(
        _mm256_loadu2_m128i((const void *)(from + HALF_BYTES), (const void *)from),
        _mm256_broadcastsi128_si256(
            _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 7, 8, 9, 10, 11, 12, 13, 14)));
    const __m256i by_28 = spread(_mm256_srl_epi64(by_56, shift), _mm256_set1_epi64x(0xFFFFFFFF), 4);
    const __m256i by_14 = spread(by_28, _mm256_set1_epi32(0xFFFF), 2);
    return spread(by_14, _mm256_set1_epi16(0xFF), 1);
}

static void store_planes(vs_bus_block to, size_t i, const __m256i planes[VS_BUS_BYTES])
{
    const __m256i low[] = {_mm256_unpacklo_epi8(planes[0], planes[1]),
                           _mm256_unpackhi_epi8(planes[0], planes[1])};
    const __m256i high[] = {_mm256_unpacklo_epi8(planes[2], planes[3]),
                            _mm256_unpackhi_epi8(planes[2], planes[3])};
    for (size_t k = 0; k < 2; k++) {
        const __m256i a = _mm256_unpacklo_epi16(low[k], high[k]),
                      b = _mm256_unpackhi_epi16(low[k], high[k]);
        _mm256_storeu_si256((void *)(to.data + i + 8 * k), _mm256_permute2x128_si256(a, b, 0x20));
        _mm256_storeu_si256((void *)(to.data + i + 8 * k + 16),
                            _mm256_permute2x128_si256(a, b, 0x31));
    }
    const __m256i controls = _mm256_permute4x64_epi64(planes[4], 0xD8);
    const __m256i locked = _mm256_set1_epi8((char)(VS_LOCKED >> 8));
    _mm256_storeu_si256((void *)(to.control + i), _mm256_unpacklo_epi8(controls, locked));
    _mm256_storeu_si256((void *)(to.control + i + 16), _mm256_unpackhi_epi8(controls, locked));
}

void vs_lanes_decode_avx2(const vs_lane_code *code, uint8_t *const *lanes, size_t at,
                          vs_bus_block to)
{
    const __m128i shift = _mm_cvtsi32_si128((int)(at % 8));
    size_t i = 0;
    for (; i + GROUP <= to.clocks; i += GROUP) {
        __m256i planes[VS_BUS_BYTES] = {{0}};
        for (unsigned lane = 0; lane < code->mapping.lanes; lane++) {
            if (!lanes[lane])
                continue;
            __m256i nibbles[2];
            split_nibbles(load_words(lanes[lane] + (at + VS_SLOTS * i) / 8, shift), nibbles);
            for (unsigned n = 0; n < 2; n++)
                for (unsigned p = 0; p < VS_BUS_BYTES; p++)
                    planes[p] =
                        _mm256_or_si256(planes[p], look_up(code->to_bus[lane][n][p], nibbles[n]));
        }
        store_planes(to, i, planes);
    }
    vs_lanes_decode_c(code, lanes, at + VS_SLOTS * i, vs_bus_slice(to, i, to.clocks - i));
}
