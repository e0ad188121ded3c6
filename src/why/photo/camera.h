/* A panel, the room and a camera together, as a few numbers fitted to one photo. */
#ifndef VS_WHY_PHOTO_CAMERA_H
#define VS_WHY_PHOTO_CAMERA_H

#include <stdbool.h>
#include <stddef.h>

/* A patch of the screen as the photo has it. Levels run from 0 to 1, indexed by vs_colour. */
typedef struct vs_swatch {
    double x, y;     /* from -1 to 1 across the picture */
    double surround; /* the log of the brightness around it, less the mean of that */
    double seen[3];
    double weight[3];
} vs_swatch;

/* What the panel shows there, if a suspect is right. */
typedef struct vs_shown {
    float mean[3]; /* of the pixels' levels */
    float rms[3];  /* which is their mean as light */
} vs_shown;

enum { VS_CAMERA_TERMS = 113 };

typedef struct vs_camera {
    double terms[VS_CAMERA_TERMS];
    double scatter; /* the typical error that is left */
    double cost;    /* minus twice the log of how likely the photo and such a camera are */
    double oddness; /* the part of that which is for the camera, without the room's light */
} vs_camera;

vs_camera vs_camera_usual(void);

/* The logarithm of its strongest colour's gain over its weakest's. */
double vs_camera_cast(const vs_camera *camera);

/* Starts from `camera`, and gives up early on a fit that cannot get near `cost_to_beat`. */
vs_camera vs_camera_fit(vs_camera camera, const vs_swatch *swatches, const vs_shown *shown,
                        size_t count, double cost_to_beat);

/* The camera at one place, for quick use on many colours. */
typedef struct vs_optics {
    double gamma[3], gain[3], flare, glare, glare_unit, shoulder;
} vs_optics;

vs_optics vs_camera_at(const vs_camera *camera, const vs_swatch *swatch);
void vs_camera_predict(const vs_camera *camera, const vs_optics *optics, const vs_shown *shown,
                       double seen[3]);

/* The green that it makes there of the panel's black, and of its white, which is never 0. */
typedef struct vs_span {
    double black, white;
} vs_span;

vs_span vs_camera_span(const vs_camera *camera, const vs_optics *optics);

/* True if the swatch is under a reflection, or so far from the fit that something must hide it. */
bool vs_camera_sets_aside(const vs_camera *camera, const vs_swatch *swatch, const vs_shown *shown);

/* What a fall in the swatches' squared errors is worth, for each time that they fall by e. */
double vs_camera_cost_scale(const vs_swatch *swatches, size_t count);

#endif
