#include "base/input_layer.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { READ_BYTES = 128 << 10 };

void vs_input_fail(vs_input *input, const char *cause)
{
    if (!input->failed)
        vs_error_set(&input->failure, "%s: %s", input->name, cause);
    input->failed = true;
}

static bool make_room(vs_input *input, vs_layer *layer)
{
    /* Until a byte is used up nothing is dropped, so that vs_input_keep can still save it all. */
    if (input->offset && layer->start) {
        memmove(layer->bytes, layer->bytes + layer->start, layer->end - layer->start);
        layer->end -= layer->start;
        layer->start = 0;
    }
    if (layer->capacity - layer->end >= READ_BYTES / 2)
        return true;
    const size_t capacity = VS_MAX(2 * layer->capacity, (size_t)READ_BYTES);
    uint8_t *bytes = realloc(layer->bytes, capacity + 1);
    if (!bytes) {
        vs_input_fail(input, "out of memory");
        return false;
    }
    layer->bytes = bytes;
    layer->capacity = capacity;
    return true;
}

size_t vs_layer_peek(vs_input *input, vs_layer *layer, size_t want, const uint8_t **bytes)
{
    while (layer->end - layer->start < want && !layer->ended && !input->failed &&
           make_room(input, layer)) {
        const size_t made =
            layer->fill(input, layer, layer->bytes + layer->end, layer->capacity - layer->end);
        layer->end += made;
        layer->bytes[layer->end] = '\0';
        layer->ended = made == 0;
    }
    *bytes = layer->bytes ? layer->bytes + layer->start : (const uint8_t *)"";
    return layer->end - layer->start;
}

static bool spool(vs_input *input, const uint8_t *bytes, size_t size)
{
    while (size) {
        const ssize_t written = pwrite(input->spool, bytes, size, (off_t)input->spooled);
        if (written <= 0) {
            vs_input_fail(input, "no room for a temporary copy; set TMPDIR, or give a file");
            return false;
        }
        bytes += written;
        size -= (size_t)written;
        input->spooled += (size_t)written;
    }
    return true;
}

bool vs_input_start_spool(vs_input *input)
{
    const char *folder = getenv("TMPDIR");
    char path[4096];
    snprintf(path, sizeof path, "%s/vserdes-XXXXXX", folder && *folder ? folder : "/tmp");
    input->spool = mkstemp(path);
    if (input->spool < 0) {
        vs_input_fail(input, "cannot make a temporary copy; set TMPDIR, or give a file");
        return false;
    }
    unlink(path);
    fcntl(input->spool, F_SETFD, FD_CLOEXEC);
    return spool(input, input->layers[0].bytes, input->layers[0].end);
}

static size_t read_file(vs_input *input, uint8_t *to, size_t room)
{
    const bool replay = input->position < input->spooled;
    for (;;) {
        const ssize_t got = replay ? pread(input->spool, to, room, (off_t)input->position)
                                   : read(input->file, to, room);
        if (got >= 0)
            return replay || input->spool < 0 || spool(input, to, (size_t)got) ? (size_t)got : 0;
        const int cause = errno;
        if (cause != EINTR || !vs_job_progress(input->job, "reading", -1)) {
            vs_input_fail(input, cause == EINTR ? "interrupted" : strerror(cause));
            return 0;
        }
    }
}

size_t vs_fill_from_file(vs_input *input, vs_layer *layer, uint8_t *to, size_t room)
{
    (void)layer;
    size_t got = 0;
    if (input->file >= 0) {
        got = read_file(input, to, room);
    } else if (input->position < input->size) {
        got = (size_t)VS_MIN(room, input->size - input->position);
        memcpy(to, input->memory + input->position, got);
    }
    input->position += got;
    return got;
}

size_t vs_fill_from_gzip(vs_input *input, vs_layer *layer, uint8_t *to, size_t room)
{
    z_stream *gzip = &input->gzip;
    vs_layer *below = layer - 1;
    gzip->next_out = to;
    gzip->avail_out = (uInt)VS_MIN(room, (size_t)READ_BYTES);
    while (gzip->next_out == to) {
        const uint8_t *bytes;
        const size_t size = vs_layer_peek(input, below, 1, &bytes);
        /* Members may follow each other. Anything else after one is padding. */
        if (input->gzip_member_ended && (size == 0 || bytes[0] != 0x1F))
            break;
        if (input->gzip_member_ended)
            inflateReset(gzip);
        gzip->next_in = (Bytef *)bytes;
        gzip->avail_in = (uInt)VS_MIN(size, (size_t)READ_BYTES);
        const int status = inflate(gzip, Z_NO_FLUSH);
        below->start += (size_t)(gzip->next_in - bytes);
        input->gzip_member_ended = status == Z_STREAM_END;
        if (status != Z_OK && status != Z_STREAM_END) {
            input->was_cut = size == 0 && !input->failed;
            if (!input->was_cut || !input->allows_cut)
                vs_input_fail(input,
                              size ? "the gzip data is damaged" : "the gzip data is cut short");
            break;
        }
    }
    return (size_t)(gzip->next_out - to);
}

static size_t put_utf8(uint8_t *to, uint32_t code)
{
    static const uint8_t lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    to[0] = (uint8_t)(lead[more] | code >> (6 * more));
    for (unsigned i = 1; i <= more; i++)
        to[i] = (uint8_t)(0x80 | (code >> (6 * (more - i)) & 0x3F));
    return more + 1;
}

static uint32_t utf16_unit(const vs_input *input, const uint8_t *bytes)
{
    return (uint32_t)bytes[!input->big_endian] << 8 | bytes[input->big_endian];
}

size_t vs_fill_from_utf16(vs_input *input, vs_layer *layer, uint8_t *to, size_t room)
{
    enum { MARK = 0xFEFF, HIGH = 0xD800, LOW = 0xDC00, HALF_MASK = 0xFC00 };
    vs_layer *below = layer - 1;
    const uint8_t *bytes;
    size_t made = 0;
    for (size_t size; made + 4 <= room && (size = vs_layer_peek(input, below, 4, &bytes)) >= 2;) {
        uint32_t code = utf16_unit(input, bytes);
        below->start += 2;
        if ((code & HALF_MASK) == HIGH && size >= 4 &&
            (utf16_unit(input, bytes + 2) & HALF_MASK) == LOW) {
            code = 0x10000 + ((code - HIGH) << 10) + (utf16_unit(input, bytes + 2) - LOW);
            below->start += 2;
        }
        if (code != MARK)
            made += put_utf8(to + made, code);
    }
    return made;
}
