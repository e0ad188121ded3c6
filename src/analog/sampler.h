/* The time-domain engine: real bits go in, and what the receiver decides comes out. Each bit is
 * sampled once with its own jitter and noise, and each edge once more for the clock recovery. */
#ifndef VS_ANALOG_SAMPLER_H
#define VS_ANALOG_SAMPLER_H

#include "analog/tables.h"
#include "base/random.h"

typedef struct vs_sampler {
    const vs_tables *tables;
    unsigned word_bits;
    vs_random random;

    uint64_t bits, errors;
    uint64_t slips; /* times that the loop lost a whole bit */

    vs_loop loop;
    int votes; /* late less early, in this block */
    unsigned last_decided;

    uint32_t sent[VS_OLD_BLOCKS];   /* a ring of blocks */
    int16_t balance[VS_OLD_BLOCKS]; /* ones less zeros in each */
    double tail;
} vs_sampler;

/* Starts in lock, with the strobe `late_ui` after the centre.
 *
 * A sample feels the two bits after it. With `word_bits` of 0, each run's lane must hold them
 * beyond its end. Otherwise runs end between words (of 7 to 32 bits), and the next word is always
 * taken to begin as the present one did, so that where runs end changes nothing. */
void vs_sampler_start(vs_sampler *sampler, const vs_tables *tables, unsigned word_bits,
                      double late_ui, vs_random random);

/* Replaces the next `bits` of the stream with the receiver's decisions. */
void vs_sampler_run(vs_sampler *sampler, uint8_t *lane, size_t bits);

#endif
