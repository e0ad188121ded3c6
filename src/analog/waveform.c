#include "analog/waveform.h"

void vs_waveform_shape_init(vs_waveform_shape *shape, const vs_pulse *pulse, int middle)
{
    for (int phase = 0; phase < VS_PHASES; phase++)
        for (int tap = 0; tap < VS_WAVEFORM_TAPS; tap++)
            shape->taps[phase][tap] =
                vs_pulse_tap(pulse, middle - VS_PHASES / 2 + phase, tap - VS_WAVEFORM_LAG);
}

void vs_waveform_send(vs_waveform *waveform, int level)
{
    waveform->latest = (waveform->latest + VS_WAVEFORM_TAPS - 1) % VS_WAVEFORM_TAPS;
    waveform->levels[waveform->latest] = (float)level;
    waveform->levels[waveform->latest + VS_WAVEFORM_TAPS] = (float)level;
}

float vs_waveform_at(const vs_waveform *waveform, const vs_waveform_shape *shape, unsigned phase)
{
    enum { SUMS = 16 }; /* kept apart, so that the compiler may work on them together */
    const float *levels = waveform->levels + waveform->latest, *taps = shape->taps[phase];
    float sums[SUMS] = {0}, volts = 0;
    for (size_t tap = 0; tap < VS_WAVEFORM_TAPS; tap += SUMS)
        for (size_t i = 0; i < SUMS; i++)
            sums[i] += levels[tap + i] * taps[tap + i];
    for (size_t i = 0; i < SUMS; i++)
        volts += sums[i];
    return volts;
}
