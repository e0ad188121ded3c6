/* Touchstone 1 and 2 files of 2 or 4 ports. docs/formats/touchstone.md says what is read. */
#ifndef VS_FORMATS_TOUCHSTONE_H
#define VS_FORMATS_TOUCHSTONE_H

#include "analog/measured.h"
#include "base/input.h"

typedef struct vs_touchstone {
    const char *name;
    unsigned version, ports;
    double reference_ohm[4];
    const char *path; /* which ports the signal takes, as in "1,3 to 2,4" */

    /* That path as a two-port, differential if there are four ports, and its own references. */
    vs_point *points;
    size_t count;
    double path_ohm[2];

    /* The most that the whole matrix gives back of a wave, where that is beyond a measurement's
     * error. 0 for a passive network. */
    double gain, gain_hz;
} vs_touchstone;

/* Turns the input to text, so ask after the binary formats. */
bool vs_touchstone_recognise(vs_input *input);

/* The result lives as long as the job. The input stays open. */
bool vs_touchstone_read(vs_job *job, vs_input *input, vs_touchstone *file);

/* For `info`: reads the file and fills the result, with the loss --at a frequency. */
bool vs_touchstone_describe(vs_job *job, vs_input *input);

#endif
