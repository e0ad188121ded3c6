#include "decode/seven/sampler.h"

#include <math.h>

enum {
    NOW_BIT = 2 * VS_SLOTS, /* where the word of the period under way starts, in `bits` */
    PERIODS_TO_TRUST = 4,
    EDGES_TO_TRUST = 64,
    PERIODS_TO_COAST = 64, /* without a clock; a longer silence yields no more words */
};

/* Wide enough to follow 3% of spread spectrum at 100 kHz, and still average out a coarse sampling
 * grid. */
static const double PHASE_GAIN = 0.4;
static const double PERIOD_GAIN = 0.07;
static const double PERIOD_RANGE = 0.12;

/* In periods from where a rise is due. Past the first the loop starts again from that rise; one
 * that is earlier than the second is a glitch; by the third it is missing. */
static const double TRACKED = 0.115;
static const double GLITCH = 0.25;
static const double MISSING = 0.5;

/* A line's phase is the mean of its edges, and later of about the last thousand. */
static const double LEAST_LEARNING_GAIN = 1.0 / 1024;
static const double STRAY_UI = 0.45; /* from the bit grid: the middle tenth of a bit */
static const double WRAP_UI = 0.8;   /* past half a bit, so that a phase near it does not flap */

/* Ones from the boundary that is nearest to `at_ui` upwards. */
static uint64_t from_boundary(double at_ui)
{
    const int boundary = (int)(at_ui + (NOW_BIT + 0.5));
    return UINT64_MAX << VS_MAX(boundary, 0);
}

static double position_ui(const vs_word_sampler *s, double time_s)
{
    return (time_s - s->rise_s) * s->bits_per_s;
}

static void set_period(vs_word_sampler *s, double period_s)
{
    s->period_s =
        VS_CLAMP(period_s, s->nominal_s * (1 - PERIOD_RANGE), s->nominal_s * (1 + PERIOD_RANGE));
    s->bits_per_s = VS_SLOTS / s->period_s;
}

static void learn(vs_word_sampler *s, unsigned line, double at_ui, bool rose)
{
    vs_edge_phases *phases = &s->phases[line];
    const int boundary = (int)(at_ui - s->delay_ui[line] + (NOW_BIT + 0.5));
    const double off_ui = at_ui - s->delay_ui[line] - (boundary - NOW_BIT);
    phases->in_slot[boundary % VS_SLOTS]++;
    phases->scatter += phases->edges++ ? off_ui * off_ui : 0;
    phases->strays += phases->edges > EDGES_TO_TRUST && fabs(off_ui) > STRAY_UI;
    s->delay_ui[line] += off_ui * VS_MAX(1 / (double)phases->edges, LEAST_LEARNING_GAIN);
    if (fabs(s->delay_ui[line]) > WRAP_UI)
        s->delay_ui[line] -= copysign(1, s->delay_ui[line]);
    if (!rose)
        return;
    double late_ui = at_ui - phases->rise_ui;
    late_ui -= VS_SLOTS * (double)((int)(late_ui / VS_SLOTS + 8.5) - 8);
    phases->rise_scatter += phases->rises++ ? late_ui * late_ui : 0;
    phases->rise_ui += late_ui * VS_MAX(1 / (double)phases->rises, LEAST_LEARNING_GAIN);
    if (fabs(phases->rise_ui) > VS_SLOTS / 2.0)
        phases->rise_ui -= copysign(VS_SLOTS, phases->rise_ui);
}

static inline void take_edges(vs_word_sampler *s, const vs_row *before, const vs_row *row,
                              double at_ui)
{
    for (uint64_t left = row->high ^ before->high; left; left &= left - 1) {
        const unsigned k = (unsigned)__builtin_ctzll(left);
        if (s->is_learning && s->periods_kept >= PERIODS_TO_TRUST &&
            !((row->unknown | before->unknown) >> k & 1))
            learn(s, k, at_ui, row->high >> k & 1);
        s->bits[k] ^= from_boundary(at_ui - s->delay_ui[k]);
    }
    for (uint64_t left = row->unknown ^ before->unknown; left; left &= left - 1) {
        const unsigned k = (unsigned)__builtin_ctzll(left);
        s->unknown[k] ^= from_boundary(at_ui - s->delay_ui[k]);
    }
}

static uint64_t next_word(uint64_t bits)
{
    return (uint64_t)((int64_t)bits >> VS_SLOTS); /* the top bit, the level, goes on */
}

/* Ends a period and hands out the word from two before it, which is whole at any delay. */
static void end_period(vs_word_sampler *s, double rise_s, bool rose_in_time, vs_words_block *out)
{
    s->periods[2].is_steady &= rose_in_time;
    const size_t at = out->count;
    for (size_t k = 0; k < s->lines; k++) {
        out->word[k][at] = s->bits[k] & VS_WORD_MASK;
        out->unknown[k][at] = s->unknown[k] & VS_WORD_MASK;
        s->bits[k] = next_word(s->bits[k]);
        s->unknown[k] = next_word(s->unknown[k]);
    }
    out->rise_s[at] = s->periods[0].rise_s;
    out->is_steady[at] = s->periods[0].is_steady;
    out->count += s->periods[0].exists;
    s->periods[0] = s->periods[1];
    s->periods[1] = s->periods[2];
    s->periods[2] = (struct vs_period){rise_s, true, true};
    s->rise_s = rise_s;
}

/* Starts from a rise. The clock rises late in a word, and that word may be the first pixel, so the
 * rows before it are gone over again. */
static void start(vs_word_sampler *s, double rise_s)
{
    s->is_running = true;
    s->rise_s = rise_s;
    s->periods_kept = s->periods_missed = 0;
    set_period(s, s->nominal_s);
    const bool has_word_before = position_ui(s, s->begin_s) < VS_WORD_START_UI - VS_SLOTS + 0.5;
    s->periods[0].exists = false;
    s->periods[1] = (struct vs_period){rise_s - s->period_s, has_word_before, true};
    s->periods[2] = (struct vs_period){rise_s, true, true};

    const uint64_t oldest = s->history_count - VS_MIN(s->history_count, VS_SAMPLER_HISTORY);
    vs_row before = {0};
    for (size_t k = 0; k < s->lines; k++)
        s->bits[k] = s->unknown[k] = 0;
    for (uint64_t i = oldest; i < s->history_count; i++) {
        const vs_row *row = &s->history[i % VS_SAMPLER_HISTORY];
        const double long_ago_ui = -4 * VS_SLOTS;
        const double at_ui = i == oldest ? long_ago_ui : position_ui(s, row->time_s);
        take_edges(s, &before, row, fmax(at_ui, long_ago_ui));
        before = *row;
    }
}

static void remember(vs_word_sampler *s, const vs_row *row)
{
    s->history[s->history_count++ % VS_SAMPLER_HISTORY] = *row;
}

static void coast(vs_word_sampler *s, double time_s, vs_words_block *out)
{
    while (s->is_running && position_ui(s, time_s) > VS_SLOTS * (1 + MISSING)) {
        if (s->periods_kept >= PERIODS_TO_TRUST) {
            s->history_count = 0;
            remember(s, &s->last);
        }
        s->is_running =
            s->periods_kept + s->periods_missed > 0 && s->periods_missed < PERIODS_TO_COAST;
        if (s->is_running)
            end_period(s, s->rise_s + s->period_s, false, out);
        s->periods[2].is_steady = false;
        s->periods_kept = 0;
        s->periods_missed++;
    }
}

static void take_rise(vs_word_sampler *s, double time_s, vs_words_block *out)
{
    const double late = position_ui(s, time_s) / VS_SLOTS - 1;
    const bool is_first = s->periods_kept == 0 && !s->periods[0].exists;
    if (!s->is_running || (is_first && fabs(late) > GLITCH)) {
        start(s, time_s);
    } else if (late < -GLITCH && s->periods_missed == 0) {
        s->periods[2].is_steady = false;
    } else if (fabs(late) > TRACKED || s->periods_missed > 0) {
        end_period(s, time_s, fabs(late) <= GLITCH && s->periods_missed == 0, out);
        s->periods_kept = VS_MAX(s->periods_kept, 1);
        s->periods_missed = 0;
    } else {
        const double late_s = late * s->period_s;
        end_period(s, s->rise_s + s->period_s + PHASE_GAIN * late_s, true, out);
        set_period(s, s->period_s + PERIOD_GAIN * late_s);
        s->periods_kept += s->periods_kept < PERIODS_TO_TRUST;
    }
}

size_t vs_word_sampler_feed(vs_word_sampler *s, const vs_row *rows, size_t count,
                            vs_words_block *out)
{
    if (!s->has_begun && count > 0) {
        s->has_begun = true;
        s->begin_s = rows[0].time_s;
        s->last = rows[0];
    }
    size_t at = 0;
    for (; at < count && out->count + PERIODS_TO_COAST + 8 < VS_WORDS_MOST; at++) {
        const vs_row *row = &rows[at];
        VS_FETCH_AHEAD(row, false);
        coast(s, row->time_s, out);
        if (s->is_running)
            take_edges(s, &s->last, row, position_ui(s, row->time_s));
        if (s->periods_kept < PERIODS_TO_TRUST)
            remember(s, row);
        if ((row->high & ~s->last.high) >> s->clock & 1)
            take_rise(s, row->time_s, out);
        s->last = *row;
    }
    return at;
}

void vs_word_sampler_flush(vs_word_sampler *s, double end_s, vs_words_block *out)
{
    /* A bit that has begun keeps its level to the end, unless $dumpoff has made all of them x. */
    const bool ends_unknown = s->last.unknown >> s->clock & 1;
    const double last_slot_ui = VS_WORD_START_UI + VS_SLOTS - !ends_unknown;
    for (size_t i = 0; s->is_running && i < VS_COUNT(s->periods); i++) {
        s->periods[0].exists &= (end_s - s->periods[0].rise_s) * s->bits_per_s > last_slot_ui - 0.1;
        end_period(s, s->rise_s + s->period_s, true, out);
    }
    s->is_running = false;
}
