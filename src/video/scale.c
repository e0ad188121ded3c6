#include "video/scale.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct window {
    unsigned x, y, width, height;
} window;

/* The source samples that make one new sample: a triangle, as wide as the step if that is wider
 * than one, so that nothing is skipped. */
typedef struct taps {
    unsigned first, last;
    float centre, slope, gain;
} taps;

static float tap_weight(const taps *t, unsigned at)
{
    const float weight = 1 - fabsf((float)at - t->centre) * t->slope;
    return weight > 0 ? weight * t->gain : 0;
}

static taps taps_for(unsigned at, unsigned count, unsigned from_count)
{
    const double step = (double)from_count / count, reach = fmax(step, 1);
    const double centre = fmin(fmax((at + 0.5) * step - 0.5, 0), from_count - 1);
    taps t = {(unsigned)fmax(floor(centre - reach) + 1, 0),
              (unsigned)fmin(ceil(centre + reach) - 1, from_count - 1), (float)centre,
              (float)(1 / reach), 1};
    float sum = 0;
    for (unsigned i = t.first; i <= t.last; i++)
        sum += tap_weight(&t, i);
    t.gain = 1 / sum;
    return t;
}

/* One new row at the old width, as three planes of colour. */
static void blend_rows(float *planes, const vs_picture *from, taps t)
{
    memset(planes, 0, 3 * sizeof *planes * from->width);
    for (unsigned y = t.first; y <= t.last; y++) {
        const uint32_t *row = vs_picture_row(from, y);
        const float weight = tap_weight(&t, y);
        for (vs_colour colour = VS_BLUE; colour <= VS_RED; colour++)
            for (size_t x = 0; x < from->width; x++)
                planes[colour * from->width + x] +=
                    weight * (float)(int)vs_pixel_10(row[x], colour);
    }
}

static uint32_t blend_columns(const float *planes, const vs_picture *from, const taps *t)
{
    float sums[3] = {0};
    for (unsigned x = t->first; x <= t->last; x++) {
        const float weight = tap_weight(t, x);
        for (size_t colour = 0; colour < 3; colour++)
            sums[colour] += weight * planes[colour * from->width + x];
    }
    const unsigned unused = 10 - from->bits;
    uint32_t pixel = 0;
    for (vs_colour colour = VS_BLUE; colour <= VS_RED; colour++) {
        const unsigned value = (unsigned)(sums[colour] / (float)(1U << unused) + 0.5F) << unused;
        pixel |= vs_pixel_from_10(VS_MIN(value, 1023U >> unused << unused), colour);
    }
    return pixel;
}

static bool scale_rgb(vs_picture *to, const vs_picture *from, window w, vs_error *err)
{
    float *planes = calloc(3 * (size_t)from->width, sizeof *planes);
    taps *columns = calloc(w.width, sizeof *columns);
    const bool ok = planes && columns;
    for (unsigned x = 0; ok && x < w.width; x++)
        columns[x] = taps_for(x, w.width, from->width);
    for (unsigned y = 0; ok && y < w.height; y++) {
        blend_rows(planes, from, taps_for(y, w.height, from->height));
        uint32_t *row = vs_picture_row(to, w.y + y) + w.x;
        for (unsigned x = 0; x < w.width; x++)
            row[x] = blend_columns(planes, from, &columns[x]);
    }
    free(planes);
    free(columns);
    return ok || vs_fail_memory(err);
}

/* A camera's samples are picked, not blended, and keep their places in Bayer or Cb and Cr pairs. */
static unsigned pick(unsigned at, unsigned count, unsigned from_count)
{
    const unsigned nearest = (unsigned)((uint64_t)at * from_count / count);
    return VS_MIN((nearest & ~1U) | (at & 1), from_count - 1);
}

static void scale_samples(vs_picture *to, const vs_picture *from, window w)
{
    enum { YUV_BLACK = 0x8010 };
    for (size_t i = 0; from->format == VS_YUV422 && i < vs_picture_area(to); i++)
        to->pixels[i] = YUV_BLACK;
    for (unsigned y = 0; y < w.height; y++) {
        const uint32_t *source = vs_picture_row(from, pick(y, w.height, from->height));
        uint32_t *row = vs_picture_row(to, (w.y & ~1U) + y) + (w.x & ~1U);
        for (unsigned x = 0; x < w.width; x++)
            row[x] = source[pick(x, w.width, from->width)];
    }
}

bool vs_picture_fit(vs_picture *to, const vs_picture *from, unsigned width, unsigned height,
                    vs_error *err)
{
    if (!vs_picture_create(to, width, height, err))
        return false;
    to->format = from->format;
    to->bits = from->bits;
    const double factor = fmin((double)width / from->width, (double)height / from->height);
    window w = {.width = (unsigned)fmax(round(from->width * factor), 1),
                .height = (unsigned)fmax(round(from->height * factor), 1)};
    w.x = (width - w.width) / 2;
    w.y = (height - w.height) / 2;
    if (from->format == VS_RGB)
        return scale_rgb(to, from, w, err);
    scale_samples(to, from, w);
    return true;
}
