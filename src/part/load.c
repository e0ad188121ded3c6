/* Finding parts: built in by name, or users' own by path. */
#include "part/part.h"

#include "base/embedded.h"
#include "base/input.h"
#include "base/limits.h"
#include "base/text.h"

#include <string.h>
#include <sys/stat.h>

/* The part's name if the file is one, as "vt1637" from "parts/vt1637.yaml". */
static bool builtin_name(const vs_embedded *file, vs_words *name)
{
    const char *base = vs_after(file->path, "parts/");
    return base && vs_copy(name->text, sizeof name->text, base) && vs_cut(name->text, ".yaml");
}

static const vs_part *load_file(vs_job *job, const char *path)
{
    vs_input *input = vs_input_open(job, path);
    if (!input)
        return NULL;
    vs_input_as_text(input);
    const uint8_t *text = NULL;
    size_t size = 0;
    const vs_part *part = vs_input_rest(input, VS_LIMIT_TEXT_BYTES, &text, &size)
                              ? vs_part_parse(job, vs_input_name(input), (const char *)text, size)
                              : NULL;
    vs_input_close(input);
    return part;
}

static bool is_path(const char *name)
{
    struct stat status;
    return strchr(name, '/') || vs_ends_with(name, ".yaml") || vs_ends_with(name, ".yml") ||
           (stat(name, &status) == 0 && !S_ISDIR(status.st_mode));
}

const vs_part *vs_part_load(vs_job *job, const char *name)
{
    vs_nearest near = {.typed = name};
    for (const vs_embedded *file = vs_embedded_files; file->path; file++) {
        vs_words known;
        if (!builtin_name(file, &known))
            continue;
        if (vs_same(name, known.text))
            return vs_part_parse(job, file->path, file->text, file->size);
        vs_nearest_offer(&near, known.text);
    }
    if (is_path(name))
        return load_file(job, name);
    vs_error_unknown(job->err, "part", &near);
    return NULL;
}

bool vs_part_load_all(vs_job *job, const vs_part ***parts, size_t *count)
{
    size_t files = 0;
    while (vs_embedded_files[files].path)
        files++;
    *parts = VS_NEW(job->arena, const vs_part *, files);
    *count = 0;
    if (!*parts)
        return vs_fail_memory(job->err);
    for (const vs_embedded *file = vs_embedded_files; file->path; file++) {
        vs_words name;
        if (!builtin_name(file, &name))
            continue;
        const vs_part *part = vs_part_parse(job, file->path, file->text, file->size);
        if (!part)
            return false;
        (*parts)[(*count)++] = part;
    }
    return true;
}
