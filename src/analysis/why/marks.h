/* Finds what look like the card's corner marks in a picture. */
#ifndef VS_ANALYSIS_WHY_MARKS_H
#define VS_ANALYSIS_WHY_MARKS_H

#include "video/picture.h"

typedef struct vs_point {
    double x, y; /* 0,0 is the picture's corner, so the first pixel's centre is 0.5,0.5 */
} vs_point;

typedef struct vs_mark {
    vs_point centre;
    double size;    /* across, in pixels */
    unsigned votes; /* lines on which it was found */
} vs_mark;

enum { VS_MARKS_KEPT = 10 };

/* Looks in a weighted sum of the colours, for marks of about 12 to 50 pixels, light on dark or dark
 * on light. `weights` is indexed by vs_colour and adds up to 256. Gives the likeliest first. */
bool vs_marks_find(const vs_picture *picture, const unsigned weights[3],
                   vs_mark marks[VS_MARKS_KEPT], size_t *count, vs_error *err);

#endif
