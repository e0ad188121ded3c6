/* The three sums that take most of the statistical engine's time. Each adds in the same order on
 * every machine, so the figures are the same too. */
#ifndef VS_ANALOG_SUMS_H
#define VS_ANALOG_SUMS_H

#include "analog/chain.h"
#include "analog/pulse.h"
#include "analog/tones.h"

enum { VS_SUM_LANES = 8, VS_MOST_ARRIVALS = 2 * VS_CHAIN_STATES };

/* The chance of being in one state with each sum of interference so far. VS_SUM_LANES zeros come
 * before and after its bins. */
typedef struct vs_histogram {
    const float *bins;
    int from, to;
} vs_histogram;

/* A step of the chain, as the state that it leads to sees it. */
typedef struct vs_arrival {
    float chance;
    uint16_t source;
    uint8_t bit;
    bool is_last; /* of those into its state. Every state has at least one */
} vs_arrival;

/* Sends one more bit, which moves a histogram by `shifts[bit]` and counts only if `weights[bit]` is
 * 1. The bins of the `count` new histograms go into `room`, one after the other. */
typedef void vs_advance_kernel(const vs_arrival *arrival, const vs_histogram *now,
                               const int shifts[2], const float weights[2], vs_histogram *next,
                               int count, float *room);
vs_advance_kernel vs_advance_c, vs_advance_avx2;

/* Adds 1 to `late` at each phase where the sum of `count` bits' pulses, each times its sign, is
 * above zero. */
typedef void vs_vote_kernel(int late[VS_PHASES], const float *pulse, const float *signs,
                            size_t count);
vs_vote_kernel vs_vote_c, vs_vote_avx2;

/* The tones after that length of their line, as real and imaginary parts. */
typedef void vs_travel_kernel(float *bins, const vs_tones *tones, double length_m);
vs_travel_kernel vs_travel_c, vs_travel_avx2;

/* The plain definitions use the compiler's vectors, which are NEON's on that machine. */
#define vs_advance_neon vs_advance_c
#define vs_vote_neon vs_vote_c
#define vs_travel_neon vs_travel_c

#endif
