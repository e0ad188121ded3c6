/* The bytes of an EDID, however the file spelled them. */
#ifndef VS_FORMATS_DISPLAY_EDID_H
#define VS_FORMATS_DISPLAY_EDID_H

#include "formats/display/reader.h"

enum { VS_EDID_BLOCK = 128, VS_EDID_EXTENSIONS_AT = 126, VS_EDID_MOST_BYTES = 256 * VS_EDID_BLOCK };

bool vs_edid_has_header(const uint8_t *bytes, size_t size);

/* 0 for a block whose checksum is right. */
uint8_t vs_edid_sum(const uint8_t block[VS_EDID_BLOCK]);

/* Adds every detailed timing. `line` is where a text has the EDID, or 0. */
bool vs_edid_read(vs_display_reader *reader, const uint8_t *bytes, size_t size, unsigned line);

#endif
