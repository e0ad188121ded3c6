#include "why/photo/brightness.h"

#include <math.h>

/* Only a picture with a sixteenth of its range has a black that is more than half of its white. */
static const double black_most = 0.5, black_beyond_leeway = 0.04, faint_gain = 1.0 / 32;

static vs_span span_in_the_middle(const vs_camera *camera)
{
    vs_optics optics = vs_camera_at(camera, &(vs_swatch){0});
    optics.glare = 0;
    return vs_camera_span(camera, &optics);
}

/* Three signs, each as a score: the screen's white is darker than the room, the camera left it
 * dark, and the camera brightened its black along with it. */
vs_brightness vs_brightness_of(const vs_patches *patches, const vs_shown *shown,
                               const vs_camera *camera)
{
    const vs_span span = span_in_the_middle(camera);
    double darkest = 1, darkest_shown = 1;
    for (size_t i = 0; i < patches->count; i++) {
        darkest = fmin(darkest, patches->swatches[i].seen[VS_GREEN]);
        darkest_shown = fmin(darkest_shown, shown[i].rms[VS_GREEN]);
    }
    const double black_share = darkest_shown < 0.1 ? fmax(darkest, span.black) / span.white : 0;
    const double room = patches->room > 0 ? log(patches->room / span.white) / 0.12 : 0;
    const double dark = (0.72 - span.white) / 0.06;
    const double grey = black_share > 0 ? log(black_share / 0.15) / 0.2 : 0;
    return (vs_brightness){
        VS_CLAMP(room, -0.5, 3) + VS_CLAMP(dark, -2, 4) + VS_CLAMP(grey, -2, 2.5), black_share};
}

double vs_washed_out_cost(const vs_camera *camera, const vs_showing *showing)
{
    const vs_span span = span_in_the_middle(camera);
    const double beyond = fmax(span.black / span.white - black_most, 0) / black_beyond_leeway;
    return showing->gain > faint_gain ? 0 : beyond * beyond;
}
