/* From a file's numbers to S-parameters, and from those to the one path that a signal takes. */
#include "formats/touchstone/network.h"

#include <math.h>

enum { POWER_STEPS = 24, ORDER_POINTS = 8 };

typedef double complex square[VS_MOST_PORTS][VS_MOST_PORTS];

static double complex value_of(const vs_network_header *header, const double pair[2])
{
    if (header->notation == VS_REAL_IMAGINARY)
        return pair[0] + I * pair[1];
    const double size = header->notation == VS_DECIBEL_ANGLE ? pow(10, pair[0] / 20) : pair[0];
    return size * cexp(I * (pair[1] * M_PI / 180));
}

static void unpack(const vs_network_header *header, const double *pair, square m)
{
    const bool full = header->layout == VS_FULL_MATRIX;
    const bool by_columns = header->ports == 2 && !header->rows_first;
    for (unsigned row = 0; row < header->ports; row++) {
        const unsigned first = header->layout == VS_UPPER_MATRIX ? row : 0;
        const unsigned end = header->layout == VS_LOWER_MATRIX ? row + 1 : header->ports;
        for (unsigned column = first; column < end; column++, pair += 2) {
            if (!full || !by_columns)
                m[row][column] = value_of(header, pair);
            if (!full || by_columns)
                m[column][row] = value_of(header, pair);
        }
    }
}

/* Gauss-Jordan elimination: `right` becomes the inverse of `left` times itself. */
static void solve(unsigned size, square left, square right)
{
    for (unsigned pivot = 0; pivot < size; pivot++) {
        const double complex scale = 1 / left[pivot][pivot];
        for (unsigned column = 0; column < size; column++) {
            left[pivot][column] *= scale;
            right[pivot][column] *= scale;
        }
        for (unsigned row = 0; row < size; row++) {
            const double complex share = row == pivot ? 0 : left[row][pivot];
            for (unsigned column = 0; column < size; column++) {
                left[row][column] -= share * left[pivot][column];
                right[row][column] -= share * right[pivot][column];
            }
        }
    }
}

/* With z and y in units of the references, as version 1 has them already, S = (z + 1)^-1 (z - 1)
 * = -(y + 1)^-1 (y - 1). For a passive network no pivot of these can be zero. */
static void scatter(const vs_network_header *header, square m)
{
    const double sign = header->parameter == 'Z' ? 1 : -1;
    square sum;
    for (unsigned row = 0; row < header->ports; row++)
        for (unsigned column = 0; column < header->ports; column++) {
            const double ohm = sqrt(header->reference_ohm[row] * header->reference_ohm[column]);
            const double complex x = m[row][column] * (header->version == 1 ? 1 : pow(ohm, -sign));
            sum[row][column] = x + (row == column);
            m[row][column] = sign * (x - (row == column));
        }
    solve(header->ports, sum, m);
}

bool vs_network_matrix(const vs_network_header *header, const double *numbers, vs_matrix *matrix,
                       vs_error *err)
{
    if (header->parameter == 'G' || header->parameter == 'H')
        return vs_fail(err, "%c-parameters are not read; save the file with S, Y or Z",
                       header->parameter);
    *matrix = (vs_matrix){.frequency_hz = numbers[0] * header->unit_hz};
    if (matrix->frequency_hz < 0 || matrix->frequency_hz > 1e15)
        return vs_fail(err, "%g Hz is no frequency of a network", matrix->frequency_hz);
    square m = {{0}};
    unpack(header, numbers + 1, m);
    if (header->parameter != 'S')
        scatter(header, m);
    for (unsigned row = 0; row < header->ports; row++)
        for (unsigned column = 0; column < header->ports; column++) {
            if (!(cabs(m[row][column]) < 1e9))
                return vs_fail(err,
                               "S%u%u is too large to be real; check the format in the '#' line",
                               row + 1, column + 1);
            matrix->s[row][column] = (float complex)m[row][column];
        }
    return true;
}

/* The largest singular value, by the power method. */
static double gain_of(const vs_matrix *matrix, unsigned ports)
{
    double complex in[VS_MOST_PORTS] = {1, 0.3 + 0.8 * I, -0.6 + 0.2 * I, 0.4 - 0.5 * I};
    double power = 0;
    for (int step = 0; step < POWER_STEPS; step++) {
        double complex back[VS_MOST_PORTS] = {0};
        for (unsigned to = 0; to < ports; to++) {
            double complex out = 0;
            for (unsigned from = 0; from < ports; from++)
                out += matrix->s[to][from] * in[from];
            for (unsigned from = 0; from < ports; from++)
                back[from] += conjf(matrix->s[to][from]) * out;
        }
        power = 0;
        for (unsigned port = 0; port < ports; port++)
            power += creal(back[port] * conj(back[port]));
        power = sqrt(power);
        for (unsigned port = 0; power > 0 && port < ports; port++)
            in[port] = back[port] / power;
    }
    return sqrt(power);
}

/* Measurements of passive parts stray a little past 1. Reflections are harder to calibrate than the
 * through path, most of all at microwaves, where no link here has any signal. */
static bool is_passive(const vs_point *point, double gain)
{
    return cabs(point->value.s21) <= 1.02 && gain <= (point->frequency_hz > 5e9 ? 1.2 : 1.1);
}

/* A pair's ports, from 0: P and N at the near end, then at the far end. */
typedef struct port_order {
    unsigned port[2][2];
    const char *name;
} port_order;

static const port_order orders[] = {
    {{{0, 2}, {1, 3}}, "1,3 to 2,4"},
    {{{0, 1}, {2, 3}}, "1,2 to 3,4"},
    {{{0, 1}, {3, 2}}, "1,2 to 4,3"},
};

/* At low frequencies, before crosstalk grows, only the two legs pass anything. A network that shows
 * no such legs gets the commonest order. */
static const port_order *find_order(const vs_matrix *matrices, size_t count)
{
    const port_order *best = orders;
    double most = 0;
    for (const port_order *order = orders; order < orders + VS_COUNT(orders); order++) {
        double through = 0;
        for (size_t i = 0; i < VS_MIN(count, ORDER_POINTS); i++)
            through += cabs(matrices[i].s[order->port[1][0]][order->port[0][0]]) *
                       cabs(matrices[i].s[order->port[1][1]][order->port[0][1]]);
        if (through > most) {
            most = order == orders ? 2 * through : through;
            best = order;
        }
    }
    return best;
}

static double complex path_value(const vs_network_header *header, const port_order *order,
                                 const vs_matrix *m, unsigned to, unsigned from)
{
    if (header->ports == 2)
        return m->s[to][from];
    if (header->differential_count)
        return m->s[header->differential[to]][header->differential[from]];
    const unsigned *out = order->port[to], *in = order->port[from];
    return (m->s[out[0]][in[0]] - m->s[out[0]][in[1]] - m->s[out[1]][in[0]] + m->s[out[1]][in[1]]) /
           2;
}

static void name_path(const vs_network_header *header, const port_order *order, vs_touchstone *file)
{
    const double *ohm = header->reference_ohm;
    file->path = header->ports == 2           ? "1 to 2"
                 : header->differential_count ? "D1 to D2"
                                              : order->name;
    for (unsigned end = 0; end < 2; end++)
        file->path_ohm[end] = header->ports == 2 ? ohm[end]
                              : header->differential_count
                                  ? 2 * ohm[end ? 3 : 0]
                                  : ohm[order->port[end][0]] + ohm[order->port[end][1]];
}

bool vs_network_reduce(vs_job *job, const vs_network_header *header, const vs_matrix *matrices,
                       size_t count, vs_touchstone *file)
{
    const port_order *order = find_order(matrices, count);
    name_path(header, order, file);
    file->count = count;
    file->points = VS_NEW(job->arena, vs_point, count);
    if (!file->points)
        return vs_fail_memory(job->err);
    for (size_t i = 0; i < count; i++) {
        const vs_matrix *m = &matrices[i];
        file->points[i].frequency_hz = m->frequency_hz;
        file->points[i].value = (vs_twoport){
            .s11 = path_value(header, order, m, 0, 0),
            .s21 = path_value(header, order, m, 1, 0),
            .s12 = path_value(header, order, m, 0, 1),
            .s22 = path_value(header, order, m, 1, 1),
        };
        const double gain = gain_of(m, header->ports);
        if (!is_passive(&file->points[i], gain) && gain > file->gain) {
            file->gain = gain;
            file->gain_hz = m->frequency_hz;
        }
    }
    return true;
}
