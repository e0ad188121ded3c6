/* What the time-domain engine looks up instead of convolving. All is in whole numbers, so every
 * machine gets the same samples. A sample is the sum of three parts:
 *   near  the eight bits around it, at the very phase that jitter gave this sample;
 *   far   the bits before those, four at a time, at the phase that the loop has for the block;
 *   old   whole blocks before those, by their count of ones, and the tail after the pulse's end. */
#ifndef VS_ANALOG_TABLES_H
#define VS_ANALOG_TABLES_H

#include "analog/eye.h"

enum {
    VS_NEAR_AFTER = 2,
    VS_NEAR_BEFORE = 5,
    VS_NEAR_PATTERNS = 1 << (VS_NEAR_BEFORE + 1 + VS_NEAR_AFTER),

    /* Instants are in grains, of which a phase has as many as there are patterns: so an instant
     * and a pattern make an index with one mask. The loop stays within a bit of the centre, jitter
     * within 3/4 of one, and an edge is sampled half a bit earlier. */
    VS_GRAINS = VS_PHASES * VS_NEAR_PATTERNS, /* in a bit */
    VS_MOST_JITTER = VS_GRAINS * 3 / 4 - VS_NEAR_PATTERNS,
    VS_NEAR_CENTRE = VS_PHASES * 9 / 4,
    VS_NEAR_PHASES = VS_PHASES * 4,

    VS_FAR_PHASES = VS_PHASES + 1, /* every other one within a bit of the centre */
    VS_OLD_BLOCKS = 128,
    VS_OLD_ONE = 256, /* `old` has this much more precision than a sample */

    VS_DATA_DRAWS = 1 << 11,
    VS_EDGE_DRAWS = 1 << 9,
    VS_TAIL_DRAWS = 8,      /* at each end of a data table, where it is too coarse */
    VS_IN_TAIL = INT16_MIN, /* what stands there */
    VS_SINE_BITS = 12,
};

/* Where VS_TAIL_DRAWS of VS_DATA_DRAWS begin. */
#define VS_TAIL_SIGMAS 2.660067469

/* What the data sampler and the edge sampler get. */
typedef struct vs_samples {
    int16_t data, edge;
} vs_samples;

/* Gaussian randomness on top of one of a few equally likely offsets. */
typedef struct vs_draws {
    double sigma;
    int32_t offsets[4]; /* by the two lowest bits of a draw */
    int16_t data[VS_DATA_DRAWS];
    int16_t edge[VS_EDGE_DRAWS];
} vs_draws;

typedef struct vs_tables {
    vs_circuit circuit;
    double centre_ui; /* where the loop starts, against the tables' centre */
    double units_per_v;

    int16_t near[VS_NEAR_PHASES * VS_NEAR_PATTERNS]; /* the earliest bit is the lowest */
    vs_draws noise;                                  /* the offsets are the dead band's edges */
    vs_draws jitter; /* in grains: they are deterministic jitter and the strobe's error */
    int32_t sine[1 << VS_SINE_BITS]; /* one turn of the added jitter, in grains */
    uint64_t sine_step;              /* in a bit, of 2^64 to a turn */

    int far_blocks, old_blocks; /* how far back each part goes */
    int32_t old[VS_OLD_BLOCKS]; /* for each bit of a block of this age */
    double tail_gain, tail_decay;

    size_t row_size;
    vs_samples rows[]; /* see vs_tables_row */
} vs_tables;

/* Free them with free(). */
vs_tables *vs_tables_new(const vs_eye *eye, vs_error *err);

/* Entry i is what a nibble adds to the bit i - VS_BLOCK_BITS after its first. */
static inline size_t vs_tables_row(const vs_tables *tables, size_t far_phase, size_t nibble)
{
    return (far_phase * 16 + nibble) * tables->row_size;
}

#endif
