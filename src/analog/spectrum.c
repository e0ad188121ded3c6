#include "analog/spectrum.h"

#include "analog/pulse.h"
#include "base/random.h"

#include <kiss_fftr.h>
#include <math.h>
#include <stdlib.h>

enum {
    CYCLES = 4096, /* in which the sweep goes once to and fro */
    CYCLE_SAMPLES = 64,
    SAMPLES = CYCLES * CYCLE_SAMPLES,
    LINES_PER_POINT = (2 * VS_HARMONICS + 1) * CYCLES / 2 / VS_SPECTRUM_POINTS,
};

/* Each sample gets the share of its period for which the wave is high. */
static void add_high(float *samples, double from, double to)
{
    for (long i = (long)floor(from); (double)i < to; i++)
        samples[(i + SAMPLES) % SAMPLES] +=
            (float)(fmin(to, (double)i + 1) - fmax(from, (double)i));
}

static void draw_wave(float *samples, const vs_square_wave *wave, vs_random random)
{
    for (int cycle = 0; cycle < CYCLES; cycle++) {
        const double triangle = 4 * fabs((double)cycle / CYCLES - 0.5) - 1;
        const double chance = 2 * vs_random_uniform(&random) - 1;
        const double start = cycle + wave->sweep * triangle + wave->scatter * chance;
        add_high(samples, start * CYCLE_SAMPLES, (start + wave->duty) * CYCLE_SAMPLES);
    }
}

static void read_lines(vs_spectrum *spectrum, const vs_square_wave *wave, const kiss_fft_cpx *lines)
{
    *spectrum = (vs_spectrum){0};
    for (int line = 1; line < VS_SPECTRUM_POINTS * LINES_PER_POINT; line++) {
        const double frequency_hz = wave->frequency_hz * line / CYCLES;
        const double edge = M_PI * frequency_hz * wave->rise_s / VS_SIGMAS_PER_RISE;
        const double sample = M_PI * line / SAMPLES;
        const double volts = hypotf(lines[line].r, lines[line].i) * M_SQRT2 / SAMPLES *
                             wave->swing_v * exp(-2 * edge * edge) * sample / sin(sample);
        const double level_dbuv = 20 * log10(fmax(volts / 1e-6, 1));
        const int point = line / LINES_PER_POINT, harmonic = (line + CYCLES / 2) / CYCLES;
        if (level_dbuv > spectrum->level_dbuv[point] || spectrum->frequency_hz[point] == 0) {
            spectrum->level_dbuv[point] = level_dbuv;
            spectrum->frequency_hz[point] = frequency_hz;
        }
        if (harmonic > 0 && level_dbuv > spectrum->harmonic_dbuv[harmonic - 1])
            spectrum->harmonic_dbuv[harmonic - 1] = level_dbuv;
    }
}

bool vs_spectrum_of(vs_spectrum *spectrum, const vs_square_wave *wave, uint64_t seed, vs_error *err)
{
    float *samples = calloc(SAMPLES, sizeof *samples);
    kiss_fft_cpx *lines = malloc((SAMPLES / 2 + 1) * sizeof *lines);
    kiss_fftr_cfg forward = kiss_fftr_alloc(SAMPLES, 0, NULL, NULL);
    const bool ok = samples && lines && forward;
    if (ok) {
        draw_wave(samples, wave, vs_random_seed(seed, 0));
        kiss_fftr(forward, samples, lines);
        read_lines(spectrum, wave, lines);
    }
    kiss_fftr_free(forward);
    free(lines);
    free(samples);
    return ok || vs_fail_memory(err);
}

/* A phase that is spread evenly over x radians either way leaves sin(x) / x of the line. */
double vs_sweep_for(double reduction_db)
{
    double low = 0, high = M_PI;
    for (int i = 0; i < 40; i++) {
        const double x = (low + high) / 2;
        if (-20 * log10(sin(x) / x) < reduction_db)
            low = x;
        else
            high = x;
    }
    return low / (2 * M_PI);
}
