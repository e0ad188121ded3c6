/* The video source: drives data, DE, HSYNC and VSYNC clock by clock.
 *
 * A frame starts at its first active pixel and ends with its vertical blanking. VSYNC changes on
 * HSYNC's leading edge, as VESA's timings have it. Data is 0 in blanking. */
#ifndef VS_VIDEO_RASTER_H
#define VS_VIDEO_RASTER_H

#include "video/bus.h"
#include "video/mode.h"

typedef struct vs_raster {
    vs_mode mode;
    vs_cpu cpu;
    int x, y;
} vs_raster;

void vs_raster_init(vs_raster *raster, const vs_mode *mode);

/* Fills the block from `pixels`, a picture of the mode's size or NULL for black. It goes on into
 * the next frame if the block is longer than the rest of this one. */
void vs_raster_fill(vs_raster *raster, const uint32_t *pixels, vs_bus_block block);

/* Clocks until the next frame starts: a whole frame's when one is about to. */
uint64_t vs_raster_left(const vs_raster *raster);

#endif
