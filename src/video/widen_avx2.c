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
