/* The bodies of sums.h, compiled once for each width of vector. KERNEL(name) names them. */
#include "analog/sums.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Chances below this are dropped, long before floats lose their precision and their speed. */
#define NEGLIGIBLE 1e-25F

typedef float floats __attribute__((vector_size(VECTOR_BYTES), aligned(sizeof(float)), may_alias));
typedef int ints __attribute__((vector_size(VECTOR_BYTES), aligned(sizeof(int)), may_alias));

enum { WIDTH = VECTOR_BYTES / sizeof(float), VOTE_VECTORS = 8, TRAVEL_BLOCK = 128 };

/* An old histogram, moved to its place in a new one. */
typedef struct term {
    const float *bins;
    ptrdiff_t from, size;
    float chance;
} term;

/* Beyond a term's ends it reads the zeros there. */
static inline __attribute__((always_inline)) void add_terms(float *sum, int from, int size,
                                                            const term *terms, size_t count)
{
    for (ptrdiff_t i = 0; i < size; i += WIDTH) {
        floats total = {0};
        for (size_t k = 0; k < count; k++) {
            const ptrdiff_t at = VS_CLAMP(from + i - terms[k].from, -WIDTH, terms[k].size);
            total += terms[k].chance * *(const floats *)(terms[k].bins + at);
        }
        *(floats *)(sum + i) = total;
    }
}

void KERNEL(vs_advance)(const vs_arrival *arrival, const vs_histogram *now, const int shifts[2],
                        const float weights[2], vs_histogram *next, int count, float *room)
{
    term terms[VS_MOST_ARRIVALS];
    for (vs_histogram *sum = next; sum < next + count; sum++) {
        size_t used = 0;
        int from = INT_MAX, to = INT_MIN;
        do {
            const vs_histogram part = now[arrival->source];
            const term t = {part.bins, part.from + shifts[arrival->bit], part.to - part.from,
                            arrival->chance * weights[arrival->bit]};
            if (t.size > 0 && t.chance > 0) {
                terms[used++] = t;
                from = VS_MIN(from, (int)t.from);
                to = VS_MAX(to, (int)(t.from + t.size));
            }
        } while (!arrival++->is_last);

        memset(room, 0, VS_SUM_LANES * sizeof *room);
        room += VS_SUM_LANES;
        int start = 0, end = used ? to - from : 0;
        if (used == 1) /* the usual counts get loops of their own */
            for (int i = 0; i < end; i += WIDTH)
                *(floats *)(room + i) = terms[0].chance * *(const floats *)(terms[0].bins + i);
        else if (used == 2)
            add_terms(room, from, end, (term[]){terms[0], terms[1]}, 2);
        else
            add_terms(room, from, end, terms, used);
        memset(room + end, 0, VS_SUM_LANES * sizeof *room);
        float *const bins = room;
        room += (end + VS_SUM_LANES - 1) / VS_SUM_LANES * VS_SUM_LANES;
        while (start < end && bins[start] < NEGLIGIBLE)
            bins[start++] = 0;
        while (start < end && bins[end - 1] < NEGLIGIBLE)
            bins[--end] = 0;
        *sum = start < end ? (vs_histogram){bins + start, from + start, from + end}
                           : (vs_histogram){bins, 0, 0};
    }
}

void KERNEL(vs_vote)(int late[VS_PHASES], const float *pulse, const float *signs, size_t count)
{
    for (size_t phase = 0; phase < VS_PHASES; phase += (size_t)VOTE_VECTORS * WIDTH) {
        floats volts[VOTE_VECTORS] = {0};
        for (size_t tap = 0; tap < count; tap++)
#pragma GCC unroll 8
            for (size_t i = 0; i < VOTE_VECTORS; i++)
                volts[i] += signs[tap] * ((const floats *)(pulse + tap * VS_PHASES + phase))[i];
                /* NOLINTNEXTLINE(readability-misleading-indentation) */
#pragma GCC unroll 8
        for (size_t i = 0; i < VOTE_VECTORS; i++)
            ((ints *)(late + phase))[i] -= volts[i] > 0;
    }
}

/* Complex numbers, spelled out so that the compiler makes vectors of them. */
typedef struct phasor {
    double re, im;
} phasor;

static inline phasor times(phasor a, phasor b)
{
    return (phasor){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline phasor squared(phasor a)
{
    return times(a, a);
}

static inline phasor phasor_of(const double complex *z)
{
    return (phasor){creal(*z), cimag(*z)};
}

/* A 256th root of exp(-nepers - i radians), from the series of its size and of its angle. */
static inline phasor root_of_gain(double nepers, double radians)
{
    const double most_nepers = 110, rounder = 0x1.8p52; /* beyond the former a float is zero */
    const double turn = 0x1.921fb54p2, turn_rest = 0x1.10b4611a62633p-28;
    const double turns = radians * (1 / (2 * M_PI)) + rounder - rounder;
    const double excess = (nepers - most_nepers + fabs(nepers - most_nepers)) / 2;
    const double x = (nepers - excess) / -256, xx = x * x;
    const double y = (radians - turns * turn - turns * turn_rest) / -256, yy = y * y;
    double even = 1, odd = 1;
#pragma GCC unroll 6
    for (int n = 12; n > 0; n -= 2) {
        even = 1 + even * (xx * (1.0 / (n * (n - 1))));
        odd = 1 + odd * (xx * (1.0 / (n * (n + 1))));
    }
    const double size = even + x * odd;
    return (phasor){size * (1 - yy * (1.0 / 2 - yy * (1.0 / 24 - yy * (1.0 / 720)))),
                    size * y * (1 - yy * (1.0 / 6 - yy * (1.0 / 120)))};
}

/* The gain is good to 1e-13. libm's cexp takes one number at a time, and ten times as long. Each
 * step runs over a block, so that the processor need not wait for one tone's long chain. */
void KERNEL(vs_travel)(float *restrict bins, const vs_tones *tones, double length_m)
{
    for (size_t first = 0; first < (size_t)tones->count; first += TRAVEL_BLOCK) {
        const size_t count = VS_MIN((size_t)tones->count - first, TRAVEL_BLOCK);
        double re[TRAVEL_BLOCK], im[TRAVEL_BLOCK];
        for (size_t i = 0; i < count; i++) {
            const phasor metre = phasor_of(&tones->propagation[first + i]);
            const phasor root = root_of_gain(metre.re * length_m, metre.im * length_m);
            re[i] = root.re;
            im[i] = root.im;
        }
        for (int half = 0; half < 2; half++)
            for (size_t i = 0; i < count; i++) {
                const phasor power = squared(squared(squared(squared((phasor){re[i], im[i]}))));
                re[i] = power.re;
                im[i] = power.im;
            }
        for (size_t i = 0, at = first; i < count; i++, at++) {
            const phasor gain = {re[i], im[i]};
            const phasor trip = times(phasor_of(&tones->echo[at]), squared(gain));
            const phasor rest = {1 - trip.re, trip.im};
            const phasor bin = times(times(phasor_of(&tones->through[at]), gain), rest);
            const double scale = 1 / (rest.re * rest.re + rest.im * rest.im);
            bins[2 * at] = (float)(bin.re * scale);
            bins[2 * at + 1] = (float)(bin.im * scale);
        }
    }
}
