/* Which of the lines are the link's data lanes, and the order that their names give them. */
#ifndef VS_ANALYSIS_DECODE_LVDS7_LANES_H
#define VS_ANALYSIS_DECODE_LVDS7_LANES_H

#include "analysis/decode/lvds7/control.h"

/* P and N halves that were saved as logic, each as a line of its own. */
typedef struct vs_pairs {
    uint64_t lines;                    /* without the N halves */
    int complement[VS_CAPTURE_CHOSEN]; /* or -1 */
    uint64_t unnamed;                  /* no name says which half is which */
} vs_pairs;

typedef struct vs_lane_set {
    int line[2][VS_MAPPING_LANES]; /* by link and lane, or -1 */
    unsigned links, lanes;
    int second_clock; /* or -1 */
    bool is_named;    /* the names are those of one bus, so their order means something */
    bool is_given;    /* by --signal, all of them */
    bool is_bundle;   /* they are numbered along with the clock, as pins or probes are */
} vs_lane_set;

vs_pairs vs_pairs_find(const vs_stretch *stretch);

/* The lines that change as a lane does: on the bit grid, and in more than one slot. */
uint64_t vs_serial_lines(const vs_stretch *stretch, const vs_pairs *pairs);

/* The lines that may be lanes: those of --signal if it gives a whole link, and else all. */
uint64_t vs_lanes_allowed(const vs_survey *survey);

/* `control` is NULL if none was found. */
vs_lane_set vs_lanes_choose(const vs_stretch *stretch, const vs_pairs *pairs,
                            const vs_control *control);

#endif
