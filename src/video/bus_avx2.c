#include "video/bus.h"

#include <immintrin.h>

enum { WORDS = 16 };

void vs_bus_fill_avx2(uint16_t *control, uint16_t value, size_t count)
{
    if (count < WORDS) {
        vs_bus_fill_c(control, value, count);
        return;
    }
    const __m256i values = _mm256_set1_epi16((short)value);
    _mm256_storeu_si256((void *)control, values);
    /* Those between the two ends are aligned, so that none straddles two cache lines. */
    for (size_t at = WORDS - (uintptr_t)control / 2 % WORDS; at + WORDS < count; at += WORDS)
        _mm256_storeu_si256((void *)(control + at), values);
    _mm256_storeu_si256((void *)(control + count - WORDS), values);
}

static inline __m256i differing(const uint16_t *control, __m256i first)
{
    return _mm256_loadu_si256((const void *)control) ^ first;
}

size_t vs_bus_run_avx2(const uint16_t *control, size_t count)
{
    if (count < WORDS)
        return vs_bus_run_c(control, count);
    const __m256i first = _mm256_set1_epi16((short)control[0]);
    size_t at = 0;
    for (; at + 4 * WORDS <= count; at += 4 * WORDS) {
        __m256i any = differing(control + at, first);
        for (size_t i = 1; i < 4; i++)
            any |= differing(control + at + i * WORDS, first);
        if (!_mm256_testz_si256(any, any))
            break;
    }
    for (; at < count; at += WORDS) {
        /* The last vector goes back over some that are done. */
        at = at + WORDS <= count ? at : count - WORDS;
        const uint32_t others = ~(uint32_t)_mm256_movemask_epi8(
            _mm256_cmpeq_epi16(_mm256_loadu_si256((const void *)(control + at)), first));
        if (others)
            return at + (size_t)__builtin_ctz(others) / 2;
    }
    return count;
}
