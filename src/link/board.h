/* The board between the video source and the transmitter's pins, with its faults. */
#ifndef VS_LINK_BOARD_H
#define VS_LINK_BOARD_H

#include "link/plan.h"

typedef struct vs_board {
    vs_bus last[VS_LIMIT_FAULTS]; /* what each late pin has yet to deliver */
} vs_board;

/* Applies swap-rb, stuck and late, in place. */
void vs_board_carry(vs_board *board, const vs_plan *plan, vs_bus_block block);

#endif
