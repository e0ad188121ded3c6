#include "formats/display/reader.h"

#include "base/limits.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_TIMINGS = 1024 };

const char *vs_display_place(const vs_display_reader *reader, unsigned line)
{
    return line ? vs_arena_printf(reader->job->arena, "%s:%u", reader->file, line) : reader->file;
}

void vs_display_set_connector(vs_display_reader *reader, const char *name)
{
    if (name && !(reader->connector && vs_same(name, reader->connector)))
        reader->connector = vs_arena_copy(reader->job->arena, name);
}

static bool same_mode(const vs_mode *a, const vs_mode *b)
{
    return a->clock_hz == b->clock_hz && a->hactive == b->hactive && a->hfront == b->hfront &&
           a->hsync == b->hsync && a->hback == b->hback && a->vactive == b->vactive &&
           a->vfront == b->vfront && a->vsync == b->vsync && a->vback == b->vback &&
           a->hsync_positive == b->hsync_positive && a->vsync_positive == b->vsync_positive;
}

static bool same_panel(const vs_display *a, const vs_display *b)
{
    return a->panel_name && b->panel_name ? vs_same(a->panel_name, b->panel_name)
                                          : a->panel_name == b->panel_name;
}

/* Whatever else is wrong with a timing is left for the rules to explain. */
static bool check_sizes(const vs_display *display, vs_error *err)
{
    const vs_mode *mode = &display->mode;
    const int sizes[] = {mode->hactive, mode->hfront, mode->hsync, mode->hback,
                         mode->vactive, mode->vfront, mode->vsync, mode->vback};
    for (size_t i = 0; i < VS_COUNT(sizes); i++)
        if (abs(sizes[i]) > VS_LIMIT_RASTER_SIDE)
            return vs_fail(err, "%s: the timing has a figure past the limit of %d", display->origin,
                           VS_LIMIT_RASTER_SIDE);
    if (mode->hactive <= 0 || mode->vactive <= 0 || vs_mode_htotal(mode) <= 0 ||
        vs_mode_vtotal(mode) <= 0)
        return vs_fail(err, "%s: the timing is %dx%d in a total of %dx%d, which holds no picture",
                       display->origin, mode->hactive, mode->vactive, vs_mode_htotal(mode),
                       vs_mode_vtotal(mode));
    if (!(mode->clock_hz >= 1 && mode->clock_hz <= 1e15))
        return vs_fail(err, "%s: the timing has no usable pixel clock (%g Hz)", display->origin,
                       mode->clock_hz);
    return true;
}

bool vs_display_add(vs_display_reader *reader, const vs_display *display)
{
    vs_job *job = reader->job;
    vs_display *earlier = (vs_display *)reader->displays.bytes;
    const size_t count = reader->displays.size / sizeof *earlier;
    if (!check_sizes(display, job->err))
        return false;
    if (count == MOST_TIMINGS)
        return vs_fail(job->err, "%s: more than %d timings; keep the ones in question",
                       display->origin, MOST_TIMINGS);

    vs_display added = *display;
    const vs_mode *mode = &added.mode;
    if (reader->connector) {
        added.panel_name = reader->connector;
        added.is_lvds = vs_after(reader->connector, "LVDS");
    }
    if (!added.name)
        added.name = vs_arena_printf(job->arena, "%dx%d%s@%.0f", mode->hactive, mode->vactive,
                                     added.interlaced ? "i" : "", round(vs_mode_refresh_hz(mode)));
    bool is_taken = false;
    for (size_t i = 0; i < count; i++) {
        if (!display->name && same_panel(&earlier[i], &added) &&
            same_mode(&earlier[i].mode, mode)) {
            earlier[i].native |= added.native;
            return true;
        }
        is_taken |= vs_same(earlier[i].name, added.name);
    }
    if (is_taken)
        added.name = vs_arena_printf(job->arena, "%s#%zu", added.name, count + 1);
    vs_buffer_add(&reader->displays, &added, sizeof added);
    return !reader->displays.failed || vs_fail_memory(job->err);
}

void vs_display_set_edges(vs_mode *mode, const int edges[8])
{
    mode->hactive = edges[0];
    mode->hfront = edges[1] - edges[0];
    mode->hsync = edges[2] - edges[1];
    mode->hback = edges[3] - edges[2];
    mode->vactive = edges[4];
    mode->vfront = edges[5] - edges[4];
    mode->vsync = edges[6] - edges[5];
    mode->vback = edges[7] - edges[6];
}

void vs_display_double_lines(vs_mode *mode)
{
    mode->vactive *= 2;
    mode->vfront *= 2;
    mode->vsync *= 2;
    mode->vback *= 2;
}

const char *vs_bus_format_mapping(const char *name)
{
    static const struct {
        const char *format, *mapping;
    } formats[] = {
        {"RGB666_1X7X3_SPWG", "jeida-18"},     {"RGB888_1X7X4_SPWG", "vesa-24"},
        {"RGB888_1X7X4_JEIDA", "jeida-24"},    {"RGB101010_1X7X5_SPWG", "vesa-30"},
        {"RGB101010_1X7X5_JEIDA", "jeida-30"},
    };
    for (size_t i = 0; i < VS_COUNT(formats); i++)
        if (vs_ends_with(name, formats[i].format))
            return formats[i].mapping;
    return NULL;
}
