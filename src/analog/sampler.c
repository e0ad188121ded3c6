#include "analog/sampler.h"

#include <math.h>
#include <string.h>

/* One random word serves a bit. These are the places of its draws. */
enum { DATA_NOISE = 0, DATA_JITTER = 16, EDGE_NOISE = 32, EDGE_JITTER = 48 };

/* Four vs_samples. Sums may wrap on the way, since they end within range. */
typedef uint16_t lanes __attribute__((vector_size(16)));

/* The bits `from` to `to` of one block, on their way through. */
typedef struct block {
    unsigned from, to;
    uint8_t patterns[VS_BLOCK_BITS];
    int32_t instants[VS_BLOCK_BITS];   /* before jitter, in grains from the near table's start */
    vs_samples earlier[VS_BLOCK_BITS]; /* the far and the old parts */
    uint64_t randoms[VS_BLOCK_BITS];
} block;

static int32_t sine_at(const vs_tables *tables, uint64_t bit)
{
    return tables->sine[bit * tables->sine_step >> (64 - VS_SINE_BITS)];
}

/* Marsaglia's method, which reaches as far out as any count can go. */
static __attribute__((noinline, cold)) int32_t draw_tail(const vs_draws *draws, uint64_t random,
                                                         unsigned place, int32_t most)
{
    const unsigned draw = random >> place & (VS_DATA_DRAWS - 1);
    vs_random more = {random + place};
    double z;
    do
        z = sqrt(VS_TAIL_SIGMAS * VS_TAIL_SIGMAS - 2 * log(vs_random_uniform(&more)));
    while (vs_random_uniform(&more) * z > VS_TAIL_SIGMAS);
    const double value = (draw < VS_TAIL_DRAWS ? -z : z) * draws->sigma + draws->offsets[draw % 4];
    return (int32_t)lrint(VS_CLAMP(value, -most, most));
}

static inline int32_t draw_data(const vs_draws *draws, uint64_t random, unsigned place,
                                int32_t most)
{
    const int32_t value = draws->data[random >> place & (VS_DATA_DRAWS - 1)];
    return value == VS_IN_TAIL ? draw_tail(draws, random, place, most) : value;
}

static inline int32_t draw_edge(const vs_draws *draws, uint64_t random, unsigned place)
{
    return draws->edge[random >> place & (VS_EDGE_DRAWS - 1)];
}

static inline int32_t near_part(const vs_tables *tables, int32_t instant, unsigned pattern)
{
    return tables->near[((unsigned)instant & (VS_NEAR_PHASES - 1) * VS_NEAR_PATTERNS) | pattern];
}

static size_t ring_place(const vs_sampler *sampler, int age)
{
    return (sampler->bits / VS_BLOCK_BITS - (uint64_t)age) % VS_OLD_BLOCKS;
}

/* The added jitter at the middle of this block. */
static double block_sine_ui(const vs_sampler *sampler)
{
    const uint64_t middle = sampler->bits - sampler->bits % VS_BLOCK_BITS + VS_BLOCK_BITS / 2;
    return (double)sine_at(sampler->tables, middle) / VS_GRAINS;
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

static void find_instants(block *b, const vs_sampler *sampler)
{
    const vs_tables *tables = sampler->tables;
    const int32_t centre = VS_NEAR_CENTRE * VS_NEAR_PATTERNS + VS_NEAR_PATTERNS / 2;
    const int32_t loop = (int32_t)(sampler->loop.phase_ui * VS_GRAINS);
    for (unsigned i = 0; i < VS_BLOCK_BITS; i++)
        b->instants[i] = centre + VS_CLAMP(loop, -VS_GRAINS, VS_GRAINS);
    for (unsigned i = b->from; tables->sine_step && i < b->to; i++) {
        const int32_t late = loop + sine_at(tables, sampler->bits + i - b->from);
        b->instants[i] = centre + VS_CLAMP(late, -VS_GRAINS, VS_GRAINS);
    }
}

static int32_t old_part(const vs_sampler *sampler)
{
    const vs_tables *tables = sampler->tables;
    int32_t sum = (int32_t)(sampler->tail * VS_OLD_ONE);
    for (int age = tables->far_blocks + 1; age <= tables->old_blocks; age++)
        sum += tables->old[age] * sampler->balance[ring_place(sampler, age)];
    return sum / VS_OLD_ONE;
}

static void find_earlier(block *b, const vs_sampler *sampler)
{
    enum { VECTORS = VS_BLOCK_BITS / 4 };
    const vs_tables *tables = sampler->tables;
    const double late_ui = sampler->loop.phase_ui + block_sine_ui(sampler);
    const size_t phase = (size_t)((VS_CLAMP(late_ui, -1, 1) + 1) * VS_PHASES + 1) / 2;
    const lanes old = (lanes){0} + (uint16_t)old_part(sampler);
    lanes sums[VECTORS];
    for (size_t i = 0; i < VECTORS; i++)
        sums[i] = old;
    for (int age = 0; age <= tables->far_blocks; age++) {
        const uint32_t sent = sampler->sent[ring_place(sampler, age)];
        for (unsigned at = 0; at < VS_BLOCK_BITS; at += 4) {
            const vs_samples *row = tables->rows + vs_tables_row(tables, phase, sent >> at & 15) +
                                    (age + 1) * VS_BLOCK_BITS - at;
            for (size_t i = 0; i < VECTORS; i++) {
                lanes part;
                memcpy(&part, row + 4 * i, sizeof part);
                sums[i] += part;
            }
        }
    }
    for (size_t i = 0; i < VECTORS; i++)
        memcpy(b->earlier + 4 * i, &sums[i], sizeof sums[i]);
}

/* This and the next are not inlined, so that each has all of the registers. */
static __attribute__((noinline)) uint32_t decide(block *b, const vs_tables *tables,
                                                 vs_random *stream)
{
    vs_random random = *stream;
    for (size_t i = b->from, end = b->to; i < end; i++)
        b->randoms[i] = vs_random_bits(&random);
    *stream = random;

    uint32_t decided = 0;
    for (size_t i = b->to, end = b->from; i-- > end;) {
        const uint64_t draws = b->randoms[i];
        const int32_t instant =
            b->instants[i] + draw_data(&tables->jitter, draws, DATA_JITTER, VS_MOST_JITTER);
        const int32_t level = near_part(tables, instant, b->patterns[i]) + b->earlier[i].data +
                              draw_data(&tables->noise, draws, DATA_NOISE, INT32_MAX / 2);
        decided = 2 * decided + (level > 0);
    }
    return decided << b->from;
}

/* Alexander's phase detector: an edge sample that already shows the new bit came late. */
static __attribute__((noinline)) int vote(const block *b, const vs_sampler *sampler,
                                          uint32_t decided)
{
    const vs_tables *tables = sampler->tables;
    const uint32_t ours = UINT32_MAX >> (VS_BLOCK_BITS - (b->to - b->from)) << b->from;
    uint32_t edges = (decided ^ (decided << 1 | sampler->last_decided << b->from)) & ours;
    int votes = 0;
    for (; edges; edges &= edges - 1) {
        const size_t i = (unsigned)__builtin_ctz(edges);
        const uint64_t draws = b->randoms[i];
        const int32_t instant =
            b->instants[i] - VS_GRAINS / 2 + draw_edge(&tables->jitter, draws, EDGE_JITTER);
        const int32_t level = near_part(tables, instant, b->patterns[i]) + b->earlier[i].edge +
                              draw_edge(&tables->noise, draws, EDGE_NOISE);
        votes += 1 - 2 * (int)(((level > 0) ^ decided >> i) & 1);
    }
    return votes;
}

/* Called as the first bit of the next block comes. */
static void end_block(vs_sampler *sampler)
{
    const vs_tables *tables = sampler->tables;
    const size_t done = ring_place(sampler, 1);
    sampler->balance[done] = (int16_t)(2 * __builtin_popcount(sampler->sent[done]) - VS_BLOCK_BITS);
    sampler->sent[ring_place(sampler, 0)] = 0;
    const int leaving = sampler->balance[ring_place(sampler, tables->old_blocks + 1)];
    sampler->tail = sampler->tail * tables->tail_decay + tables->tail_gain * leaving;
    if (fabs(sampler->tail) < 1e-6) /* or an idle line would end in slow, subnormal numbers */
        sampler->tail = 0;
    if (tables->circuit.rx.recovery_step_ui > 0)
        sampler->slips +=
            vs_loop_move(&sampler->loop, &tables->circuit, sampler->votes, block_sine_ui(sampler));
    sampler->votes = 0;
}

void vs_sampler_start(vs_sampler *sampler, const vs_tables *tables, unsigned word_bits,
                      double late_ui, vs_random random)
{
    *sampler = (vs_sampler){
        .tables = tables,
        .word_bits = word_bits,
        .random = random,
        .loop = vs_loop_start(&tables->circuit, tables->centre_ui + late_ui),
    };
    for (size_t i = 1; i < VS_OLD_BLOCKS; i++)
        sampler->sent[i] = 0x55555555;
}

void vs_sampler_run(vs_sampler *sampler, uint8_t *lane, size_t bits)
{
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
        find_instants(&b, sampler);
        find_earlier(&b, sampler);

        const uint32_t decided = decide(&b, sampler->tables, &sampler->random);
        if (sampler->tables->circuit.rx.recovery_step_ui > 0)
            sampler->votes += vote(&b, sampler, decided);
        sampler->last_decided = decided >> (b.to - 1);
        if (decided >> b.from != sent) {
            sampler->errors += (uint64_t)__builtin_popcount(decided >> b.from ^ sent);
            vs_bits_set(lane, at, count, decided >> b.from);
        }
        at += count;
        sampler->bits += count;
        if (b.to == VS_BLOCK_BITS)
            end_block(sampler);
    }
}
