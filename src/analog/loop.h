/* The clock recovery: a second-order bang-bang loop, which votes at each edge of a block of bits
 * and then moves. */
#ifndef VS_ANALOG_LOOP_H
#define VS_ANALOG_LOOP_H

#include "analog/circuit.h"

enum { VS_BLOCK_BITS = 32 };

typedef struct vs_loop {
    double phase_ui;         /* how late it samples */
    double rate;             /* what it has learned of the reference's offset */
    double reference_offset; /* the true one, which may be changed between blocks */
} vs_loop;

/* In lock, if the reference allows that. */
vs_loop vs_loop_start(const vs_circuit *circuit, double phase_ui);

/* Ends a block, whose `votes` are the late edges less the early ones. The added jitter will be
 * `sine_ui` in the next. True if the loop has lost a whole bit. */
bool vs_loop_move(vs_loop *loop, const vs_circuit *circuit, int votes, double sine_ui);

/* False if the reference is further off than the loop can follow. */
bool vs_loop_locks(const vs_circuit *circuit);

#endif
