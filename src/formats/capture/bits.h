/* What the readers of our own two formats share: a link's wires, with one sample for each bit. */
#ifndef VS_FORMATS_CAPTURE_BITS_H
#define VS_FORMATS_CAPTURE_BITS_H

#include "formats/capture/reader.h"
#include "formats/wire/layout.h"

enum { VS_READER_BITS = 56 };

bool vs_reader_declare_wires(vs_reader *reader, const vs_wire_list *wires, double bit_rate_bps);

/* Adds the rows for up to VS_READER_BITS bits, for which the reader must have room. `bits` has a
 * word for each chosen channel, the earliest bit lowest. */
void vs_reader_add_bits(vs_reader *reader, const uint64_t *bits, unsigned count);

/* Adds a stretch in which no wire has a level. */
void vs_reader_add_unknown(vs_reader *reader, uint64_t count, bool undriven);

#endif
