/* The normal distribution's tail, and the statistics of counted errors. */
#ifndef VS_ANALOG_GAUSS_H
#define VS_ANALOG_GAUSS_H

#include <stdint.h>

/* The chance that a standard normal value exceeds `z`. */
double vs_q(double z);

/* The `z` whose tail is `chance`: 6.361 for 1e-10. */
double vs_q_inverse(double chance);

/* The rate that `errors` in `bits` stay under with 95% confidence: 3 / bits for none. */
double vs_error_rate_bound(uint64_t errors, uint64_t bits);

#endif
