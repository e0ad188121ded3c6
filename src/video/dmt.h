/* VESA's list of monitor timings. */
#ifndef VS_VIDEO_DMT_H
#define VS_VIDEO_DMT_H

#include "video/mode.h"

/* The timing of this size and rate, after passing over `skip` of them. False if there is none. */
bool vs_dmt_find(int width, int height, double refresh_hz, unsigned skip, vs_mode *mode);

#endif
