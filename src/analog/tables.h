/* What the time-domain engine looks up instead of convolving. All is in whole numbers, so every
 * machine gets the same samples. A sample is the sum of three parts:
 *   near  the eight bits around it, at the very phase that jitter gave this sample;
 *   far   the bits before those, four at a time, at the phase that the loop has for the block;
 *   old   whole blocks before those, by their count of ones, and the tail after the pulse's end. */
#ifndef VS_ANALOG_TABLES_H
#define VS_ANALOG_TABLES_H

#include "analog/eye.h"

enum {
    VS_BLOCK_BITS = 32, /* the loop moves once in each block */
    VS_NEAR_AFTER = 2,
    VS_NEAR_BEFORE = 5,
    VS_NEAR_PATTERNS = 1 << (VS_NEAR_BEFORE + 1 + VS_NEAR_AFTER),
    /* Data is sampled within a bit of the centre, and an edge half a bit earlier. */
    VS_NEAR_CENTRE = VS_PHASES + VS_PHASES / 2,
    VS_NEAR_PHASES = VS_NEAR_CENTRE + VS_PHASES + 1,
    VS_FAR_PHASES = VS_PHASES + 1, /* every other one */
    VS_OLD_BLOCKS = 128,
    VS_NORMALS = 4096,
    VS_NORMAL_ONE = 4096, /* one standard deviation */
};

/* What the data sampler and the edge sampler get. */
typedef struct vs_samples {
    int16_t data, edge;
} vs_samples;

typedef struct vs_tables {
    vs_circuit circuit;
    double centre_ui; /* where the loop starts, against the tables' centre */
    double units_per_v;

    int16_t near[VS_NEAR_PHASES][VS_NEAR_PATTERNS]; /* the earliest bit is the lowest */
    int16_t normal[VS_NORMALS];                     /* the middles of equally likely slices */
    int16_t sine[VS_NORMALS];                       /* one turn, in VS_NORMAL_ONE */

    int far_blocks, old_blocks; /* how far back each part goes */
    float old[VS_OLD_BLOCKS];   /* for each bit of a block of this age */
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
