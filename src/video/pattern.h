/* Pictures that are made, not read: the test card, and patterns for testing a receiver. */
#ifndef VS_VIDEO_PATTERN_H
#define VS_VIDEO_PATTERN_H

#include "video/picture.h"

typedef struct vs_pattern {
    const struct vs_pattern_kind *kind;
    vs_depth depth;
    uint32_t state; /* runs on from frame to frame */
} vs_pattern;

/* card, walking-ones, worst-case, prbs7, prbs15 or prbs31. False if the name is none of them. */
bool vs_pattern_find(vs_pattern *pattern, const char *name);

/* The next frame, for an input of `pattern->depth`. The card is always eight bits a colour. */
bool vs_pattern_draw(vs_pattern *pattern, vs_picture *picture, unsigned width, unsigned height,
                     vs_error *err);

/* True if every frame is the same. */
bool vs_pattern_is_still(const vs_pattern *pattern);

#endif
