/* The card's hidden words, which a good link leaves blank and one fault brings out. */
#ifndef VS_VIDEO_CARD_WORDS_H
#define VS_VIDEO_CARD_WORDS_H

#include "video/card_layout.h"

void vs_card_draw_words(vs_picture *picture, const vs_card_layout *layout);

#endif
