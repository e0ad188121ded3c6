/* A family of chips, as the rest of the library sees it. Each one's folder in src/link/ turns a
 * plan into the plain structs that its chips take, and holds its rules. */
#ifndef VS_LINK_FAMILY_H
#define VS_LINK_FAMILY_H

#include "link/medium.h"
#include "link/plan.h"
#include "video/picture.h"

typedef struct vs_family {
    const char *name;          /* `family:` in part files */
    const vs_fact_rule *facts; /* ends with a NULL key */
    unsigned faults;           /* VS_FAULT_BIT of each kind that applies */
    bool carries_cameras;      /* takes --pixel-format */

    /* On paper. The shared rules already judge each part's `clock` range. */

    /* Optional: refuses a part for what `facts` cannot say, such as two facts at odds. */
    bool (*check)(const vs_part *part, vs_error *err);
    /* Optional: the receiver when --rx names none, or NULL for the part's mate. It may say where
     * that came from in `rx_origin`, and then the receiver is not taken for a mate. */
    const char *(*receiver)(vs_plan *plan);
    /* Adds to `limits`, which holds the clock range that both ends share. No mode is chosen yet. */
    void (*limits)(const vs_plan *plan, vs_mode_limits *limits);
    /* Chooses straps with vs_plan_choose, and fills in each end's links and depth, and `wire`. */
    bool (*settle)(vs_plan *plan, vs_error *err);
    void (*judge)(const vs_plan *plan, vs_result *result);

    /* Running. A chip is `size[end]` zeroed bytes with no pointers. `power_up` makes it a chip that
     * has just come out of reset, and copies into it only what is its own: facts and straps. */

    size_t size[2];
    void (*power_up)(void *chip, vs_end end, const vs_plan *plan);
    /* Writes the wire from its bit 0, and returns the clocks taken: at least one, and all of them
     * unless `drive` was about to change. */
    size_t (*transmit)(void *tx, vs_bus_block in, vs_wire *wire);
    /* Takes all of the wire's bits and returns the clocks that came out, each marked VS_LOCKED or
     * not. Clocks go on at the nominal rate without lock. `out` has room for a few extra. */
    size_t (*receive)(void *rx, const vs_wire *wire, vs_bus_block out);

    /* Optional, for a half-duplex line: moves time on at both ends, through vs_medium_carry, by at
     * least one of the clocks of `in`. Returns how many, and sets out->clocks. */
    size_t (*exchange)(void *tx, void *rx, vs_medium *medium, vs_wire *wire, vs_bus_block in,
                       vs_bus_block *out);
    /* Optional, for the same with each chip by itself: the word, if any, that the receiver drives
     * in its next clock, and what the transmitter will find on the line in its next clock. */
    bool (*answer)(void *rx, uint32_t *word);
    void (*hear)(void *tx, uint32_t word);
    /* Optional: changes pixels from (x, y) along a row as the transmitter does on purpose, as by
     * dither. False if it leaves them as they are, and `to` unwritten. */
    bool (*alter)(const vs_plan *plan, uint32_t *to, const uint32_t *from, size_t count, unsigned x,
                  unsigned y);
    /* Optional: bring-up is over, and the first counted frame comes next. */
    void (*begin)(void *tx, void *rx, const vs_plan *plan);
    /* Optional: adds what the chips counted since `begin`. */
    void (*report)(const void *tx, const void *rx, const vs_plan *plan, vs_result *result);

    /* Pins and registers by their datasheet names, for the public API. False if there is none. */
    bool (*set_pin)(void *chip, vs_end end, const char *name, double value);
    bool (*get_pin)(const void *chip, vs_end end, const char *name, double *value);
} vs_family;

/* Fails unless the part is of a known family, and has the facts that it needs. */
bool vs_family_check(const vs_part *part, vs_error *err);

/* True for a part that sends lists of symbols. It has no family, since it carries no video. */
bool vs_part_sends_symbols(const vs_part *part);

/* The part's family, once the part has the facts that the family needs. */
const vs_family *vs_family_of(const vs_part *part, vs_error *err);

#endif
