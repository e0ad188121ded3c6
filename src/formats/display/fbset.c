/* What fbset prints, and /etc/fb.modes. The clock is a period in picoseconds.
 *
 *     mode "1024x600-60"
 *         geometry 1024 600 1024 600 32
 *         timings 20408 144 48 11 3 96 10
 *         vsync high
 *     endmode */
#include "base/text.h"
#include "formats/display/paste.h"
#include "formats/display/reader.h"

#include <math.h>

enum { PERIOD_PS, LEFT, RIGHT, UPPER, LOWER, HSYNC, VSYNC, TIMINGS };

typedef struct mode_block {
    vs_display display;
    unsigned timings_line;
    int period_ps;
    bool scans_twice;
} mode_block;

static bool parse_after(const vs_paste *line, const char *keyword, size_t count, int *values)
{
    return vs_same(vs_paste_word(line, 0), keyword) && vs_paste_counts(line, 1, count, values);
}

static void take_line(mode_block *block, const vs_paste *line)
{
    vs_mode *mode = &block->display.mode;
    const char *keyword = vs_paste_word(line, 0), *value = vs_paste_word(line, 1);
    int figures[TIMINGS];
    if (parse_after(line, "geometry", 2, figures)) {
        mode->hactive = figures[0];
        mode->vactive = figures[1];
    } else if (parse_after(line, "timings", TIMINGS, figures)) {
        block->timings_line = line->line;
        block->period_ps = figures[PERIOD_PS];
        mode->hback = figures[LEFT];
        mode->hfront = figures[RIGHT];
        mode->vback = figures[UPPER];
        mode->vfront = figures[LOWER];
        mode->hsync = figures[HSYNC];
        mode->vsync = figures[VSYNC];
    } else if (vs_same(keyword, "hsync")) {
        mode->hsync_positive = vs_same(value, "high");
    } else if (vs_same(keyword, "vsync")) {
        mode->vsync_positive = vs_same(value, "high");
    } else if (vs_same(keyword, "laced")) {
        block->display.interlaced = vs_same(value, "true");
    } else if (vs_same(keyword, "double")) {
        block->scans_twice = vs_same(value, "true");
    }
}

/* The roundest clock that has this period: 65 MHz for 15384 ps, where 1 / period is 65.003 MHz.
 * The kernel rounds a period down, and others to the nearest. */
static double clock_hz_of(int period_ps)
{
    const double exact_hz = 1e12 / period_ps;
    static const double steps_hz[] = {1e6, 250e3, 100e3, 10e3};
    for (size_t i = 0; i < VS_COUNT(steps_hz); i++) {
        const double round_hz = round(exact_hz / steps_hz[i]) * steps_hz[i];
        if (round_hz > 0 && 1e12 / round_hz >= period_ps - 0.5 && 1e12 / round_hz < period_ps + 1)
            return round_hz;
    }
    return round(exact_hz);
}

static bool finish(vs_display_reader *reader, mode_block *block)
{
    if (!block->timings_line)
        return true;
    vs_display *display = &block->display;
    display->origin = vs_display_place(reader, block->timings_line);
    if (block->period_ps == 0)
        return vs_fail(reader->job->err,
                       "%s: the pixel clock is 0, as DRM drivers leave it for fbset; "
                       "give the output of modetest -c instead",
                       display->origin);
    if (display->mode.hactive == 0)
        return vs_fail(reader->job->err, "%s: these timings have no geometry line",
                       display->origin);
    display->mode.clock_hz = clock_hz_of(block->period_ps);
    if (block->scans_twice)
        vs_display_double_lines(&display->mode);
    return vs_display_add(reader, display);
}

static bool match(const char *text, size_t size)
{
    (void)size;
    int figures[TIMINGS];
    for (vs_paste line = {.rest = text}; vs_paste_next(&line);)
        if (parse_after(&line, "timings", TIMINGS, figures))
            return true;
    return false;
}

static bool read_modes(vs_display_reader *reader, const char *text, size_t size)
{
    (void)size;
    mode_block current = {0};
    for (vs_paste line = {.rest = text}; vs_paste_next(&line);) {
        const bool begins = vs_same(vs_paste_word(&line, 0), "mode");
        if (begins || vs_paste_has(&line, "endmode")) {
            if (!finish(reader, &current))
                return false;
            current = (mode_block){0};
        }
        if (begins)
            current.display.label = vs_arena_copy(reader->job->arena, vs_paste_word(&line, 1));
        take_line(&current, &line);
    }
    return finish(reader, &current);
}

const vs_display_format vs_fbset_format = {"fbset output", true, match, read_modes};
