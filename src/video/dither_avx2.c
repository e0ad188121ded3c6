#include "video/dither.h"

#include <immintrin.h>

static __m256i twice(const uint32_t four[4])
{
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)four));
}

void vs_dither_row_avx2(uint32_t *to, const uint32_t *from, size_t count, unsigned x, unsigned y)
{
    const vs_dither_tile tile = vs_dither_tile_at(x, y);
    /* Bytes compare as signed, so both sides have their top bits turned over. */
    const __m256i sign = _mm256_set1_epi8(-128),
                  apart = _mm256_set1_epi8(VS_DITHER_WIDE_STEPS_APART);
    const __m256i first = _mm256_xor_si256(twice(tile.before_wide), sign), add = twice(tile.add);
    const __m256i second = _mm256_add_epi8(first, apart), third = _mm256_add_epi8(second, apart);
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        const __m256i value = _mm256_loadu_si256((const void *)(from + i));
        const __m256i turned = _mm256_xor_si256(value, sign);
        __m256i sum = _mm256_add_epi8(value, add);
        sum = _mm256_add_epi8(sum, _mm256_cmpgt_epi8(turned, first));
        sum = _mm256_add_epi8(sum, _mm256_cmpgt_epi8(turned, second));
        sum = _mm256_add_epi8(sum, _mm256_cmpgt_epi8(turned, third));
        _mm256_storeu_si256((void *)(to + i), _mm256_and_si256(sum, _mm256_set1_epi32(0xFCFCFC)));
    }
    vs_dither_row_c(to + i, from + i, count - i, x + (unsigned)i, y);
}
