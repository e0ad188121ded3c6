#include "video/dither.h"

#include <immintrin.h>

/* Each pixel's threshold, in all of its bytes. */
static __m256i thresholds(unsigned step, unsigned x, unsigned y)
{
    uint32_t four[4];
    for (unsigned i = 0; i < 4; i++)
        four[i] = 0x01010101U * vs_dither_threshold(step, vs_dither_rank(x + i, y));
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)four));
}

/* Levels are kept in the top six bits of their bytes. */
static __m256i shown(__m256i level)
{
    return _mm256_or_si256(level,
                           _mm256_and_si256(_mm256_srli_epi16(level, 6), _mm256_set1_epi8(3)));
}

void vs_dither_row_avx2(uint32_t *to, const uint32_t *from, size_t count, unsigned x, unsigned y)
{
    const __m256i narrow = thresholds(4, x, y), wide = thresholds(5, x, y);
    const __m256i one_level = _mm256_set1_epi8(4), last_of_16 = _mm256_set1_epi8(0x3C);
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        const __m256i value = _mm256_and_si256(_mm256_loadu_si256((const __m256i *)(from + i)),
                                               _mm256_set1_epi32(0xFFFFFF));
        __m256i level = _mm256_andnot_si256(_mm256_set1_epi8(3), value);
        const __m256i too_high =
            _mm256_cmpgt_epi8(_mm256_sub_epi8(shown(level), value), _mm256_setzero_si256());
        level = _mm256_sub_epi8(level, _mm256_and_si256(too_high, one_level));
        const __m256i is_wide = _mm256_cmpeq_epi8(_mm256_and_si256(level, last_of_16), last_of_16);
        const __m256i up = _mm256_cmpgt_epi8(_mm256_sub_epi8(value, shown(level)),
                                             _mm256_blendv_epi8(narrow, wide, is_wide));
        _mm256_storeu_si256((__m256i *)(to + i),
                            _mm256_add_epi8(level, _mm256_and_si256(up, one_level)));
    }
    vs_dither_row_c(to + i, from + i, count - i, x + (unsigned)i, y);
}
