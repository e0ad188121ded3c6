#include "analog/sampler.h"

#include <math.h>
#include <string.h>

enum {
    FINE_BITS = 10, /* phases are worked in these fractions of a table's phase */
    FINE_UI = VS_PHASES << FINE_BITS,
    NORMAL_BITS = 12,
    TAIL_SLICES = 8, /* on each side, where the table of normals is too coarse */
    /* The loop's integral path is this much weaker for each bit than its proportional one. */
    INTEGRAL_BITS = 4096,
};

/* Where TAIL_SLICES of VS_NORMALS begin. */
#define TAIL_SIGMAS 2.885634912

/* Past this the loop has gone over to the next bit. */
#define SLIP_UI 0.75

/* One random word serves a bit. These are the places of its fields. */
enum {
    DATA_NOISE = 0,
    DATA_JITTER = NORMAL_BITS,
    EDGE_NOISE = 2 * NORMAL_BITS,
    EDGE_JITTER = 3 * NORMAL_BITS,
    EDGE_SIDE = 60,
    BAND_SIDE = 61,
    DATA_SIDES = 62, /* of the deterministic jitter and of the strobe */
};

/* The circuit's figures in the tables' units, fixed for a run. */
typedef struct figures {
    int64_t noise, jitter;
    int32_t band[2], sides[4];
    int64_t sine;
    uint64_t sine_step;
} figures;

/* The bits `from` to `to` of one block, on their way through. */
typedef struct block {
    unsigned from, to;
    uint8_t patterns[VS_BLOCK_BITS];
    int32_t phases[VS_BLOCK_BITS]; /* before jitter, from the near table's start */
    vs_samples far[VS_BLOCK_BITS];
    int32_t old;
    uint64_t randoms[VS_BLOCK_BITS];
} block;

static int32_t fine(double ui)
{
    return (int32_t)lrint(VS_CLAMP(ui, -1000, 1000) * FINE_UI);
}

static figures figures_of(const vs_tables *tables)
{
    const vs_circuit *circuit = &tables->circuit;
    const int32_t band = (int32_t)lrint(circuit->rx.sensitivity_v / 2 * tables->units_per_v);
    const int32_t side = fine(circuit->tx.deterministic_jitter_s / 2 * circuit->bit_rate_bps);
    const int32_t strobe = fine(vs_strobe_error_ui(circuit));
    const double turns = fmod(circuit->tx.sine_jitter_hz / circuit->bit_rate_bps, 1);
    return (figures){
        .noise = lrint(circuit->rx.noise_v * tables->units_per_v * 16),
        .jitter = fine(circuit->tx.random_jitter_s * circuit->bit_rate_bps) * INT64_C(16),
        .band = {-band, band},
        .sides = {-side - strobe, side - strobe, -side + strobe, side + strobe},
        .sine = fine(circuit->tx.sine_jitter_ui / 2) * INT64_C(16),
        .sine_step = (uint64_t)ldexp(turns, 63) * 2,
    };
}

/* A table's value times one of the figures, which have four more bits than their units. */
static inline int32_t scaled(int64_t figure, int32_t value)
{
    return (int32_t)((figure * value + (1 << 15)) >> 16);
}

static int32_t sine_at(const vs_tables *tables, const figures *f, uint64_t bit)
{
    return scaled(f->sine, tables->sine[bit * f->sine_step >> (64 - NORMAL_BITS)]);
}

/* Marsaglia's method, which reaches as far out as any count can go. */
static int32_t tail_normal(uint64_t seed)
{
    vs_random random = {seed};
    double z;
    do
        z = sqrt(TAIL_SIGMAS * TAIL_SIGMAS - 2 * log(vs_random_uniform(&random)));
    while (vs_random_uniform(&random) * z > TAIL_SIGMAS);
    return (int32_t)lrint(z * VS_NORMAL_ONE);
}

static inline int32_t coarse_normal(const vs_tables *tables, uint64_t random, unsigned field)
{
    return tables->normal[random >> field & (VS_NORMALS - 1)];
}

static inline int32_t normal(const vs_tables *tables, uint64_t random, unsigned field)
{
    const unsigned slice = random >> field & (VS_NORMALS - 1);
    if (__builtin_expect(slice - TAIL_SLICES < VS_NORMALS - 2 * TAIL_SLICES, true))
        return tables->normal[slice];
    return slice < TAIL_SLICES ? -tail_normal(random + field) : tail_normal(random + field);
}

static inline int32_t near_sum(const vs_tables *tables, int32_t phase, unsigned pattern)
{
    const int32_t row = phase >> FINE_BITS;
    return tables->near[VS_CLAMP(row, 0, VS_NEAR_PHASES - 1)][pattern];
}

static size_t ring_place(const vs_sampler *sampler, int age)
{
    return (sampler->bits / VS_BLOCK_BITS - (uint64_t)age) % VS_OLD_BLOCKS;
}

/* How late the loop is against the bits at the middle of this block. */
static double lateness_ui(const vs_sampler *sampler, const figures *f)
{
    const uint64_t middle = sampler->bits - sampler->bits % VS_BLOCK_BITS + VS_BLOCK_BITS / 2;
    return sampler->phase_ui + (double)sine_at(sampler->tables, f, middle) / FINE_UI;
}

/* `sent` is the present block's bits and the two after them. */
static void find_patterns(block *b, const vs_sampler *sampler, uint64_t sent)
{
    const uint32_t before = sampler->sent[ring_place(sampler, 1)];
    const uint64_t around = sent << VS_NEAR_BEFORE | before >> (VS_BLOCK_BITS - VS_NEAR_BEFORE);
    for (unsigned i = b->from; i < b->to; i++)
        b->patterns[i] = (uint8_t)(around >> i);

    const unsigned word = sampler->word_bits;
    if (word == 0)
        return;
    const uint64_t both = sent << VS_BLOCK_BITS | before;
    for (unsigned end = b->from + word - (unsigned)(sampler->bits % word); end < b->to + 2;
         end += word) {
        const unsigned head = both >> (VS_BLOCK_BITS + end - word) & 3;
        if (end - 1 < b->to)
            b->patterns[end - 1] = (uint8_t)((b->patterns[end - 1] & 0x3F) | head << 6);
        if (end >= b->from + 2)
            b->patterns[end - 2] = (uint8_t)((b->patterns[end - 2] & 0x7F) | head << 7);
    }
}

static void find_phases(block *b, const vs_sampler *sampler, const figures *f)
{
    const int32_t loop = fine(sampler->phase_ui + (VS_NEAR_CENTRE + 0.5) / VS_PHASES);
    for (unsigned i = 0; i < VS_BLOCK_BITS; i++)
        b->phases[i] = loop;
    for (unsigned i = b->from; f->sine && i < b->to; i++)
        b->phases[i] += sine_at(sampler->tables, f, sampler->bits + i - b->from);
}

static void find_far(block *b, const vs_sampler *sampler, const figures *f)
{
    const vs_tables *tables = sampler->tables;
    const double late_ui = lateness_ui(sampler, f);
    const size_t phase = (size_t)lrint((VS_CLAMP(late_ui, -1, 1) + 1) * VS_PHASES / 2);
    int16_t sum[2 * VS_BLOCK_BITS] = {0};
    for (int age = 0; age <= tables->far_blocks; age++) {
        const uint32_t sent = sampler->sent[ring_place(sampler, age)];
        for (unsigned at = 0; at < VS_BLOCK_BITS; at += 4) {
            const vs_samples *row = tables->rows + vs_tables_row(tables, phase, sent >> at & 15);
            int16_t part[2 * VS_BLOCK_BITS];
            memcpy(part, row + (age + 1) * VS_BLOCK_BITS - at, sizeof part);
            for (unsigned i = 0; i < 2 * VS_BLOCK_BITS; i++)
                sum[i] = (int16_t)(sum[i] + part[i]);
        }
    }
    memcpy(b->far, sum, sizeof sum);

    float old = (float)sampler->tail;
    for (int age = tables->far_blocks + 1; age <= tables->old_blocks; age++)
        old += tables->old[age] * (float)sampler->balance[ring_place(sampler, age)];
    b->old = (int32_t)old;
}

static uint32_t decide(block *b, vs_sampler *sampler, const figures *f)
{
    const vs_tables *tables = sampler->tables;
    vs_random stream = sampler->random;
    uint32_t decided = 0;
    for (unsigned i = b->from; i < b->to; i++) {
        const uint64_t random = b->randoms[i] = vs_random_bits(&stream);
        const int32_t phase = b->phases[i] + f->sides[random >> DATA_SIDES] +
                              scaled(f->jitter, normal(tables, random, DATA_JITTER));
        const int32_t level = near_sum(tables, phase, b->patterns[i]) + b->far[i].data + b->old +
                              scaled(f->noise, normal(tables, random, DATA_NOISE));
        decided = decided >> 1 | (uint32_t)(level > f->band[random >> BAND_SIDE & 1]) << 31;
    }
    sampler->random = stream;
    return decided >> (VS_BLOCK_BITS - b->to);
}

/* Alexander's phase detector: an edge sample that already shows the new bit came late. */
static int vote(const block *b, const vs_sampler *sampler, const figures *f, uint32_t decided)
{
    const vs_tables *tables = sampler->tables;
    const uint32_t ours = UINT32_MAX >> (VS_BLOCK_BITS - (b->to - b->from)) << b->from;
    int votes = 0;
    uint32_t edges = (decided ^ (decided << 1 | sampler->last_decided << b->from)) & ours;
    for (; edges; edges &= edges - 1) {
        const unsigned i = (unsigned)__builtin_ctz(edges);
        const uint64_t random = b->randoms[i];
        const int32_t phase = b->phases[i] - FINE_UI / 2 + f->sides[random >> EDGE_SIDE & 1] +
                              scaled(f->jitter, coarse_normal(tables, random, EDGE_JITTER));
        const int32_t level = near_sum(tables, phase, b->patterns[i]) + b->far[i].edge + b->old +
                              scaled(f->noise, coarse_normal(tables, random, EDGE_NOISE));
        votes += 1 - 2 * (int)((level > 0) ^ (decided >> i & 1));
    }
    return votes;
}

static void move_loop(vs_sampler *sampler, const figures *f)
{
    const vs_circuit *circuit = &sampler->tables->circuit;
    const double pull_ui = sampler->votes * circuit->rx.recovery_step_ui;
    const double range = circuit->rx.recovery_range, rate = sampler->rate + pull_ui / INTEGRAL_BITS;
    sampler->rate = VS_CLAMP(rate, -range, range);
    sampler->phase_ui += (sampler->reference_offset - sampler->rate) * VS_BLOCK_BITS - pull_ui;
    sampler->votes = 0;

    const double late_ui = lateness_ui(sampler, f);
    if (fabs(late_ui) > SLIP_UI) {
        sampler->phase_ui -= round(late_ui);
        sampler->slips++;
    }
}

/* Called as the first bit of the next block comes. */
static void end_block(vs_sampler *sampler, const figures *f)
{
    const vs_tables *tables = sampler->tables;
    const size_t done = ring_place(sampler, 1);
    sampler->balance[done] = (int8_t)(2 * __builtin_popcount(sampler->sent[done]) - VS_BLOCK_BITS);
    sampler->sent[ring_place(sampler, 0)] = 0;
    const int leaving = sampler->balance[ring_place(sampler, tables->old_blocks + 1)];
    sampler->tail = sampler->tail * tables->tail_decay + tables->tail_gain * leaving;
    if (fabs(sampler->tail) < 1e-6) /* or an idle line would end in slow, subnormal numbers */
        sampler->tail = 0;
    if (tables->circuit.rx.recovery_step_ui > 0)
        move_loop(sampler, f);
}

void vs_sampler_start(vs_sampler *sampler, const vs_tables *tables, unsigned word_bits,
                      double late_ui, vs_random random)
{
    const double offset = tables->circuit.rx.reference_offset;
    const double range = tables->circuit.rx.recovery_range;
    *sampler = (vs_sampler){
        .tables = tables,
        .word_bits = word_bits,
        .random = random,
        .phase_ui = tables->centre_ui + late_ui,
        .rate = VS_CLAMP(offset, -range, range),
        .reference_offset = offset,
    };
    for (size_t i = 1; i < VS_OLD_BLOCKS; i++)
        sampler->sent[i] = 0x55555555;
}

void vs_sampler_run(vs_sampler *sampler, uint8_t *lane, size_t bits)
{
    const figures f = figures_of(sampler->tables);
    block b = {0};
    for (size_t at = 0; at < bits;) {
        b.from = sampler->bits % VS_BLOCK_BITS;
        const unsigned count = (unsigned)VS_MIN(VS_BLOCK_BITS - b.from, bits - at);
        const size_t after = sampler->word_bits ? bits - at - count : VS_NEAR_AFTER;
        const uint64_t seen = vs_bits_get(lane, at, count + (unsigned)VS_MIN(after, VS_NEAR_AFTER));
        const uint32_t sent = (uint32_t)vs_bits_get(lane, at, count);
        uint32_t *present = &sampler->sent[ring_place(sampler, 0)];
        b.to = b.from + count;
        find_patterns(&b, sampler, *present | seen << b.from);
        *present |= sent << b.from;
        find_phases(&b, sampler, &f);
        find_far(&b, sampler, &f);

        const uint32_t decided = decide(&b, sampler, &f);
        if (sampler->tables->circuit.rx.recovery_step_ui > 0)
            sampler->votes += vote(&b, sampler, &f, decided);
        sampler->last_decided = decided >> (b.to - 1);
        if (decided >> b.from != sent) {
            sampler->errors += (uint64_t)__builtin_popcount(decided >> b.from ^ sent);
            vs_bits_set(lane, at, count, decided >> b.from);
        }
        at += count;
        sampler->bits += count;
        if (b.to == VS_BLOCK_BITS)
            end_block(sampler, &f);
    }
}
