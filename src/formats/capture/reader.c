#include "formats/capture/reader.h"

#include "base/limits.h"
#include "base/quantity.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool vs_reader_declare(vs_reader *reader, vs_signal signal)
{
    vs_job *job = reader->job;
    const vs_channel channel = {vs_reader_signal_count(reader), signal.kind == VS_ANALOG, false};
    const size_t added = signal.is_alias ? 0 : signal.width;
    if (channel.signal >= VS_LIMIT_SIGNALS ||
        vs_reader_channel_count(reader) + added > VS_LIMIT_SIGNALS)
        return vs_fail(job->err, "%s: more than %s signals or bits; save only the link's signals",
                       reader->name, vs_grouped(VS_LIMIT_SIGNALS).text);

    signal.name = vs_arena_copy(job->arena, signal.name);
    if (!signal.is_alias)
        signal.channel = vs_reader_channel_count(reader);
    vs_buffer_add(&reader->signals, &signal, sizeof signal);
    for (size_t i = 0; i < added; i++)
        vs_buffer_add(&reader->channels, &channel, sizeof channel);
    return (!reader->signals.failed && !reader->channels.failed) || vs_fail_memory(job->err);
}

bool vs_reader_declare_one(vs_reader *reader, const char *name, vs_signal_kind kind)
{
    return vs_reader_declare(reader,
                             (vs_signal){.name = name, .kind = kind, .width = kind != VS_WORDS});
}

static const char *scan_index(const char *text, long *index)
{
    char *end;
    *index = strtol(text, &end, 10);
    return end != text && *index > -(1L << 30) && *index < 1L << 30 ? end : NULL;
}

bool vs_cut_range(char *name, long *msb, long *lsb)
{
    char *open = strrchr(name, '[');
    long left, right;
    const char *at = open && open != name ? scan_index(open + 1, &left) : NULL;
    if (!at || (at[0] != ':' && strncmp(at, "..", 2) != 0))
        return false;
    at = scan_index(at + (at[0] == ':' ? 1 : 2), &right);
    if (!at || strcmp(at, "]") != 0)
        return false;
    *open = '\0';
    *msb = left;
    *lsb = right;
    return true;
}

void vs_reader_set_period(vs_reader *reader, double period_s)
{
    reader->has_time = period_s > 0;
    reader->sample_period_s = reader->unit_s = period_s > 0 ? period_s : 1;
}

bool vs_reader_seek(vs_reader *reader, uint64_t offset)
{
    if (!vs_input_rewind(reader->input))
        return false;
    const uint8_t *bytes;
    for (size_t size; offset > 0 && (size = vs_input_peek(reader->input, 1, &bytes)) > 0;) {
        size = (size_t)VS_MIN((uint64_t)size, offset);
        vs_input_skip(reader->input, size);
        offset -= size;
    }
    return true;
}

int vs_reader_scratch_file(vs_reader *reader)
{
    const char *folder = getenv("TMPDIR");
    if (!folder || !*folder)
        folder = "/tmp";
    char path[4096];
    snprintf(path, sizeof path, "%s/vserdes-XXXXXX", folder);
    const int descriptor = mkstemp(path);
    if (descriptor < 0) {
        vs_error_set(reader->job->err, "%s: cannot make a temporary file in %s: %s; set TMPDIR",
                     reader->name, folder, strerror(errno));
        return -1;
    }
    unlink(path);
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    return descriptor;
}

static bool copy_input(vs_reader *reader, int descriptor)
{
    const uint8_t *bytes;
    for (size_t size; (size = vs_input_peek(reader->input, 1, &bytes)) > 0;) {
        const ssize_t written = write(descriptor, bytes, size);
        if (written < 0 && errno != EINTR)
            return vs_fail(reader->job->err, "%s: cannot copy it to a temporary file: %s",
                           reader->name, strerror(errno));
        vs_input_skip(reader->input, (size_t)VS_MAX(written, 0));
    }
    return vs_input_ok(reader->input);
}

int vs_reader_spool(vs_reader *reader)
{
    const int descriptor = vs_reader_scratch_file(reader);
    if (descriptor < 0)
        return -1;
    if (!copy_input(reader, descriptor)) {
        close(descriptor);
        return -1;
    }
    lseek(descriptor, 0, SEEK_SET);
    return descriptor;
}
