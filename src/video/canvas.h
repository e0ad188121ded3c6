/* Drawing on an 8-bit RGB picture. Colours are 0xRRGGBB, and whatever falls outside the picture is
 * left out. */
#ifndef VS_VIDEO_CANVAS_H
#define VS_VIDEO_CANVAS_H

#include "video/picture.h"

typedef struct vs_rect {
    int x, y, width, height;
} vs_rect;

/* The rectangle with `margin` taken off each side. */
static inline vs_rect vs_rect_inset(vs_rect rect, int margin)
{
    return (vs_rect){rect.x + margin, rect.y + margin, rect.width - 2 * margin,
                     rect.height - 2 * margin};
}

/* `from` at 0, and `to` at 1. */
uint32_t vs_colour_mix(uint32_t from, uint32_t to, double fraction);

void vs_canvas_fill(vs_picture *picture, vs_rect rect, uint32_t colour);

/* A border that lies inside the rectangle. */
void vs_canvas_frame(vs_picture *picture, vs_rect rect, int thickness, uint32_t colour);

/* A smooth line with round ends. Whole coordinates are the centres of pixels, and a line of no
 * length is a disc. */
void vs_canvas_line(vs_picture *picture, double x0, double y0, double x1, double y1, double width,
                    uint32_t colour);

typedef enum vs_align { VS_ALIGN_LEFT, VS_ALIGN_CENTRE, VS_ALIGN_RIGHT } vs_align;

typedef struct vs_pen {
    int size; /* a capital's height in pixels. 7 is the least that reads well */
    uint32_t colour;
    vs_align align;
    bool bold;
    bool crisp;  /* every pixel gets the colour or is left alone */
    bool upward; /* turned to read from the bottom up, for the name of a y axis */
} vs_pen;

/* One line of ASCII. `x` is its left end, centre or right end, and `y` the middle of its capitals.
 * Upward text turns about that point. */
void vs_canvas_text(vs_picture *picture, int x, int y, vs_pen pen, const char *text);

int vs_text_width(int size, const char *text);

/* The largest size, up to `size`, at which the text is no wider than `width`. */
int vs_text_fit(int size, int width, const char *text);

#endif
