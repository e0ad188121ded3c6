#include "analog/tables.h"

#include "analog/gauss.h"

#include <math.h>
#include <stdlib.h>

/* The largest sum of taps, with room for rounding in 16 bits. */
#define FULL_SCALE 30000.0

static double find_scale(const vs_eye *eye, int centre)
{
    double most_v = fmax(8 * eye->circuit.rx.noise_v, eye->circuit.rx.sensitivity_v);
    for (int at = centre; at < centre + VS_PHASES; at++) {
        double sum_v = 0;
        for (int age = -VS_LEAD_BITS; age < eye->pulse.bits; age++)
            sum_v += fabsf(vs_pulse_tap(&eye->pulse, at, age));
        most_v = fmax(most_v, sum_v);
    }
    return FULL_SCALE / most_v;
}

/* What `count` bits add at `at`. The first is the lowest and `age` old. Those younger than
 * `youngest` are left out. */
static int16_t sum_bits(const vs_tables *tables, const vs_pulse *pulse, int at, unsigned bits,
                        int count, int age, int youngest)
{
    double volts = 0;
    for (int i = 0; i < count && age - i >= youngest; i++)
        volts += (bits >> i & 1 ? 1.0 : -1.0) * vs_pulse_tap(pulse, at, age - i);
    return (int16_t)lrint(volts * tables->units_per_v);
}

static void fill_near(vs_tables *tables, const vs_pulse *pulse, int centre)
{
    for (int phase = 0; phase < VS_NEAR_PHASES; phase++)
        for (unsigned bits = 0; bits < VS_NEAR_PATTERNS; bits++)
            tables->near[phase][bits] =
                sum_bits(tables, pulse, centre + phase - VS_NEAR_CENTRE, bits,
                         VS_NEAR_BEFORE + 1 + VS_NEAR_AFTER, VS_NEAR_BEFORE, -VS_NEAR_AFTER);
}

static void fill_far(vs_tables *tables, const vs_pulse *pulse, int centre)
{
    for (size_t phase = 0; phase < VS_FAR_PHASES; phase++)
        for (unsigned nibble = 0; nibble < 16; nibble++) {
            const int at = centre + 2 * (int)phase - VS_PHASES, edge = at - VS_PHASES / 2;
            vs_samples *row = tables->rows + vs_tables_row(tables, phase, nibble);
            for (size_t i = 0; i < tables->row_size; i++) {
                const int age = (int)i - VS_BLOCK_BITS;
                row[i].data = sum_bits(tables, pulse, at, nibble, 4, age, VS_NEAR_BEFORE + 1);
                row[i].edge = sum_bits(tables, pulse, edge, nibble, 4, age, VS_NEAR_BEFORE + 1);
            }
        }
}

/* Each old block gets the mean of the taps that it has for the middle of the present block. */
static void fill_old(vs_tables *tables, const vs_pulse *pulse, int centre)
{
    const int half = VS_BLOCK_BITS / 2, blocks = (pulse->bits - centre / VS_PHASES) / VS_BLOCK_BITS;
    tables->old_blocks = VS_CLAMP(blocks - 1, tables->far_blocks, VS_OLD_BLOCKS - 2);
    for (int block = tables->far_blocks + 1; block <= tables->old_blocks; block++)
        for (int age = block * VS_BLOCK_BITS - half; age < block * VS_BLOCK_BITS + half; age++)
            tables->old[block] +=
                (float)(vs_pulse_tap(pulse, centre, age) * tables->units_per_v / VS_BLOCK_BITS);

    double tail_v = vs_pulse_tail_v(pulse);
    for (int age = tables->old_blocks * VS_BLOCK_BITS + half; age < pulse->bits; age++)
        tail_v += vs_pulse_tap(pulse, centre, age);
    tables->tail_decay = exp(-VS_BLOCK_BITS / pulse->tail_ui);
    tables->tail_gain = tail_v * tables->units_per_v * (1 - tables->tail_decay) / VS_BLOCK_BITS;
}

static void fill_functions(vs_tables *tables)
{
    for (int i = 0; i < VS_NORMALS / 2; i++) {
        const long z = lrint(vs_q_inverse((i + 0.5) / VS_NORMALS) * VS_NORMAL_ONE);
        tables->normal[i] = (int16_t)-z;
        tables->normal[VS_NORMALS - 1 - i] = (int16_t)z;
    }
    for (int i = 0; i < VS_NORMALS; i++)
        tables->sine[i] = (int16_t)lrint(sin(2 * M_PI * i / VS_NORMALS) * VS_NORMAL_ONE);
}

vs_tables *vs_tables_new(const vs_eye *eye, vs_error *err)
{
    const int centre = vs_phase_of(eye->timing.centre);
    const int span = vs_isi_span(&eye->pulse, centre, &eye->chain, eye->circuit.rx.noise_v);
    const int far_blocks = (span + VS_BLOCK_BITS - 1) / VS_BLOCK_BITS;
    const size_t row_size = (size_t)(far_blocks + 2) * VS_BLOCK_BITS;
    vs_tables *tables =
        calloc(1, sizeof *tables + VS_FAR_PHASES * 16 * row_size * sizeof(vs_samples));
    if (!tables) {
        vs_error_set(err, "out of memory");
        return NULL;
    }
    tables->circuit = eye->circuit;
    tables->centre_ui = (double)(eye->timing.centre - centre * VS_TICKS_PER_PHASE) / VS_TICKS;
    tables->units_per_v = find_scale(eye, centre);
    tables->far_blocks = far_blocks;
    tables->row_size = row_size;
    fill_near(tables, &eye->pulse, centre);
    fill_far(tables, &eye->pulse, centre);
    fill_old(tables, &eye->pulse, centre);
    fill_functions(tables);
    return tables;
}
