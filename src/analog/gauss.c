#include "analog/gauss.h"

#include <math.h>

enum { HALVINGS = 48 };

double vs_q(double z)
{
    return erfc(z * M_SQRT1_2) / 2;
}

double vs_q_inverse(double chance)
{
    double low = -40, high = 40;
    for (int i = 0; i < HALVINGS; i++) {
        const double z = (low + high) / 2;
        if (vs_q(z) > chance)
            low = z;
        else
            high = z;
    }
    return (low + high) / 2;
}

/* Wilson and Hilferty's form of the Poisson limit is within 0.3% from one error up. */
double vs_error_rate_bound(uint64_t errors, uint64_t bits)
{
    const double n = (double)errors + 1;
    const double root = 1 - 1 / (9 * n) + vs_q_inverse(0.05) / (3 * sqrt(n));
    const double expected = errors ? n * root * root * root : -log(0.05);
    return fmin(expected / (double)bits, 1);
}
