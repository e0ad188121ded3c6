/* The inside of an input: a stack of buffers, each filled from the one below. The file is at the
 * bottom, and gzip and UTF-16 may lie on it. */
#ifndef VS_BASE_INPUT_LAYER_H
#define VS_BASE_INPUT_LAYER_H

#include "base/input.h"

#include <sys/types.h>
#include <zlib.h>

typedef struct vs_layer {
    /* Makes up to `room` more bytes, and returns 0 only at the end. */
    size_t (*fill)(vs_input *input, struct vs_layer *layer, uint8_t *to, size_t room);
    uint8_t *bytes;
    size_t start, end, capacity;
    bool ended;
} vs_layer;

struct vs_input {
    vs_job *job;
    const char *name;
    vs_layer layers[3], *top;
    uint64_t offset;
    unsigned long line_number;
    bool is_text, failed;
    size_t mark_bytes; /* of a UTF-8 byte-order mark */
    vs_error failure;

    int file, spool;       /* descriptors, or -1 */
    const uint8_t *memory; /* in place of a file */
    off_t origin;          /* where a seekable file began, or -1 */
    uint64_t size;         /* of a seekable file, or of the memory */
    uint64_t position, spooled;

    z_stream gzip;
    bool is_gzip, gzip_member_ended, big_endian;
    bool was_cut, allows_cut;
};

void vs_input_fail(vs_input *input, const char *cause);

/* As vs_input_peek, on one layer. */
size_t vs_layer_peek(vs_input *input, vs_layer *layer, size_t want, const uint8_t **bytes);

size_t vs_fill_from_file(vs_input *input, vs_layer *layer, uint8_t *to, size_t room);
size_t vs_fill_from_gzip(vs_input *input, vs_layer *layer, uint8_t *to, size_t room);
size_t vs_fill_from_utf16(vs_input *input, vs_layer *layer, uint8_t *to, size_t room);

/* Starts copying a pipe to a temporary file, from the bytes that it has given so far. */
bool vs_input_start_spool(vs_input *input);

#endif
