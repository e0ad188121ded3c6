/* Seeded random numbers (SplitMix64). Freestanding, but for the two that need the maths library. */
#ifndef VS_BASE_RANDOM_H
#define VS_BASE_RANDOM_H

#include <stdint.h>

typedef struct vs_random {
    uint64_t state;
} vs_random;

/* A well-mixed function of `x`, for randomness that must not depend on the order of asking. */
static inline uint64_t vs_random_mix(uint64_t x)
{
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

/* Each `stream` of one seed is independent of the others. */
static inline vs_random vs_random_seed(uint64_t seed, uint64_t stream)
{
    return (vs_random){vs_random_mix(vs_random_mix(seed + 1) + stream)};
}

static inline uint64_t vs_random_bits(vs_random *random)
{
    random->state += 0x9E3779B97F4A7C15U;
    return vs_random_mix(random->state);
}

/* From 0 to bound - 1. */
static inline uint32_t vs_random_below(vs_random *random, uint32_t bound)
{
    return (uint32_t)(((vs_random_bits(random) >> 32) * bound) >> 32);
}

/* Between 0 and 1, and never either. */
static inline double vs_random_uniform(vs_random *random)
{
    return ((double)(vs_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

double vs_random_normal(vs_random *random);

/* How many trials pass before the next event of this probability. At most 2^62. */
uint64_t vs_random_gap(vs_random *random, double probability);

#endif
