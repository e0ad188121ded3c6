/* Whether the screen is dim, as some faults leave it. A camera sets its own exposure, so the
 * colours alone cannot tell. */
#ifndef VS_WHY_PHOTO_BRIGHTNESS_H
#define VS_WHY_PHOTO_BRIGHTNESS_H

#include "why/photo/patches.h"

enum { VS_PERHAPS_DIM = 0, VS_SURELY_DIM = 2 };

typedef struct vs_brightness {
    double dimness;     /* a score */
    double black_share; /* of white, or 0 if nothing black is shown */
} vs_brightness;

vs_brightness vs_brightness_of(const vs_patches *patches, const vs_shown *shown,
                               const vs_camera *camera);

/* Of a camera that has to lift black further than any room does, for so bright a picture. */
double vs_washed_out_cost(const vs_camera *camera, const vs_showing *showing);

#endif
