#include "base/input_layer.h"

#include "base/limits.h"
#include "base/output.h"
#include "base/quantity.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static vs_input *new_input(vs_job *job, const char *name)
{
    vs_input *input = calloc(1, sizeof *input);
    if (!input) {
        vs_error_memory(job->err);
        return NULL;
    }
    input->job = job;
    input->name = vs_arena_copy(job->arena, name);
    input->file = input->spool = -1;
    input->top = input->layers;
    input->top->fill = vs_fill_from_file;
    return input;
}

/* Looks at the first bytes, which also shows whether the file can be read at all. */
static vs_input *start(vs_input *input)
{
    const uint8_t *bytes;
    if (vs_input_peek(input, 3, &bytes) >= 3 && !memcmp(bytes, "\x1F\x8B\x08", 3)) {
        input->is_gzip = inflateInit2(&input->gzip, 16 + MAX_WBITS) == Z_OK;
        if (input->is_gzip)
            (++input->top)->fill = vs_fill_from_gzip;
        else
            vs_input_fail(input, "out of memory");
    }
    if (vs_input_ok(input))
        return input;
    vs_input_close(input);
    return NULL;
}

vs_input *vs_input_open(vs_job *job, const char *path)
{
    const bool is_stdin = !strcmp(path, "-");
    vs_input *input = new_input(job, is_stdin ? "standard input" : path);
    if (!input)
        return NULL;
    input->file =
        is_stdin ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (input->file < 0 || fstat(input->file, &status) != 0) {
        vs_input_fail(input, strerror(errno));
        return start(input);
    }
    input->origin = S_ISREG(status.st_mode) ? lseek(input->file, 0, SEEK_CUR) : -1;
    input->size = input->origin >= 0 ? (uint64_t)VS_MAX(status.st_size - input->origin, 0) : 0;
    if (vs_files_protect(job, input->file, input->name))
        return start(input);
    vs_input_close(input);
    return NULL;
}

vs_input *vs_input_from_memory(vs_job *job, const char *name, const void *bytes, size_t size)
{
    vs_input *input = new_input(job, name);
    if (!input)
        return NULL;
    input->memory = bytes;
    input->size = size;
    return start(input);
}

void vs_input_close(vs_input *input)
{
    if (!input)
        return;
    if (input->file >= 0)
        close(input->file);
    if (input->spool >= 0)
        close(input->spool);
    if (input->is_gzip)
        inflateEnd(&input->gzip);
    for (size_t i = 0; i < VS_COUNT(input->layers); i++)
        free(input->layers[i].bytes);
    free(input);
}

const char *vs_input_name(const vs_input *input)
{
    return input->name;
}

size_t vs_input_peek(vs_input *input, size_t want, const uint8_t **bytes)
{
    return vs_layer_peek(input, input->top, want, bytes);
}

void vs_input_skip(vs_input *input, size_t count)
{
    count = VS_MIN(count, input->top->end - input->top->start);
    input->top->start += count;
    input->offset += count;
}

size_t vs_input_read(vs_input *input, void *to, size_t count)
{
    size_t done = 0;
    const uint8_t *bytes;
    for (size_t size; done < count && (size = vs_input_peek(input, 1, &bytes)) > 0; done += size) {
        size = VS_MIN(size, count - done);
        memcpy((uint8_t *)to + done, bytes, size);
        vs_input_skip(input, size);
    }
    return done;
}

void vs_input_as_text(vs_input *input)
{
    if (input->is_text)
        return;
    input->is_text = true;
    const uint8_t *b;
    const size_t size = vs_input_peek(input, 4, &b);
    if (size >= 3 && !memcmp(b, "\xEF\xBB\xBF", 3)) {
        input->mark_bytes = 3;
        input->top->start += 3;
    } else if (size >= 4) {
        const bool little = !memcmp(b, "\xFF\xFE", 2) || (b[0] && !b[1] && b[2] && !b[3]);
        input->big_endian = !memcmp(b, "\xFE\xFF", 2) || (!b[0] && b[1] && !b[2] && b[3]);
        if (little || input->big_endian)
            (++input->top)->fill = vs_fill_from_utf16;
    }
}

char *vs_input_line(vs_input *input)
{
    const uint8_t *bytes;
    size_t length = 0, size = 0;
    /* One byte past the line's end is wanted too, to tell CRLF from CR. */
    do {
        size = vs_input_peek(input, length + 2, &bytes);
        while (length < size && bytes[length] != '\n' && bytes[length] != '\r')
            length++;
    } while (length + 2 > size && length <= VS_LIMIT_LINE_BYTES && !input->top->ended &&
             !input->failed);
    if (length > VS_LIMIT_LINE_BYTES) {
        char cause[80];
        snprintf(cause, sizeof cause, "line %lu is longer than the limit of %d bytes",
                 input->line_number + 1, VS_LIMIT_LINE_BYTES);
        vs_input_fail(input, cause);
    }
    if (size == 0 || input->failed)
        return NULL;
    char *line = (char *)input->top->bytes + input->top->start;
    const bool crlf = line[length] == '\r' && line[length + 1] == '\n';
    line[length] = '\0';
    vs_input_skip(input, length + 1 + crlf);
    input->line_number++;
    return line;
}

unsigned long vs_input_line_number(const vs_input *input)
{
    return input->line_number;
}

bool vs_input_rest(vs_input *input, size_t limit, const uint8_t **bytes, size_t *size)
{
    *size = vs_input_peek(input, limit + 1, bytes);
    if (*size > limit)
        return vs_fail(input->job->err, "%s: larger than the limit of %s bytes for such a file",
                       input->name, vs_grouped(limit).text);
    return vs_input_ok(input);
}

bool vs_input_keep(vs_input *input)
{
    if (input->origin < 0 && input->spool < 0)
        vs_input_start_spool(input);
    return vs_input_ok(input);
}

bool vs_input_rewind(vs_input *input)
{
    if (input->file >= 0 && input->spool < 0 &&
        (input->origin < 0 || lseek(input->file, input->origin, SEEK_SET) < 0))
        vs_input_fail(input, "cannot be read twice");
    for (vs_layer *layer = input->layers; layer <= input->top; layer++) {
        layer->start = layer->end = 0;
        layer->ended = false;
    }
    if (input->is_gzip)
        inflateReset(&input->gzip);
    input->gzip_member_ended = false;
    input->position = input->offset = input->line_number = 0;
    const uint8_t *mark;
    if (vs_input_peek(input, input->mark_bytes, &mark) >= input->mark_bytes)
        input->top->start += input->mark_bytes;
    return vs_input_ok(input);
}

bool vs_input_ok(const vs_input *input)
{
    if (input->failed)
        *input->job->err = input->failure;
    return !input->failed;
}

void vs_input_allow_cut(vs_input *input)
{
    input->allows_cut = true;
    if (input->was_cut)
        input->failed = false;
}

bool vs_input_was_cut(const vs_input *input)
{
    return input->was_cut;
}

uint64_t vs_input_offset(const vs_input *input)
{
    return input->offset;
}

double vs_input_fraction(const vs_input *input)
{
    const vs_layer *file = input->layers;
    const double used = (double)(input->position - (file->end - file->start));
    return input->size ? VS_MIN(used / (double)input->size, 1.0) : -1;
}
