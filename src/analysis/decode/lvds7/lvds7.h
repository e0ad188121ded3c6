/* Decoding 7:1 LVDS. A bounded stretch of the capture shows the layout (scouting.h), and one pass
 * then takes all of it through the receiver (receive.h). */
#ifndef VS_ANALYSIS_DECODE_LVDS7_LVDS7_H
#define VS_ANALYSIS_DECODE_LVDS7_LVDS7_H

#include "analysis/decode/decoding.h"

/* A link on which DE can be found. */
vs_decoder vs_decode_lvds7;

/* Anything else that is 7:1: a clock alone, a lane or two, too few samples, or an unknown layout.
 * The evidence is weaker, so ask the other codes first. */
vs_decoder vs_decode_lvds7_remnant;

#endif
