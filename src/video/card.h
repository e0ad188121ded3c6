/* The test card. */
#ifndef VS_VIDEO_CARD_H
#define VS_VIDEO_CARD_H

#include "video/picture.h"

/* Makes `picture` the card at this size. */
bool vs_card_draw(vs_picture *picture, unsigned width, unsigned height, vs_error *err);

#endif
