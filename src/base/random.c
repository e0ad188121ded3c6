#include "base/random.h"

#include <math.h>

double vs_random_normal(vs_random *random)
{
    const double radius = sqrt(-2 * log(vs_random_uniform(random)));
    return radius * cos(2 * M_PI * vs_random_uniform(random));
}

uint64_t vs_random_gap(vs_random *random, double probability)
{
    if (probability >= 1)
        return 0;
    const double never = 0x1p62;
    if (!(probability > 0))
        return (uint64_t)never;
    return (uint64_t)fmin(log(vs_random_uniform(random)) / log1p(-probability), never);
}
