/* Fitting a picture into another size. */
#ifndef VS_VIDEO_SCALE_H
#define VS_VIDEO_SCALE_H

#include "video/picture.h"

/* `from` as large as fits without changing its shape, in the middle of a black `to`. */
bool vs_picture_fit(vs_picture *to, const vs_picture *from, unsigned width, unsigned height,
                    vs_error *err);

#endif
