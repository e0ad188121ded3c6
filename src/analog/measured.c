#include "analog/measured.h"

#include "base/macros.h"

#include <math.h>
#include <stdbool.h>

enum {
    DELAY_POINTS = 32,
    DELAY_TRIALS = 8192, /* at 16 to a turn of the highest of those */
    MOST_REPEATS = 16,
};

/* How far below the highest a peak of the impulse response may be, and still be the true one. */
#define HIGH_PEAK 0.98

/* The skin effect delays a sine wave by as many radians as it takes nepers off it. Without that, a
 * line's phase is its delay alone. */
static double complex without_skin(const vs_point *point)
{
    return point->value.s21 * cexp(-I * log(VS_CLAMP(cabs(point->value.s21), 1e-3, 1)));
}

/* The lowest points, from which the delay is found. */
typedef struct lowest {
    double frequency_hz[DELAY_POINTS];
    double complex through[DELAY_POINTS];
    size_t count;
} lowest;

/* The impulse response at `delay_s`. */
static double arrival(const lowest *low, double delay_s)
{
    double sum = 0;
    for (size_t i = 0; i < low->count; i++) {
        const double angle = 2 * M_PI * low->frequency_hz[i] * delay_s;
        sum += creal(low->through[i]) * cos(angle) - cimag(low->through[i]) * sin(angle);
    }
    return sum;
}

/* Even steps make the impulse response repeat, so its earliest high peak is the true one. */
static double find_delay_s(const lowest *low)
{
    const double step_s = 1 / (16 * low->frequency_hz[low->count - 1]);
    float heights[DELAY_TRIALS];
    float highest = 0;
    for (size_t i = 0; i < DELAY_TRIALS; i++) {
        heights[i] = (float)fabs(arrival(low, (double)i * step_s));
        highest = fmaxf(highest, heights[i]);
    }
    size_t at = 0;
    while (heights[at] < HIGH_PEAK * highest)
        at++;
    while (at + 1 < DELAY_TRIALS && heights[at + 1] > heights[at])
        at++;
    return (double)at * step_s;
}

/* From 300 kHz to 3 GHz in 201 points, the repeats are nearly as high as the true peak. But so low
 * a first point has less than half a turn of phase, which tells them apart. */
static double pick_repeat_s(const lowest *low, double delay_s, double polarity)
{
    const double first_hz = low->frequency_hz[0], step_hz = low->frequency_hz[1] - first_hz;
    if (first_hz == 0 || first_hz > step_hz / 8 || cabs(low->through[0]) < 0.5)
        return delay_s;
    const double rough_s = -carg(polarity * low->through[0]) / (2 * M_PI * first_hz);
    const double repeats = round((rough_s - delay_s) * step_hz);
    const double later_s = delay_s + VS_CLAMP(repeats, 0, MOST_REPEATS) / step_hz;
    const bool is_peak = polarity * arrival(low, later_s) > 0.9 * polarity * arrival(low, delay_s);
    return is_peak ? later_s : delay_s;
}

void vs_measured_unwrap(vs_measured_pair *pair)
{
    lowest low = {.count = VS_MIN(pair->count, DELAY_POINTS)};
    for (size_t i = 0; i < low.count; i++) {
        low.frequency_hz[i] = pair->points[i].frequency_hz;
        low.through[i] = without_skin(&pair->points[i]);
    }
    const double earliest_s = find_delay_s(&low);
    const double polarity = arrival(&low, earliest_s) < 0 ? -1 : 1;
    pair->delay_s = pick_repeat_s(&low, earliest_s, polarity);

    double phase = 0, frequency_hz = 0;
    const vs_point *octave_down = pair->points;
    for (size_t i = 0; i < pair->count; i++) {
        vs_point *point = &pair->points[i];
        /* A lossy line gets faster with frequency, so its delay is taken afresh from the last
         * octave, if that is wide enough to trust for this step. */
        while (octave_down->frequency_hz < frequency_hz / 2)
            octave_down++;
        const double width_hz = frequency_hz - octave_down->frequency_hz;
        if (width_hz > 4 * (point->frequency_hz - frequency_hz))
            pair->delay_s = fmax((octave_down->phase - phase) / (2 * M_PI * width_hz), 0);
        point->value.s21 *= polarity;
        point->value.s12 *= polarity;
        phase -= 2 * M_PI * (point->frequency_hz - frequency_hz) * pair->delay_s;
        phase += remainder(carg(point->value.s21) - phase, 2 * M_PI);
        point->phase = phase;
        frequency_hz = point->frequency_hz;
    }
}

static vs_twoport reciprocal(double complex s11, double complex s22, double gain, double phase)
{
    const double complex through = gain * cexp(I * phase);
    return (vs_twoport){s11, through, through, s22, 0};
}

static vs_twoport below(const vs_measured_pair *pair, double frequency_hz)
{
    const vs_point *first = pair->points, *later = first + 1, *last = first + pair->count - 1;
    while (later < last && later->frequency_hz < 2 * first->frequency_hz)
        later++;
    const double gain = cabs(first->value.s21), share = frequency_hz / first->frequency_hz;
    const double slope =
        (gain - cabs(later->value.s21)) / (sqrt(later->frequency_hz / first->frequency_hz) - 1);
    const double at_dc = VS_CLAMP(gain + slope, 0, fmax(gain, 1));
    return reciprocal(first->value.s11 * share, first->value.s22 * share,
                      at_dc + (gain - at_dc) * sqrt(share), first->phase * share);
}

static vs_twoport above(const vs_measured_pair *pair, double frequency_hz)
{
    const vs_point *last = &pair->points[pair->count - 1];
    const double ratio = frequency_hz / last->frequency_hz;
    const double beyond = 2 * M_PI * (frequency_hz - last->frequency_hz) * pair->delay_s;
    const double gain = VS_CLAMP(cabs(last->value.s21), 1e-20, 1);
    vs_twoport piece =
        reciprocal(last->value.s11 / ratio, last->value.s22 / ratio, 1, last->phase - beyond);
    piece.nepers = -log(gain) * ratio;
    return piece;
}

vs_twoport vs_measured_at(const vs_measured_pair *pair, double frequency_hz)
{
    size_t low = 0, high = pair->count - 1;
    if (frequency_hz < pair->points[low].frequency_hz)
        return below(pair, frequency_hz);
    if (frequency_hz > pair->points[high].frequency_hz)
        return above(pair, frequency_hz);
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (pair->points[middle].frequency_hz <= frequency_hz)
            low = middle;
        else
            high = middle;
    }
    const vs_point *a = &pair->points[low], *b = &pair->points[high];
    const double to_b = (frequency_hz - a->frequency_hz) / (b->frequency_hz - a->frequency_hz);
    const double to_a = 1 - to_b;
    return reciprocal(
        to_a * a->value.s11 + to_b * b->value.s11, to_a * a->value.s22 + to_b * b->value.s22,
        to_a * cabs(a->value.s21) + to_b * cabs(b->value.s21), to_a * a->phase + to_b * b->phase);
}
