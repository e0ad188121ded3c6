/* The pulse response: what the slicer sees of one bit. Any waveform is a sum of these. */
#ifndef VS_ANALOG_PULSE_H
#define VS_ANALOG_PULSE_H

#include "analog/circuit.h"
#include "base/error.h"

enum {
    VS_PHASES = 64,    /* samples in a bit */
    VS_LEAD_BITS = 12, /* kept before the peak */
};

/* A Gaussian edge takes this many standard deviations from 20% to 80%. */
#define VS_SIGMAS_PER_RISE 1.6832

typedef struct vs_pulse {
    float *volts;
    int bits;        /* its length */
    double start_ui; /* from the bit's leading edge at the driver to the first sample */
    /* The level that a long run settles at. What the kept samples lack of it comes later, dying
     * away with a time constant of `tail_ui`. */
    double settled_v, tail_ui;
} vs_pulse;

/* The response at the receiver's pins to a bit of 1 V, whatever the swing and the equaliser. */
bool vs_pulse_of_channel(vs_pulse *pulse, const vs_circuit *circuit, vs_error *err);

bool vs_pulse_copy(vs_pulse *to, const vs_pulse *from, vs_error *err);
void vs_pulse_free(vs_pulse *pulse);

/* These two work in place, in either order. */
void vs_pulse_equalise(vs_pulse *pulse, const vs_circuit *circuit);
void vs_pulse_drive(vs_pulse *pulse, vs_swing swing);

static inline float vs_pulse_at(const vs_pulse *pulse, int at)
{
    return at >= 0 && at < pulse->bits * VS_PHASES ? pulse->volts[at] : 0;
}

/* What the bit sent `age` bits earlier adds to a sample taken at `at`. */
static inline float vs_pulse_tap(const vs_pulse *pulse, int at, int age)
{
    return vs_pulse_at(pulse, at + age * VS_PHASES);
}

/* The part of the settled level that comes after the kept samples. */
double vs_pulse_tail_v(const vs_pulse *pulse);

/* The middle of the bit: the pulse is as high half a bit before it as half a bit after. */
int vs_pulse_middle(const vs_pulse *pulse);

/* The least that a one can be at `at`, after any bits whatever. */
double vs_pulse_least_v(const vs_pulse *pulse, int at);

/* The time constant of the four coupling capacitors, which are in series. */
double vs_droop_ui(const vs_circuit *circuit);

#endif
