#include "decode/eye.h"

#include "decode/bits.h"

#include <math.h>
#include <stdlib.h>

enum {
    EDGES_MEASURED = 1 << 18,
    LEAST_EDGES = 16,
    BITS_DRAWN = 1 << 15,
    SETTLING_EDGES = 8, /* after a silence, in which the line is not yet at its levels */
};

/* The recovered clock at one edge. */
typedef struct tick {
    double time_s, bit_s;
    uint32_t bits; /* until the next edge, or 0 if they do not count */
} tick;

typedef struct sample {
    double time_s, volts;
} sample;

typedef struct meter {
    vs_seen_eye *eye;
    const vs_line *line;
    tick *ticks;
    size_t count, at;
    uint32_t bit; /* the next one after ticks[at] */
    double due_s; /* before this, no sample ends a bit or passes the middle of one */

    double sum_v[2], counts[2],
        inner_v[2];                       /* of zeros and ones; the zeros' inner level is negated */
    double limit_v[2];                    /* of the lower and the upper band */
    double left_s[2];                     /* when the trace last left the lower and upper band */
    int band;                             /* the one that it was last in, or -1 */
    double edge_sum_s[2], edge_counts[2]; /* of falls and rises */
} meter;

static void follow_clock(meter *m, const vs_edges *edges, double bit_s)
{
    vs_cdr loop = vs_cdr_train(edges, bit_s);
    double squares = 0, earliest = 0, latest = 0;
    size_t settling = 0;
    m->count = edges->count - 1;
    for (size_t i = 0; i < m->count; i++) {
        tick *now = &m->ticks[i];
        *now = (tick){loop.last_s - loop.late_ui / loop.rate_bps, 1 / loop.rate_bps, 0};
        const uint64_t bits = vs_cdr_edge(&loop, edges->time_s[i + 1]);
        settling = bits >= VS_CDR_GAP_BITS ? SETTLING_EDGES : settling - (settling > 0);
        if (settling > 0)
            continue;
        now->bits = (uint32_t)bits;
        squares += loop.error_ui * loop.error_ui;
        earliest = VS_MIN(earliest, loop.error_ui);
        latest = VS_MAX(latest, loop.error_ui);
        m->eye->edges++;
    }
    m->eye->bit_s = 1 / loop.mean_bps;
    m->eye->jitter_rms_ui = sqrt(squares / fmax((double)m->eye->edges, 1));
    m->eye->jitter_pp_ui = latest - earliest;
}

static double volts_at(sample a, sample b, double time_s)
{
    return a.volts + (b.volts - a.volts) * (time_s - a.time_s) / (b.time_s - a.time_s);
}

static double time_at(sample a, sample b, double volts)
{
    return a.time_s + (b.time_s - a.time_s) * (volts - a.volts) / (b.volts - a.volts);
}

/* Takes the trace's height in the middle of each bit that lies between two samples. */
static void measure_middles(meter *m, sample a, sample b)
{
    while (m->at < m->count) {
        const tick *now = &m->ticks[m->at];
        if (m->bit >= now->bits) {
            m->due_s = m->at + 1 < m->count ? m->ticks[m->at + 1].time_s : b.time_s;
            if (m->due_s > b.time_s)
                return;
            m->at++;
            m->bit = 0;
            continue;
        }
        const double middle_s = now->time_s + (m->bit + 0.5) * now->bit_s;
        m->due_s = middle_s;
        if (middle_s > b.time_s)
            return;
        const double volts = volts_at(a, b, VS_MAX(middle_s, a.time_s));
        const int high = 2 * volts > m->line->low_v + m->line->high_v;
        m->sum_v[high] += volts;
        m->counts[high]++;
        m->inner_v[high] = VS_MIN(m->inner_v[high], (2 * high - 1) * volts);
        m->bit++;
        m->eye->bits++;
    }
}

/* 0 below 20% of the swing, 1 above 80%, and -1 between. */
static inline int band_of(const meter *m, double volts)
{
    return 2 * (volts > m->limit_v[1]) + (volts < m->limit_v[0]) - 1;
}

/* An edge runs from one band to the other. */
static void measure_edge(meter *m, sample a, sample b)
{
    const double *limit_v = m->limit_v;
    const int was = band_of(m, a.volts), is = band_of(m, b.volts);
    if (was == is || !(b.time_s > a.time_s))
        return;
    if (was >= 0) {
        m->left_s[was] = time_at(a, b, limit_v[was]);
        m->band = was;
    }
    if (is >= 0 && m->band == !is) {
        const double edge_s = time_at(a, b, limit_v[is]) - m->left_s[!is];
        const bool is_edge = edge_s < 4 * m->eye->bit_s;
        m->edge_sum_s[is] += is_edge ? edge_s : 0;
        m->edge_counts[is] += is_edge;
    }
}

/* Joins two samples with a line, in both of the picture's bits. */
static void draw(meter *m, sample a, sample b)
{
    enum { COLUMNS = VS_SEEN_EYE_WIDTH / 2 };
    vs_seen_eye *eye = m->eye;
    if (m->at >= m->count || m->ticks[m->at].bits == 0 || eye->bits > BITS_DRAWN)
        return;
    const tick *now = &m->ticks[m->at];
    const double column_s = now->bit_s / COLUMNS;
    const double first = ceil((a.time_s - now->time_s) / column_s);
    for (int i = 0; i < 4 * COLUMNS && fabs(first) < 1e9; i++) {
        const double time_s = now->time_s + (first + i) * column_s;
        if (time_s >= b.time_s)
            break;
        const double y = (eye->top_v - volts_at(a, b, time_s)) / (eye->top_v - eye->bottom_v);
        const int x = (((int)first + i + COLUMNS / 2) % COLUMNS + COLUMNS) % COLUMNS;
        if (y >= 0 && y < 1) {
            eye->hits[(int)(y * VS_SEEN_EYE_HEIGHT)][x]++;
            eye->hits[(int)(y * VS_SEEN_EYE_HEIGHT)][x + COLUMNS]++;
        }
    }
}

/* A block's volts, after the last sample of the block before. */
typedef struct trace {
    vs_rows rows;
    double before_s, volts[1 + VS_CAPTURE_ROWS];
} trace;

static inline sample sample_at(const trace *t, size_t at)
{
    return (sample){at ? vs_rows_time_s(&t->rows, at - 1) : t->before_s, t->volts[at]};
}

static bool read_trace(trace *t, vs_capture *capture, bool is_pair)
{
    if (!vs_capture_read(capture, &t->rows))
        return false;
    const float *const *volts = t->rows.volts;
    for (size_t i = 0; i < t->rows.count; i++)
        t->volts[1 + i] = (double)volts[0][i] - (is_pair ? volts[1][i] : 0);
    return true;
}

static void follow_bits(meter *m, const trace *t, bool draws)
{
    for (size_t at = 1; at <= t->rows.count; at++) {
        const sample now = sample_at(t, at);
        if (now.time_s < m->due_s && !draws)
            continue;
        const sample last = sample_at(t, at - 1);
        if (now.time_s > last.time_s && now.time_s >= m->due_s)
            measure_middles(m, last, now);
        if (now.time_s > last.time_s && draws)
            draw(m, last, now);
    }
}

/* The samples at which the band changes are listed first, since a branch could not foresee them. */
static void follow_edges(meter *m, const trace *t)
{
    uint16_t changes[VS_CAPTURE_ROWS];
    size_t count = 0;
    int was = band_of(m, t->volts[0]);
    for (size_t at = 1; at <= t->rows.count; at++) {
        const int is = band_of(m, t->volts[at]);
        changes[count] = (uint16_t)at;
        count += is != was;
        was = is;
    }
    for (size_t i = 0; i < count; i++)
        measure_edge(m, sample_at(t, changes[i] - 1U), sample_at(t, changes[i]));
}

/* The first pass finds the levels, which the second needs for the edges and the picture. It returns
 * how many blocks it read, and the second reads as many. */
static size_t pass(meter *m, const vs_decoding *decoding, size_t blocks)
{
    const size_t channels[] = {m->line->channel, m->line->complement};
    if (!vs_capture_start(decoding->capture, channels, m->line->is_pair ? 2 : 1, "measuring"))
        return 0;
    vs_capture_spare_rows(decoding->capture);
    const bool draws = blocks > 0 && decoding->job->result->wants_figures;
    const double low_v = m->eye->low_v, swing_v = m->eye->high_v - low_v;
    *m = (meter){m->eye,
                 m->line,
                 m->ticks,
                 m->count,
                 .due_s = -INFINITY,
                 .inner_v = {INFINITY, INFINITY},
                 .band = -1,
                 .limit_v = {low_v + 0.2 * swing_v, low_v + 0.8 * swing_v}};
    m->eye->bits = blocks == 0 || draws ? 0 : m->eye->bits;
    size_t read = 0;
    for (trace t = {.before_s = INFINITY}; (blocks ? read < blocks : m->at < m->count) &&
                                           read_trace(&t, decoding->capture, m->line->is_pair);
         read++) {
        if (blocks == 0 || draws)
            follow_bits(m, &t, draws);
        if (blocks > 0)
            follow_edges(m, &t);
        const sample last = sample_at(&t, t.rows.count);
        t.before_s = last.time_s;
        t.volts[0] = last.volts;
    }
    return read;
}

static bool measure(meter *m, const vs_decoding *decoding)
{
    vs_seen_eye *eye = m->eye;
    const size_t blocks = pass(m, decoding, 0);
    if (!vs_capture_ok(decoding->capture))
        return false;
    if (m->counts[0] == 0 || m->counts[1] == 0) {
        eye->bits = 0;
        return true;
    }
    eye->low_v = m->sum_v[0] / m->counts[0];
    eye->high_v = m->sum_v[1] / m->counts[1];
    eye->height_v = m->inner_v[1] + m->inner_v[0];
    eye->top_v = eye->high_v + 0.4 * (eye->high_v - eye->low_v);
    eye->bottom_v = eye->low_v - 0.4 * (eye->high_v - eye->low_v);
    pass(m, decoding, blocks);
    eye->fall_s = m->edge_sum_s[0] / fmax(m->edge_counts[0], 1);
    eye->rise_s = m->edge_sum_s[1] / fmax(m->edge_counts[1], 1);
    return vs_capture_ok(decoding->capture);
}

bool vs_seen_eye_measure(vs_seen_eye *eye, const vs_decoding *decoding, const vs_line *line,
                         double bit_s)
{
    vs_edges edges;
    meter m = {.eye = eye, .line = line};
    bool ok = vs_edges_gather(&edges, decoding, &(vs_bundle){.line = {*line}, .count = 1},
                              EDGES_MEASURED);
    if (ok && edges.count >= LEAST_EDGES) {
        m.ticks = malloc(edges.count * sizeof *m.ticks);
        if (m.ticks)
            follow_clock(&m, &edges, bit_s);
        ok = m.ticks ? measure(&m, decoding) : vs_fail_memory(decoding->job->err);
    }
    free(m.ticks);
    free(edges.time_s);
    return ok;
}
