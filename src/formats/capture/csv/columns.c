/* CSV: which column is the time, and what kind of signal each of the others is. */
#include "formats/capture/csv/csv.h"

#include "base/quantity.h"
#include "base/text.h"
#include "result/findings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    WIDEST_BUS = 4096,
    BYTES_PER_PROGRESS = 1 << 20,
    LEAST_BARE_ROWS = 32, /* more than a table of timings has, and fewer than any link needs */
};

/* How far from its place on an even grid a rounded time may lie, in sample periods. */
static const double grid_tolerance = 0.3;

/* What the cells of the column that may be the time axis looked like. */
typedef struct axis_tally {
    double first, last;
    double least_step, most_step; /* the steps of the even grids that fit every time so far */
    uint64_t repeats;
    unsigned long back_line; /* where it first went back, or was no number */
} axis_tally;

static bool names_time(const vs_csv_column *column)
{
    return vs_csv_names_time(column->name) ||
           (column->is_time_unit && column->levels < column->filled);
}

static bool names_count(const char *name)
{
    static const char *const words[] = {"index", "sample", "samples", "nr", "no", "no.", "n", "#"};
    for (size_t i = 0; i < VS_COUNT(words); i++)
        if (vs_same(name, words[i]))
            return true;
    return false;
}

static bool names_bus(const char *name)
{
    vs_csv_column copy;
    long msb, lsb;
    vs_copy(copy.name, sizeof copy.name, name);
    return vs_cut_range(copy.name, &msb, &lsb);
}

/* Columns in which an analyser numbers its samples and marks its trigger. */
static bool is_bookkeeping(const vs_csv *csv, size_t k)
{
    const char *name = csv->column[k].name;
    return vs_after(name, "sample in ") || (k < csv->axis && (!*name || names_count(name))) ||
           (k > 0 && vs_same(name, "trigger") && vs_after(csv->column[k - 1].name, "sample in "));
}

static void tally_cell(vs_csv_column *column, const char *cell, unsigned long line)
{
    if (!*cell)
        return;
    column->filled++;
    double number;
    const char *digits = cell;
    const bool is_level = !cell[1] && strchr("01xXzZ", *cell);
    const unsigned radix = is_level ? 0 : vs_csv_prefix(cell, &digits);
    if (is_level ? *cell <= '1' : vs_csv_volts(cell, 1, &number))
        column->numbers++;
    else if (!column->first_odd_line)
        column->first_odd_line = line;
    column->levels += is_level;
    column->prefixed += radix > 0;
    column->longest = VS_MAX(column->longest, strlen(digits) * (radix == 16 ? 4 : 1));
    column->has_leading_zero |= cell[0] == '0' && cell[1];
    column->has_letters = column->has_letters || strpbrk(digits, "abcdefABCDEF") || radix == 16;
    column->has_non_binary =
        column->has_non_binary || digits[strspn(digits, "01xXzZ")] || radix == 16;
}

/* `row` counts from 0. A cell that is no number gives NaN. */
static inline void tally_time(axis_tally *axis, double time, uint64_t row, unsigned long line)
{
    if (!(fabs(time) < 1e30 && (row == 0 || time >= axis->last))) {
        axis->back_line = axis->back_line ? axis->back_line : line;
        time = isnan(time) ? 0 : time;
    }
    if (row == 0) {
        axis->first = time;
    } else {
        const double share = 1 / (double)(int64_t)row, step = (time - axis->first) * share;
        axis->least_step = VS_MAX(axis->least_step, step * (1 - grid_tolerance * share));
        axis->most_step = VS_MIN(axis->most_step, step * (1 + grid_tolerance * share));
        axis->repeats += time == axis->last;
    }
    axis->last = time;
}

static void tally_cells(vs_csv *csv, axis_tally *axis)
{
    double time;
    const char *time_cell = csv->cells.cell[csv->axis];
    if (!vs_csv_time(time_cell, &time))
        time = NAN;
    tally_time(axis, time, csv->rows++, csv->line);
    for (size_t k = 0; k < csv->width; k++) {
        if (!csv->column[k].has_data)
            continue;
        tally_cell(&csv->column[k], csv->cells.cell[k], csv->line);
        csv->column[k].copies_of_time += strcmp(csv->cells.cell[k], time_cell) == 0;
    }
}

static void tally_run(vs_csv *csv, axis_tally *axis, vs_csv_run run)
{
    const double *times = run.values;
    for (size_t k = 0; k < csv->width; k++) {
        vs_csv_column *column = &csv->column[k];
        if (!column->has_data)
            continue;
        times += k < csv->axis;
        column->filled += run.count;
        column->numbers += run.count;
        column->levels += run.levels & vs_csv_bit(k) ? run.count : 0;
        column->copies_of_time += run.copies & vs_csv_bit(k) ? run.count : 0;
    }
    axis_tally seen = *axis;
    for (size_t i = 0; i < run.count; i++) {
        VS_FETCH_AHEAD(&times[i * run.stride], false);
        tally_time(&seen, times[i * run.stride], csv->rows + i, csv->line + 1 - run.count + i);
    }
    *axis = seen;
    csv->rows += run.count;
}

static size_t data_columns(const vs_csv *csv, bool analog_only)
{
    size_t count = 0;
    for (size_t k = 0; k < csv->width; k++) {
        const vs_csv_column *column = &csv->column[k];
        count += column->has_data && k != csv->axis &&
                 (!analog_only || (column->is_numeric && column->levels < column->filled));
    }
    return count;
}

/* A bus's radix is told by the look of all its cells, so a table with one has no plain rows. */
static uint64_t plain_columns(const vs_csv *csv)
{
    uint64_t wanted = 0;
    for (size_t k = 0; k < csv->width; k++) {
        const vs_csv_column *column = &csv->column[k];
        if (column->has_data && (!column->is_numeric || names_bus(column->name)))
            return 0;
        wanted |= column->has_data ? vs_csv_bit(k) : 0;
    }
    return wanted;
}

/* Text after the last row is a footer, and half a row is a cut. Among the rows either is wrong. */
static bool tally_rows(vs_reader *reader, axis_tally *axis)
{
    vs_csv *csv = reader->state;
    unsigned long odd_line = 0;
    if (!vs_csv_start(reader, plain_columns(csv), true))
        return false;
    csv->cache.columns =
        csv->pieces->plan.wanted &
        ~(vs_csv_names_time(csv->column[csv->axis].name) ? vs_csv_bit(csv->axis) : 0);
    uint64_t told = 0;
    for (vs_csv_run run; vs_csv_next(reader, SIZE_MAX, &run);) {
        if (run.count == 0 && !vs_csv_is_row(csv)) {
            const char *key = vs_csv_cell(&csv->cells, csv->key);
            csv->cut_off = !odd_line && *key && strchr("+-.0123456789", *key);
            odd_line = odd_line ? odd_line : csv->line;
            if (!vs_input_filler(reader->input, csv->line_bytes))
                break;
            continue;
        }
        if (odd_line)
            return vs_fail(reader->job->err,
                           "%s:%lu: not a row of %zu cells like those around it; a file holds one "
                           "table of samples",
                           reader->name, odd_line, csv->width);
        if (run.count > 0)
            tally_run(csv, axis, run);
        else
            tally_cells(csv, axis);
        vs_csv_cache_add(csv, run);
        if (vs_input_offset(reader->input) - told < BYTES_PER_PROGRESS)
            continue;
        told = vs_input_offset(reader->input);
        if (!vs_job_progress(reader->job, "reading", vs_input_fraction(reader->input)))
            return false;
    }
    return vs_csv_ok(reader);
}

/* The times still give the rows' order and spacing, but no time base. */
static void drop_unit(vs_reader *reader, const char *unit)
{
    const vs_csv *csv = reader->state;
    if (csv->is_uniform)
        vs_reader_set_period(reader, csv->stated_period_s);
    else
        reader->tick_s = reader->unit_s = 1;
    reader->odd_unit = unit;
}

static void set_time_base(vs_reader *reader, const axis_tally *axis)
{
    vs_csv *csv = reader->state;
    const vs_csv_column *column = &csv->column[csv->axis];
    const double step = (axis->last - axis->first) / (double)VS_MAX(csv->rows - 1, 1U);
    /* An oscilloscope that prints too few digits repeats times, but still samples evenly. */
    const bool is_coarse = axis->repeats > csv->rows / 10 && data_columns(csv, true) > 0;
    const bool counts_samples =
        step == 1 && (column->scale == 1 || vs_after(column->name, "time unit"));
    csv->is_uniform = !csv->has_axis || is_coarse ||
                      (step > 0 && step >= axis->least_step && step <= axis->most_step);
    if (csv->has_axis && *column->odd_unit && !column->is_time_unit) {
        drop_unit(reader, column->odd_unit);
    } else if (!csv->is_uniform && names_count(column->name)) {
        reader->has_time = csv->stated_period_s > 0;
        reader->tick_s = reader->unit_s = reader->has_time ? csv->stated_period_s : 1;
    } else if (!csv->is_uniform) {
        reader->has_time = true;
        reader->unit_s = column->scale;
    } else if (!csv->has_axis || counts_samples || step <= 0) {
        vs_reader_set_period(reader, csv->stated_period_s);
    } else {
        const double period_s = step * column->scale;
        const bool agrees = fabs(csv->stated_period_s / period_s - 1) * (double)csv->rows < 1;
        char tidy[32];
        double tidy_s = period_s;
        snprintf(tidy, sizeof tidy, "%.8e", period_s);
        vs_scan_number(tidy, true, &tidy_s);
        vs_reader_set_period(reader, agrees && csv->rows > 100 ? csv->stated_period_s : tidy_s);
        reader->origin = axis->first / step;
    }
}

/* A column that only ever rises is the time, with or without a name. */
static bool settle_axis(vs_reader *reader, const axis_tally *axis)
{
    vs_csv *csv = reader->state;
    const vs_csv_column *column = &csv->column[csv->axis];
    const bool rises = !axis->back_line && axis->repeats <= csv->rows / 2 &&
                       axis->last > axis->first && column->levels < column->filled;
    if (names_time(column) && axis->back_line)
        return vs_fail(reader->job->err,
                       "%s:%lu: the time goes back or is no number; export one segment, in order",
                       reader->name, axis->back_line);
    csv->has_axis = vs_csv_names_time(column->name) ||
                    (data_columns(csv, false) > 0 &&
                     (names_time(column) || (rises && !vs_after(column->name, "ch"))));
    set_time_base(reader, axis);
    return true;
}

static unsigned guess_radix(const vs_csv_column *column, size_t width)
{
    if (!column->has_non_binary && (column->longest > (width + 3) / 4 || column->prefixed))
        return 2;
    if (column->has_letters || (column->has_leading_zero && column->longest == (width + 3) / 4))
        return 16;
    return column->longest > (width + 3) / 4 ? 10 : 16;
}

static void warn_of_gaps(vs_reader *reader, const vs_csv_column *column, const char *name)
{
    const uint64_t gaps = column->filled - column->numbers;
    if (gaps == 0 || vs_result_find(reader->job->result, VS_ID_CAPTURE_BAD_SAMPLES))
        return;
    vs_found *finding =
        vs_finding(reader->job->result, VS_WARNING, VS_ID_CAPTURE_BAD_SAMPLES,
                   "%s: %s of the cells of %s hold no number, the first on line %lu; the sample "
                   "before is used",
                   reader->name, vs_grouped(gaps).text, name, column->first_odd_line);
    vs_finding_fix(finding, "if the signal left the screen, capture it with more volts a division");
}

/* A mixed-signal oscilloscope gives each pod of logic probes as one decimal number. */
static void name_pod(vs_csv_column *column)
{
    const bool is_low = vs_same(column->name, "D0-D7");
    if (!is_low && !vs_same(column->name, "D8-D15"))
        return;
    vs_copy(column->name, sizeof column->name, is_low ? "D[7:0]" : "D[15:8]");
    column->radix = 10;
}

static bool declare_column(vs_reader *reader, vs_csv_column *column)
{
    const size_t number = vs_reader_signal_count(reader) + 1;
    if (!*column->name || vs_same(column->name, "logic"))
        snprintf(column->name, sizeof column->name, "CH%zu", number);
    vs_signal signal = {.name = column->name, .kind = VS_LOGIC, .width = 1};
    const bool has_range = vs_cut_range(column->name, &signal.msb, &signal.lsb);
    if (has_range)
        signal.width = (size_t)labs(signal.msb - signal.lsb) + 1;
    else if (2 * column->prefixed > column->filled - column->levels)
        signal =
            (vs_signal){column->name, VS_LOGIC, column->longest, .msb = (long)column->longest - 1};
    else if (column->levels < column->filled)
        signal.kind = 2 * column->numbers > column->filled ? VS_ANALOG : VS_WORDS;

    if (signal.kind == VS_WORDS || signal.width > WIDEST_BUS)
        signal = (vs_signal){.name = column->name, .kind = VS_WORDS};
    if (signal.kind == VS_ANALOG)
        warn_of_gaps(reader, column, signal.name);
    if (!column->radix)
        column->radix = guess_radix(column, signal.width);
    return vs_reader_declare(reader, signal);
}

/* Whether the file itself says that its rows follow each other in time. */
static bool is_timed(const vs_csv *csv)
{
    const vs_csv_column *axis = &csv->column[csv->axis];
    return vs_csv_names_time(axis->name) || axis->is_time_unit || vs_after(axis->name, "sample") ||
           (csv->stated_period_s > 0 && csv->column[csv->width - 1].is_sampled);
}

/* Without that, numbers are no evidence: logs, dumps and tables of timings have them too. Samples
 * come in many rows, and have no label in front and little else beside them. */
static bool is_bare_table(const vs_csv *csv, bool is_whole)
{
    size_t samples = 0, others = 0;
    for (size_t k = 0; k < csv->width; k++) {
        const vs_csv_column *column = &csv->column[k];
        const bool is_sample = column->is_sampled || names_bus(column->name) ||
                               (k == csv->axis && column->is_numeric && csv->separator != ' ');
        if (column->has_data && !is_sample &&
            (samples == 0 || !*column->name || csv->separator == ' '))
            return false;
        samples += column->has_data && is_sample;
        others += column->has_data && !is_sample;
    }
    return samples > others && csv->rows >= LEAST_BARE_ROWS &&
           (!is_whole || 2 * csv->rows > csv->line - csv->first_line);
}

bool vs_csv_read_columns(vs_reader *reader)
{
    vs_csv *csv = reader->state;
    csv->axis = csv->key;
    for (size_t k = 0; k < csv->width; k++)
        name_pod(&csv->column[k]);
    for (size_t k = csv->width; k-- > csv->key;)
        if (csv->column[k].is_numeric && vs_csv_names_time(csv->column[k].name))
            csv->axis = k;

    axis_tally axis = {.most_step = INFINITY};
    const bool is_tallied = tally_rows(reader, &axis);
    if (!is_timed(csv) && !is_bare_table(csv, is_tallied))
        return vs_csv_ok(reader) && vs_csv_refuse(reader);
    if (!is_tallied || !settle_axis(reader, &axis))
        return false;
    vs_csv_stop(csv);
    vs_csv_cache_finish(csv);
    for (size_t k = 0; k < csv->width; k++) {
        vs_csv_column *column = &csv->column[k];
        const bool is_time =
            csv->has_axis && (k == csv->axis || column->copies_of_time == csv->rows);
        column->has_data &= !is_time && !is_bookkeeping(csv, k);
        csv->column_of[vs_reader_signal_count(reader) % VS_CSV_COLUMNS] = (uint16_t)k;
        if (column->has_data && !declare_column(reader, column))
            return false;
    }
    return vs_reader_channel_count(reader) > 0 ||
           vs_fail(reader->job->err, "%s: the table has times but no samples", reader->name);
}
