#include "video/widen.h"

#include <immintrin.h>

static __m256i all(uint32_t value)
{
    return _mm256_set1_epi32((int)value);
}

void vs_widen_avx2(uint32_t *to, const uint32_t *from, size_t count, vs_depth depth)
{
    const vs_widening w = vs_widening_of(depth);
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        const __m256i pixels = _mm256_loadu_si256((const void *)(from + i));
        const __m256i red_blue = _mm256_and_si256(_mm256_srlv_epi32(pixels, all(w.red_blue_shift)),
                                                  all(w.red_blue_fill));
        const __m256i green =
            _mm256_and_si256(_mm256_srlv_epi32(pixels, all(w.green_shift)), all(w.green_fill));
        const __m256i kept = _mm256_and_si256(pixels, all(w.kept));
        _mm256_storeu_si256((void *)(to + i),
                            _mm256_or_si256(kept, _mm256_or_si256(red_blue, green)));
    }
    vs_widen_c(to + i, from + i, count - i, depth);
}

static __m256i differing(const uint32_t *a, const uint32_t *b)
{
    return _mm256_loadu_si256((const void *)a) ^ _mm256_loadu_si256((const void *)b);
}

uint32_t vs_bits_differing_avx2(const uint32_t *a, const uint32_t *b, size_t count)
{
    __m256i bits = _mm256_setzero_si256();
    size_t i = 0;
    for (; i + 32 <= count; i += 32)
        bits |= (differing(a + i, b + i) | differing(a + i + 8, b + i + 8)) |
                (differing(a + i + 16, b + i + 16) | differing(a + i + 24, b + i + 24));
    const uint64_t two = (uint64_t)(bits[0] | bits[1] | bits[2] | bits[3]);
    return (uint32_t)(two | two >> 32) | vs_bits_differing_c(a + i, b + i, count - i);
}
