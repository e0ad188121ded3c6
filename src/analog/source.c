#include "analog/source.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LESSON_BITS = 1 << 17,
    MOST_MEMORY = 5, /* bits: the longest run of 8b/10b */
    MOST_SUM = VS_SOURCE_STATES / 4 - 1,
    SUMS = 2 * MOST_SUM + 1,
    STRETCH = 128, /* bits over which the running sum forgets itself */
};

typedef struct lesson {
    uint8_t lane[LESSON_BITS / 8 + VS_WIRE_SLACK];
    int first_sum; /* that gives the running sum a mean of zero */
    /* By the running sum, the last bits (the latest lowest) and the bit that followed. */
    uint32_t seen[SUMS][1 << MOST_MEMORY][2];
    int16_t state[SUMS][1 << MOST_MEMORY];
} lesson;

static void measure_sum(vs_source *source, lesson *from)
{
    int sum = 0;
    double total = 0;
    for (size_t i = 0; i < LESSON_BITS; i++)
        total += sum += vs_level(from->lane, i);
    sum = from->first_sum = -(int)lround(total / LESSON_BITS);

    for (size_t start = 0; start < LESSON_BITS; start += STRETCH) {
        double area = 0;
        for (size_t i = start; i < start + STRETCH; i++) {
            area += sum += vs_level(from->lane, i);
            source->sum_variance += (double)sum * sum / LESSON_BITS;
            source->sum_max = VS_MAX(source->sum_max, VS_MIN(abs(sum), MOST_SUM));
        }
        source->sum_power += area * area / LESSON_BITS;
    }
}

/* Every step is counted upside down too, so that ones and zeros fare alike. */
static void count_steps(lesson *from, unsigned memory)
{
    const unsigned mask = (1U << memory) - 1;
    memset(from->seen, 0, sizeof from->seen);
    int sum = from->first_sum;
    unsigned last = 0;
    for (size_t i = 0; i < LESSON_BITS; i++) {
        const unsigned bit = vs_bit(from->lane, i);
        if (i >= memory && abs(sum) <= MOST_SUM) {
            from->seen[MOST_SUM + sum][last][bit]++;
            from->seen[MOST_SUM - sum][~last & mask][!bit]++;
        }
        sum += vs_level(from->lane, i);
        last = (last << 1 | bit) & mask;
    }
}

static int number_states(lesson *from)
{
    int16_t count = 0;
    for (int sum = 0; sum < SUMS; sum++)
        for (unsigned last = 0; last < 1U << MOST_MEMORY; last++) {
            const uint32_t *seen = from->seen[sum][last];
            from->state[sum][last] = (int16_t)(seen[0] + seen[1] ? count++ : -1);
        }
    return count;
}

static void fill_state(vs_source *source, const lesson *from, int sum, unsigned last, unsigned mask)
{
    vs_source_state *state = &source->states[from->state[sum][last]];
    const uint32_t *seen = from->seen[sum][last];
    const float visits = (float)(seen[0] + seen[1]);
    state->share = visits / (2 * LESSON_BITS);
    state->sum = (int16_t)(sum - MOST_SUM);
    for (unsigned bit = 0; bit < 2; bit++) {
        const int next_sum = bit ? sum + 1 : sum - 1;
        if (next_sum < 0 || next_sum >= SUMS)
            continue;
        const int next = from->state[next_sum][(last << 1 | bit) & mask];
        if (next >= 0) {
            state->chance[bit] = (float)seen[bit] / visits;
            state->next[bit] = (uint8_t)next;
        }
    }
}

/* With as long a memory as the states have room for. */
static void learn_chain(vs_source *source, lesson *from)
{
    unsigned memory = MOST_MEMORY + 1;
    do {
        count_steps(from, --memory);
        source->count = number_states(from);
    } while (source->count > VS_SOURCE_STATES);

    for (int sum = 0; sum < SUMS; sum++)
        for (unsigned last = 0; last < 1U << memory; last++)
            if (from->state[sum][last] >= 0)
                fill_state(source, from, sum, last, (1U << memory) - 1);
}

bool vs_source_learn(vs_source *source, vs_line_code code, vs_error *err)
{
    lesson *from = calloc(1, sizeof *from);
    if (!from)
        return vs_fail_memory(err);
    vs_pattern_fill(from->lane, LESSON_BITS, code, 0, 0);

    *source = (vs_source){.balanced = code != VS_CODE_NONE};
    memcpy(source->sample, from->lane, sizeof source->sample);
    for (size_t i = 1; i < VS_SAMPLE_BITS; i++)
        if (vs_bit(from->lane, i) != vs_bit(from->lane, i - 1))
            source->edges_per_bit += 1.0 / VS_SAMPLE_BITS;
    if (source->balanced) {
        measure_sum(source, from);
        learn_chain(source, from);
    } else {
        source->states[source->count++] = (vs_source_state){.share = 1, .chance = {0.5F, 0.5F}};
    }
    free(from);
    return true;
}
