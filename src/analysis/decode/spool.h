/* Holds a receiver's first frames until the picture's size is known, so that one pass is enough. */
#ifndef VS_ANALYSIS_DECODE_SPOOL_H
#define VS_ANALYSIS_DECODE_SPOOL_H

#include "base/buffer.h"
#include "video/meter.h"

/* Clocks with one control word. Only active ones have pixels. */
typedef struct vs_run {
    const uint32_t *pixels;
    size_t clocks;
    uint16_t control;
    double first_s, last_s;
} vs_run;

enum { VS_SPOOL_FRAMES = 4 };

/* Start from {0}. */
typedef struct vs_spool {
    vs_buffer runs, pixels;
    vs_meter meter;
    struct vs_spooled_frame {
        unsigned lines;
        bool from_top;
    } frames[VS_SPOOL_FRAMES]; /* the last is still under way */
    size_t frame_count;
} vs_spool;

typedef struct vs_video_size {
    unsigned width, height; /* 0 if there was no line */
    bool height_is_known;   /* else it is only the most lines that were seen */
} vs_video_size;

/* False when out of memory. */
bool vs_spool_add(vs_spool *spool, const vs_run *run);

/* True once more would not change the size, or would take too much memory. */
bool vs_spool_has_enough(const vs_spool *spool);

vs_video_size vs_spool_size(const vs_spool *spool);

/* Hands the runs to `take`, less what a reset or the capture's start left before the first line. */
void vs_spool_replay(const vs_spool *spool, vs_video_size size,
                     void (*take)(void *user, const vs_run *run), void *user);

void vs_spool_free(vs_spool *spool);

#endif
