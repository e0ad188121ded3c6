/* A camera's raw samples, between a file's wider words and the link's pins. */
#ifndef VS_VIDEO_RAW_H
#define VS_VIDEO_RAW_H

#include "video/picture.h"

/* How a file kept its samples: in the low bits of its words, or in the high ones, with zeros or the
 * top bits again below them. */
typedef struct vs_raw_layout {
    unsigned file_bits, shift;
    bool repeats;
    bool lossy; /* the words held more than the pins carry */
} vs_raw_layout;

/* Finds the layout of a grey picture, and leaves each sample in its low `bits`. */
vs_raw_layout vs_raw_narrow(vs_picture *picture, unsigned bits);

/* Lays the samples out that way again. */
void vs_raw_restore(vs_picture *picture, vs_raw_layout layout);

#endif
