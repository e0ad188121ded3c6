#include "decode/levels.h"

#include "decode/names.h"

#include <math.h>
#include <stdlib.h>

enum {
    CHANNELS = VS_CAPTURE_CHOSEN,
    CORRELATION_STRIDE = 5, /* no divisor of a word, so that every slot is visited */
};

/* Two channels are a pair below this correlation. Noise and skew keep it from reaching -1. */
static const double MIRRORED = -0.7;

/* Gaussian noise cut at its middle has halves 2.65 of their own deviations apart; a sine has 4.1.
 */
static const double TWO_LEVELS = 3.2;

/* The samples below and above a channel's middle. */
typedef struct halves {
    double count[2], sum[2], squares[2];
} halves;

typedef struct gathered {
    halves
        busy[CHANNELS]; /* of the blocks in which the channel swung about as far as it ever did */
    double count, sum[CHANNELS], products[CHANNELS][CHANNELS];
} gathered;

static double mean_v(const halves *h, int side)
{
    return h->count[side] > 0 ? h->sum[side] / h->count[side] : h->sum[0] / fmax(h->count[0], 1);
}

static double swing_v(const halves *h)
{
    return mean_v(h, 1) - mean_v(h, 0);
}

static bool has_two_levels(const halves *h)
{
    double scatter = 0;
    for (int side = 0; side < 2; side++)
        scatter += h->squares[side] - h->sum[side] * mean_v(h, side);
    return swing_v(h) > TWO_LEVELS * sqrt(fmax(scatter, 0) / fmax(h->count[0] + h->count[1], 1));
}

static halves cut(const float *volts, size_t count, double middle_v)
{
    /* Each sample is added to both halves, to one of them as 0, so that the sums stay at hand. */
    static const double shares[2][2] = {{1, 0}, {0, 1}};
    halves h = {0};
    for (size_t i = 0; i < count; i++) {
        const double v = volts[i], *share = shares[v > middle_v];
        for (int side = 0; side < 2; side++) {
            h.count[side] += share[side];
            h.sum[side] += share[side] * v;
            h.squares[side] += share[side] * v * v;
        }
    }
    return h;
}

/* A data lane may rest through a whole vertical blanking, so blocks of mere noise must not count.
 */
static void gather_levels(halves *busy, const float *volts, size_t count)
{
    float least = volts[0];
    float most = volts[0];
    for (size_t i = 1; i < count; i++) {
        least = VS_MIN(least, volts[i]);
        most = VS_MAX(most, volts[i]);
    }
    halves block = cut(volts, count, ((double)least + most) / 2);
    if (fmin(block.count[0], block.count[1]) < 3) { /* a spike, not a level */
        const double mean = (block.sum[0] + block.sum[1]) / (double)count;
        block = cut(volts, count, least == most ? most : mean);
        if (fmin(block.count[0], block.count[1]) < 3 && busy->count[1] > 0)
            return;
    }
    if (swing_v(&block) > 2 * swing_v(busy))
        *busy = (halves){0};
    if (swing_v(&block) < swing_v(busy) / 2)
        return;
    for (int side = 0; side < 2; side++) {
        busy->count[side] += block.count[side];
        busy->sum[side] += block.sum[side];
        busy->squares[side] += block.squares[side];
    }
}

static void gather(gathered *all, const vs_rows *rows, size_t channels)
{
    for (size_t a = 0; a < channels; a++) {
        if (!rows->volts[a])
            continue;
        gather_levels(&all->busy[a], rows->volts[a], rows->count);
        for (size_t i = 0; i < rows->count; i += CORRELATION_STRIDE)
            all->sum[a] += rows->volts[a][i];
        for (size_t b = 0; b <= a; b++)
            for (size_t i = 0; rows->volts[b] && i < rows->count; i += CORRELATION_STRIDE)
                all->products[a][b] += (double)rows->volts[a][i] * rows->volts[b][i];
    }
    all->count += ceil((double)rows->count / CORRELATION_STRIDE);
}

static double covariance(const gathered *all, size_t a, size_t b)
{
    return all->products[VS_MAX(a, b)][VS_MIN(a, b)] - all->sum[a] * all->sum[b] / all->count;
}

static double correlation(const gathered *all, size_t a, size_t b)
{
    const double scale = covariance(all, a, a) * covariance(all, b, b);
    return scale > 0 ? covariance(all, a, b) / sqrt(scale) : 0;
}

/* A channel that holds only noise is sliced as the widest one is, so that it reads as a level. */
static void set_levels(vs_survey *survey, const gathered *all, bool is_resting[CHANNELS])
{
    const halves *widest = &all->busy[0];
    for (size_t k = 1; k < survey->count; k++)
        if (swing_v(&all->busy[k]) > swing_v(widest))
            widest = &all->busy[k];
    for (size_t k = 0; k < survey->count; k++) {
        const halves *own = &all->busy[k];
        is_resting[k] = !has_two_levels(own) && swing_v(own) < swing_v(widest) / 2;
        vs_line *line = &survey->lines[k];
        line->low_v = mean_v(is_resting[k] ? widest : own, 0);
        line->high_v = mean_v(is_resting[k] ? widest : own, 1);
        const double rest_v = (mean_v(own, 0) + mean_v(own, 1)) / 2;
        const double middle_v = (line->low_v + line->high_v) / 2;
        if (is_resting[k] && fabs(rest_v - middle_v) < swing_v(widest) / 4) {
            line->low_v = rest_v;
            line->high_v = rest_v + swing_v(widest);
        }
    }
}

/* The channel after `p` that mirrors it best, or 0. The mate by name goes first. */
static size_t find_complement(const vs_survey *survey, const gathered *all, size_t p,
                              const bool is_resting[CHANNELS], const bool is_taken[CHANNELS])
{
    size_t best = 0;
    double least = MIRRORED;
    for (size_t n = p + 1; n < survey->count; n++) {
        if (is_taken[n] || !survey->lines[n].is_analog)
            continue;
        const bool are_mates = vs_names_are_mates(survey->lines[p].name, survey->lines[n].name);
        const double mirror = correlation(all, p, n);
        if (are_mates && (mirror < MIRRORED / 2 || (is_resting[p] && is_resting[n])))
            return n;
        if (mirror < least && !(survey->activity[p].role && survey->activity[n].role)) {
            least = mirror;
            best = n;
        }
    }
    return best;
}

/* P is the half that --signal or the names say, and else the one that the capture lists first. */
static bool goes_first(const vs_survey *survey, size_t later, size_t earlier)
{
    const vs_line *a = &survey->lines[later];
    const vs_line *b = &survey->lines[earlier];
    if (survey->activity[later].role || survey->activity[earlier].role)
        return survey->activity[later].role;
    return a->channel < b->channel && !vs_names_are_mates(b->name, a->name);
}

static void join_pairs(vs_survey *survey, const gathered *all, const bool is_resting[CHANNELS])
{
    bool is_taken[CHANNELS] = {false};
    size_t kept = 0;
    for (size_t k = 0; k < survey->count; k++) {
        if (is_taken[k])
            continue;
        const size_t other =
            survey->lines[k].is_analog ? find_complement(survey, all, k, is_resting, is_taken) : 0;
        const bool other_is_p = other && goes_first(survey, other, k);
        vs_line line = survey->lines[other_is_p ? other : k];
        if (other) {
            const vs_line n = survey->lines[other_is_p ? k : other];
            is_taken[other] = true;
            line.is_pair = true;
            line.complement = n.channel;
            line.low_v -= n.high_v;
            line.high_v -= n.low_v;
        }
        survey->activity[kept] = survey->activity[other_is_p ? other : k];
        survey->lines[kept++] = line;
    }
    survey->count = kept;
}

bool vs_levels_find(vs_survey *survey, vs_job *job, vs_capture *capture, uint64_t samples)
{
    size_t channels[CHANNELS];
    bool has_analog = false;
    for (size_t k = 0; k < survey->count; k++) {
        channels[k] = survey->lines[k].channel;
        has_analog |= survey->lines[k].is_analog;
    }
    if (!has_analog)
        return true;
    if (!vs_capture_start(capture, channels, survey->count, "finding levels"))
        return false;
    vs_capture_spare_rows(capture);
    gathered *all = calloc(1, sizeof *all);
    if (!all)
        return vs_fail_memory(job->err);
    vs_rows rows;
    for (uint64_t read = 0; read < samples && vs_capture_read(capture, &rows); read += rows.count)
        if (rows.count > 0)
            gather(all, &rows, survey->count);
    bool is_resting[CHANNELS];
    set_levels(survey, all, is_resting);
    join_pairs(survey, all, is_resting);
    free(all);
    return vs_capture_ok(capture);
}
