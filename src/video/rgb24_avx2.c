#include "video/rgb24.h"

#include <immintrin.h>

/* Eight pixels at a time, in two halves of 16 bytes of which the last four are the next pixels'. */
enum { GROUP = 8, REACH = 10 };

void vs_rgb24_pack_avx2(uint8_t *bytes, const uint32_t *pixels, size_t count)
{
    const __m256i order = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, -1, -1, -1, -1));
    size_t i = 0;
    for (; i + REACH <= count; i += GROUP) {
        const __m256i halves =
            _mm256_shuffle_epi8(_mm256_loadu_si256((const void *)(pixels + i)), order);
        _mm_storeu_si128((void *)(bytes + 3 * i), _mm256_castsi256_si128(halves));
        _mm_storeu_si128((void *)(bytes + 3 * i + 12), _mm256_extracti128_si256(halves, 1));
    }
    vs_rgb24_pack_c(bytes + 3 * i, pixels + i, count - i);
}

void vs_rgb24_unpack_avx2(uint32_t *pixels, const uint8_t *bytes, size_t count)
{
    const __m256i order = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(2, 1, 0, -1, 5, 4, 3, -1, 8, 7, 6, -1, 11, 10, 9, -1));
    size_t i = 0;
    for (; i + REACH <= count; i += GROUP) {
        const __m256i halves =
            _mm256_loadu2_m128i((const void *)(bytes + 3 * i + 12), (const void *)(bytes + 3 * i));
        _mm256_storeu_si256((void *)(pixels + i), _mm256_shuffle_epi8(halves, order));
    }
    vs_rgb24_unpack_c(pixels + i, bytes + 3 * i, count - i);
}
