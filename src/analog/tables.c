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
            tables->near[(unsigned)phase * VS_NEAR_PATTERNS + bits] =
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
    for (int block = tables->far_blocks + 1; block <= tables->old_blocks; block++) {
        double sum_v = 0;
        for (int age = block * VS_BLOCK_BITS - half; age < block * VS_BLOCK_BITS + half; age++)
            sum_v += vs_pulse_tap(pulse, centre, age);
        tables->old[block] =
            (int32_t)lrint(sum_v / VS_BLOCK_BITS * tables->units_per_v * VS_OLD_ONE);
    }

    double tail_v = vs_pulse_tail_v(pulse);
    for (int age = tables->old_blocks * VS_BLOCK_BITS + half; age < pulse->bits; age++)
        tail_v += vs_pulse_tap(pulse, centre, age);
    tables->tail_decay = exp(-VS_BLOCK_BITS / pulse->tail_ui);
    tables->tail_gain = tail_v * tables->units_per_v * (1 - tables->tail_decay) / VS_BLOCK_BITS;
}

/* Each draw is the middle of one of `count` equally likely slices of the distribution. */
static void fill_slices(int16_t *draws, int count, double sigma, const int32_t offsets[4], int most)
{
    for (int i = 0; i < count / 2; i++) {
        const double away = sigma * vs_q_inverse((i + 0.5) / count);
        const int mirror = count - 1 - i;
        draws[i] = (int16_t)lrint(VS_CLAMP(offsets[i % 4] - away, -most, most));
        draws[mirror] = (int16_t)lrint(VS_CLAMP(offsets[mirror % 4] + away, -most, most));
    }
}

static void fill_draws(vs_draws *draws, int32_t edge_offset, int most)
{
    const int32_t edge_offsets[4] = {-edge_offset, edge_offset, -edge_offset, edge_offset};
    fill_slices(draws->data, VS_DATA_DRAWS, draws->sigma, draws->offsets, most);
    fill_slices(draws->edge, VS_EDGE_DRAWS, draws->sigma, edge_offsets, most);
    for (int i = 0; i < VS_TAIL_DRAWS; i++)
        draws->data[i] = draws->data[VS_DATA_DRAWS - 1 - i] = VS_IN_TAIL;
}

static int32_t grains(double ui)
{
    return (int32_t)lrint(VS_CLAMP(ui, -1000, 1000) * VS_GRAINS);
}

static void fill_randomness(vs_tables *tables, const vs_eye *eye)
{
    const vs_circuit *circuit = &eye->circuit;
    const int32_t band = (int32_t)lrint(circuit->rx.sensitivity_v / 2 * tables->units_per_v);
    tables->noise = (vs_draws){.sigma = circuit->rx.noise_v * tables->units_per_v,
                               .offsets = {-band, band, -band, band}};
    fill_draws(&tables->noise, 0, INT16_MAX);

    const int32_t side = grains(circuit->tx.deterministic_jitter_s / 2 * circuit->bit_rate_bps);
    const int32_t early = grains(eye->early_ui), late = grains(eye->late_ui);
    tables->jitter =
        (vs_draws){.sigma = circuit->tx.random_jitter_s * circuit->bit_rate_bps * VS_GRAINS,
                   .offsets = {-side - early, side - early, -side + late, side + late}};
    fill_draws(&tables->jitter, side, VS_MOST_JITTER);

    if (circuit->tx.sine_jitter_ui == 0)
        return;
    tables->sine_step = (uint64_t)ldexp(fmod(vs_sine_turns_per_bit(circuit), 1), 63) * 2;
    for (int i = 0; i < 1 << VS_SINE_BITS; i++)
        tables->sine[i] =
            grains(circuit->tx.sine_jitter_ui / 2 * sin(ldexp(2 * M_PI * i, -VS_SINE_BITS)));
}

vs_tables *vs_tables_new(const vs_eye *eye, vs_error *err)
{
    const int centre = vs_phase_of(eye->timing.centre);
    const int span = vs_isi_span(eye->trellis, centre);
    const int far_blocks = (span + VS_BLOCK_BITS - 1) / VS_BLOCK_BITS;
    const size_t row_size = (size_t)(far_blocks + 2) * VS_BLOCK_BITS;
    vs_tables *tables =
        calloc(1, sizeof *tables + VS_FAR_PHASES * 16 * row_size * sizeof(vs_samples));
    if (!tables) {
        vs_error_memory(err);
        return NULL;
    }
    tables->circuit = eye->circuit;
    tables->centre_ui = vs_sampling_rest_ui(&eye->timing);
    tables->units_per_v = find_scale(eye, centre);
    tables->far_blocks = far_blocks;
    tables->row_size = row_size;
    fill_near(tables, &eye->pulse, centre);
    fill_far(tables, &eye->pulse, centre);
    fill_old(tables, &eye->pulse, centre);
    fill_randomness(tables, eye);
    return tables;
}
