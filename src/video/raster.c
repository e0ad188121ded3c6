#include "video/raster.h"

#include <string.h>

void vs_raster_init(vs_raster *raster, const vs_mode *mode)
{
    *raster = (vs_raster){.mode = *mode, .cpu = vs_cpu_detect()};
}

/* The control word at the raster's place, and the x up to which it stays so. */
static uint16_t control_here(const vs_raster *raster, int *until)
{
    const vs_mode *mode = &raster->mode;
    const int x = raster->x, hsync_start = mode->hactive + mode->hfront;
    const int hsync_end = hsync_start + mode->hsync;
    *until = x < mode->hactive ? mode->hactive
             : x < hsync_start ? hsync_start
             : x < hsync_end   ? hsync_end
                               : vs_mode_htotal(mode);

    /* For VSYNC, a line begins with the HSYNC pulse before its pixels. */
    const int into_vsync = raster->y + (x >= hsync_start) - mode->vactive - mode->vfront;
    const bool de = x < mode->hactive && raster->y < mode->vactive;
    const bool hsync = x >= hsync_start && x < hsync_end;
    const bool vsync = into_vsync >= 0 && into_vsync < mode->vsync;
    return (uint16_t)((de ? VS_DE : 0) | (hsync == mode->hsync_positive ? VS_HSYNC : 0) |
                      (vsync == mode->vsync_positive ? VS_VSYNC : 0));
}

void vs_raster_fill(vs_raster *raster, const uint32_t *pixels, vs_bus_block block)
{
    const vs_mode *mode = &raster->mode;
    for (size_t at = 0; at < block.clocks;) {
        int until = 0;
        const uint16_t control = control_here(raster, &until);
        const size_t count = VS_MIN((size_t)(until - raster->x), block.clocks - at);
        if (pixels && control & VS_DE)
            memcpy(block.data + at, pixels + (size_t)raster->y * (size_t)mode->hactive + raster->x,
                   count * sizeof *pixels);
        else
            memset(block.data + at, 0, count * sizeof *pixels);
        vs_bus_fill(raster->cpu, block.control + at, control, count);

        at += count;
        raster->x += (int)count;
        if (raster->x == vs_mode_htotal(mode)) {
            raster->x = 0;
            raster->y = (raster->y + 1) % vs_mode_vtotal(mode);
        }
    }
}

uint64_t vs_raster_left(const vs_raster *raster)
{
    const int64_t done = (int64_t)raster->y * vs_mode_htotal(&raster->mode) + raster->x;
    return vs_mode_clocks(&raster->mode) - (uint64_t)done;
}
