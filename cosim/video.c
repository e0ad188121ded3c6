/* The picture source, and the checkers of a parallel bus and of the wires. */
#include "instance.h"

#include <vserdes/video.h>

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void add_option(vserdes_request *request, const char *name, const char *value)
{
    vserdes_error err;
    if (!vserdes_request_option(request, name, value, &err))
        give_up("%s", err.message);
}

static bool is_flag(const vserdes_request *request, const char *word, size_t length)
{
    const vserdes_option *option;
    for (size_t i = 0; (option = vserdes_option_at(vserdes_request_verb(request), i)); i++)
        if (strlen(option->name) == length && strncmp(option->name, word, length) == 0)
            return !option->value;
    return false;
}

/* Where the option at `text` ends. A value such as "40 MHz" goes on up to the next option. */
static char *end_of_option(const vserdes_request *request, char *text)
{
    char *end = text + strcspn(text, " ");
    for (char *word; *(word = end + strspn(end, " ")); end = word + strcspn(word, " ")) {
        const size_t length = strcspn(word, "= ");
        if (word[length] == '=' || is_flag(request, word, length))
            break;
    }
    return end;
}

/* `options` is as "diff=wrong.png set=dither=off", and is cut up. */
static void add_options(vserdes_request *request, char *options)
{
    for (char *name, *rest = options; *(name = rest + strspn(rest, " "));) {
        rest = end_of_option(request, name);
        if (*rest)
            *rest++ = '\0';
        if (*name == '-' || name[strcspn(name, "= ")] == ' ')
            give_up("OPTIONS: write '%s' as NAME=VALUE, with no dashes in front", name);
        char *value = strchr(name, '=');
        if (value)
            *value++ = '\0';
        add_option(request, name, value);
    }
}

static vserdes_request *make_request(const char *verb, const char *part, const char *mode,
                                     int frames, const char *options)
{
    vserdes_error err = {"out of memory"};
    vserdes_request *request = vserdes_request_new(verb, &err);
    char *words = strdup(options), count[16];
    if (!request || !words)
        give_up("%s", err.message);
    add_option(request, "part", part);
    if (*mode)
        add_option(request, "mode", mode);
    snprintf(count, sizeof count, "%d", frames);
    if (frames != 0)
        add_option(request, "frames", count);
    add_options(request, words);
    free(words);
    return request;
}

static _Atomic int checkers_running, checkers_failed;

/* Verilator exits with status 0 at a second $finish, and a harness may forget final(). */
__attribute__((destructor)) static void require_verdicts(void)
{
    if (checkers_running > 0)
        give_up("the simulation ended before its final blocks ran, so nothing was checked");
}

/* How many checkers failed, if this was the last. */
static int count_verdict(bool passed)
{
    checkers_failed += !passed;
    return --checkers_running == 0 ? checkers_failed : 0;
}

/* `path` is NULL or that of our temporary file, which means nothing to the user. */
static bool show_result(vserdes_result *result, const vserdes_error *err, const char *name,
                        const char *path)
{
    if (!result)
        give_up("%s: %s", name, err->message);
    const char *text = vserdes_result_text(result);
    printf("%s: ", name);
    for (const char *found; path && (found = strstr(text, path)); text = found + strlen(path))
        printf("%.*sthe wires", (int)(found - text), text);
    fputs(text, stdout);
    fflush(stdout);
    const bool passed = vserdes_result_passed(result);
    vserdes_result_free(result);
    return passed;
}

/* The source */

typedef struct source {
    pixel_clock out;
    vserdes_source *model;
    bool finishes;
} source;

static _Atomic int sources_running; /* of those that finish the simulation */

int vserdes_dpi_source_new(const char *part, const char *picture, const char *mode, int frames,
                           const char *options, int lead_lines, int finishes)
{
    int handle = 0;
    source *self = instance_new(sizeof *self, &handle);
    vserdes_error err;
    vserdes_request *request = make_request("send", part, mode, frames, options);
    if (vserdes_request_input(request, picture, &err))
        self->model = vserdes_source_new(request, (unsigned)lead_lines, &err);
    vserdes_request_free(request);
    if (!self->model)
        give_up("%s", err.message);
    self->finishes = finishes;
    sources_running += self->finishes;
    return handle;
}

int vserdes_dpi_source_period_ps(int handle)
{
    const source *self = instance_of(handle);
    return (int)fmin(round(1e12 / vserdes_source_clock_hz(self->model)), INT_MAX);
}

int vserdes_dpi_source_next(int handle)
{
    source *self = instance_of(handle);
    vserdes_error err;
    size_t clocks = 1;
    if (!vserdes_source_read(self->model, &self->out.data, &self->out.control, &clocks, &err))
        give_up("%s", err.message);
    return clocks > 0;
}

int vserdes_dpi_source_end(int handle)
{
    const source *self = instance_of(handle);
    return self->finishes && --sources_running == 0;
}

/* The checker of a parallel bus */

static vserdes_checker *open_checker(const vserdes_request *request)
{
    vserdes_error err;
    vserdes_checker *model = vserdes_checker_new(request, &err);
    if (!model)
        give_up("%s", err.message);
    return model;
}

int vserdes_dpi_checker_new(const char *part, const char *picture, const char *mode, int frames,
                            const char *options)
{
    int handle = 0;
    vserdes_checker **model = instance_new(sizeof(vserdes_checker *), &handle);
    vserdes_request *request = make_request("decode", part, mode, frames, options);
    add_option(request, "expect", picture);
    *model = open_checker(request);
    vserdes_request_free(request);
    checkers_running++;
    return handle;
}

void vserdes_dpi_check(int checker, int data, int control, double time_ns)
{
    vserdes_checker **model = instance_of(checker);
    if (*model)
        vserdes_checker_write(*model, &(uint32_t){(uint32_t)data}, &(uint16_t){(uint16_t)control},
                              1, time_ns * 1e-9, 0);
}

int vserdes_dpi_checker_finish(int checker, const char *name, double time_ns, double unknown_ns)
{
    /* A last clock without lock shows how long the simulation went on, if the bus's own stopped. */
    vserdes_dpi_check(checker, 0, 0, time_ns);
    vserdes_checker **place = instance_of(checker), *model = *place;
    *place = NULL;
    if (unknown_ns >= 0) {
        vserdes_checker_free(model);
        printf("%s: FAIL  x or z in the video, first at %.3f ns\n", name, unknown_ns);
        fflush(stdout);
        return count_verdict(false);
    }
    vserdes_error err;
    return count_verdict(show_result(vserdes_checker_finish(model, &err), &err, name, NULL));
}

/* The checker of the wires. To name a fault, `decode` tries many readings of the same stretch, so
 * the wires are kept for it as a VCD in a temporary file. */

enum { LINKS_MAX = 2, DATA_LANES_MAX = 5 };

typedef struct probe {
    vserdes_request *request;
    FILE *changes; /* NULL once it has finished */
    size_t wires;
    char levels[LINKS_MAX * (1 + DATA_LANES_MAX)];
    long long written_ps;
} probe;

static char code_of(size_t wire)
{
    return (char)('a' + wire);
}

static void declare_wires(FILE *vcd, unsigned links, unsigned lanes)
{
    fputs("$timescale 1 ps $end\n$scope module wires $end\n", vcd);
    for (unsigned link = 0; link < links; link++) {
        const char *suffix = link ? "_b" : "";
        fprintf(vcd, "$var wire 1 %c clk%s $end\n", code_of(link), suffix);
        for (unsigned lane = 0; lane < lanes; lane++)
            fprintf(vcd, "$var wire 1 %c d%u%s $end\n", code_of(links + link * lanes + lane), lane,
                    suffix);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", vcd);
}

int vserdes_dpi_probe_new(const char *part, const char *picture, const char *mode, int frames,
                          const char *options, int links, int lanes)
{
    if (links < 1 || links > LINKS_MAX || lanes < 1 || lanes > DATA_LANES_MAX)
        give_up("LINKS must be 1 or 2, and LANES from 1 to %d", DATA_LANES_MAX);
    int handle = 0;
    probe *self = instance_new(sizeof *self, &handle);
    self->request = make_request("decode", part, mode, frames, options);
    add_option(self->request, "expect", picture);
    /* A mistyped name should not have to wait for the end of the simulation. */
    vserdes_checker_free(open_checker(self->request));

    self->changes = tmpfile();
    if (!self->changes)
        give_up("cannot make a temporary file: %s", strerror(errno));
    self->wires = (size_t)links * ((size_t)lanes + 1);
    self->written_ps = -1;
    declare_wires(self->changes, (unsigned)links, (unsigned)lanes);
    checkers_running++;
    return handle;
}

static void write_time(probe *self, double time_ns)
{
    const long long time_ps = llround(time_ns * 1e3);
    if (time_ps > self->written_ps) {
        self->written_ps = time_ps;
        fprintf(self->changes, "#%lld\n", time_ps);
    }
}

void vserdes_dpi_probe(int handle, const char *levels, double time_ns)
{
    probe *self = instance_of(handle);
    if (!self->changes || strlen(levels) != self->wires)
        return;
    write_time(self, time_ns);
    for (size_t wire = 0; wire < self->wires; wire++) {
        const char level = levels[self->wires - 1 - wire];
        if (level != self->levels[wire])
            fprintf(self->changes, "%c%c\n", level, code_of(wire));
        self->levels[wire] = level;
    }
}

int vserdes_dpi_probe_finish(int handle, const char *name, double time_ns)
{
    probe *self = instance_of(handle);
    write_time(self, time_ns);
    if (fflush(self->changes) != 0 || ferror(self->changes))
        give_up("%s: cannot write a temporary file: %s", name, strerror(errno));

    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(self->changes));
    vserdes_error err;
    vserdes_result *result =
        vserdes_request_input(self->request, path, &err) ? vserdes_run(self->request, &err) : NULL;
    fclose(self->changes);
    self->changes = NULL;
    vserdes_request_free(self->request);
    return count_verdict(show_result(result, &err, name, path));
}
