#include "analysis/decode/spool.h"

#include "base/limits.h"

enum {
    RUNS_MOST = 1 << 18,
    PLENTY_BYTES = 6 << 20, /* with this much, one whole frame decides */
};

static size_t run_count(const vs_spool *spool)
{
    return spool->runs.size / sizeof(vs_run);
}

static vs_run *run_at(const vs_spool *spool, size_t index)
{
    return (vs_run *)(void *)spool->runs.bytes + index;
}

static void count_lines(vs_spool *spool, const vs_run *run)
{
    vs_meter *meter = &spool->meter;
    if (spool->runs.size == 0) {
        vs_meter_init(meter);
        vs_meter_run(meter, run->control & (uint16_t)~VS_DE, 1);
    }
    const int64_t frame_began = meter->frame_began;
    vs_meter_run(meter, run->control, run->clocks);
    if (meter->frame_began != frame_began && spool->frame_count < VS_SPOOL_FRAMES)
        spool->frame_count++;
    if (spool->frame_count > 0)
        spool->frames[spool->frame_count - 1] =
            (struct vs_spooled_frame){(unsigned)meter->lines, meter->from_top};
}

bool vs_spool_add(vs_spool *spool, const vs_run *run)
{
    count_lines(spool, run);
    vs_run *last = spool->runs.size ? run_at(spool, run_count(spool) - 1) : NULL;
    if (last && last->control == run->control) {
        last->clocks += run->clocks;
        last->last_s = run->last_s;
    } else {
        vs_buffer_add(&spool->runs, run, sizeof *run);
    }
    if (run->control & VS_DE)
        vs_buffer_add(&spool->pixels, run->pixels, run->clocks * sizeof *run->pixels);
    return !spool->runs.failed && !spool->pixels.failed;
}

bool vs_spool_has_enough(const vs_spool *spool)
{
    const vs_meter *meter = &spool->meter;
    const bool has_whole = meter->vactive.count > 0 && meter->vactive.max > 1;
    const bool line_never_ends =
        (meter->control & VS_DE) && meter->hactive.count == 0 && spool->pixels.size > PLENTY_BYTES;
    return spool->frame_count == VS_SPOOL_FRAMES || run_count(spool) >= RUNS_MOST ||
           (has_whole && spool->pixels.size > PLENTY_BYTES) || line_never_ends ||
           meter->lines > VS_LIMIT_PICTURE_SIDE ||
           spool->pixels.size / sizeof(uint32_t) > VS_LIMIT_PICTURE_PIXELS;
}

vs_video_size vs_spool_size(const vs_spool *spool)
{
    const int64_t width = spool->meter.hactive.usual;
    if (width <= 0 || width > VS_LIMIT_PICTURE_SIDE)
        return (vs_video_size){0};
    vs_video_size size = {.width = (unsigned)width};
    const unsigned whole_lines = (unsigned)vs_meter_read(&spool->meter, 1).mode.vactive;

    /* The height is what two frames agree on, or else that of the tallest. */
    unsigned agreed = 0;
    for (size_t a = 0; a < spool->frame_count; a++) {
        const unsigned lines = spool->frames[a].lines;
        size.height = VS_MAX(size.height, lines);
        for (size_t b = 0; b < a; b++)
            if (spool->frames[b].lines == lines && lines > 1)
                agreed = VS_MAX(agreed, lines);
    }
    size.height = agreed ? agreed : size.height;
    size.height_is_known = agreed || size.height == whole_lines;
    for (size_t i = 0; i + 1 < spool->frame_count; i++)
        size.height_is_known |= spool->frames[i].from_top && spool->frames[i].lines == size.height;
    size.height = VS_MIN(
        size.height, VS_MIN((unsigned)VS_LIMIT_PICTURE_SIDE, VS_LIMIT_PICTURE_PIXELS / size.width));
    return size;
}

/* The first run worth having. A short first frame starts at its first line, so that the idle time
 * before it is not taken for its vertical blanking. */
static size_t first_run(const vs_spool *spool, vs_video_size size)
{
    size_t after_junk = 0;
    size_t junk_pulses = 0;
    size_t width = 0;
    size_t pulse_run = 0;
    for (size_t i = 0; size.width > 0 && i < run_count(spool); i++) {
        if (run_at(spool, i)->control & VS_DE) {
            pulse_run = width ? pulse_run : i;
            width += run_at(spool, i)->clocks;
        } else if (width == size.width) {
            const size_t lines = spool->frames[0].lines;
            return lines > junk_pulses && lines - junk_pulses < size.height ? pulse_run
                                                                            : after_junk;
        } else if (width > 0) {
            after_junk = i;
            junk_pulses++;
            width = 0;
        }
    }
    return 0;
}

void vs_spool_replay(const vs_spool *spool, vs_video_size size,
                     void (*take)(void *user, const vs_run *run), void *user)
{
    const size_t first = first_run(spool, size);
    const uint32_t *pixels = (const uint32_t *)(const void *)spool->pixels.bytes;
    for (size_t i = 0; i < run_count(spool); i++) {
        vs_run run = *run_at(spool, i);
        run.pixels = pixels;
        if (run.control & VS_DE)
            pixels += run.clocks;
        if (i == first) { /* so that a line at the very start has a rising edge */
            vs_run idle = {NULL, 1, run.control & (uint16_t)~VS_DE, run.first_s, run.first_s};
            take(user, &idle);
        }
        if (i >= first)
            take(user, &run);
    }
}

void vs_spool_free(vs_spool *spool)
{
    vs_buffer_free(&spool->runs);
    vs_buffer_free(&spool->pixels);
}
