/* Tables of samples as oscilloscopes and logic analysers export them. No maker is known by name:
 * the rows' own shape says where the data is, and the lines above it are searched for names, units
 * and a sample period. */
#ifndef VS_FORMATS_CAPTURE_CSV_H
#define VS_FORMATS_CAPTURE_CSV_H

#include "base/crew.h"
#include "formats/capture/reader.h"

enum {
    VS_CSV_COLUMNS = 4096,
    VS_CSV_HEAD_BYTES = 1 << 20,
    VS_CSV_PLAIN_COLUMNS = 64,                 /* a wider table has no plain rows */
    VS_CSV_PIECES = 3 * (VS_CREW_HELPERS + 1), /* read at once: three for each thread */
};

typedef struct vs_csv_cells {
    size_t count;
    const char *cell[VS_CSV_COLUMNS];
} vs_csv_cells;

/* Cuts a line into cells without their quotes or padding. A space stands for any white space. A
 * line of empty cells has none. */
void vs_csv_split(char *line, char separator, vs_csv_cells *cells);

static inline const char *vs_csv_cell(const vs_csv_cells *cells, size_t column)
{
    return column < cells->count ? cells->cell[column] : "";
}

static inline bool vs_csv_is_comment(const char *line)
{
    return line[0] == '#' && line[1] <= ' ';
}

/* A cell that is one number, with a decimal point or comma. */
bool vs_csv_number(const char *cell, double *value);

/* That times `scale`, or a voltage with a unit of its own, such as 12mV. */
bool vs_csv_volts(const char *cell, double scale, double *value);

/* The same, or a number with a unit of time, which is then applied, or a date and time. */
bool vs_csv_time(const char *cell, double *value);

/* What follows the word for time that starts a name, or NULL. */
const char *vs_csv_after_time(const char *name);
bool vs_csv_names_time(const char *name);

/* Bit number `place` of a value in `radix`, with or without its prefix. False if it is no value. */
typedef struct vs_csv_bits {
    uint64_t high, unknown, undriven;
} vs_csv_bits;
bool vs_csv_bit_of(const char *cell, unsigned radix, size_t place, vs_csv_bits *bit);

/* The radix that a prefix such as 0x or h gives, with the digits after it, or 0. */
unsigned vs_csv_prefix(const char *cell, const char **digits);

/* What one column is, and what all of its cells looked like. */
typedef struct vs_csv_column {
    bool has_data, is_numeric, is_sampled; /* in most rows of the file's head */
    char name[256];
    double scale; /* to volts or seconds */
    bool is_time_unit;
    char odd_unit[32]; /* one that is given, but not known */
    unsigned radix;    /* of a bus; 0 until it is known */

    uint64_t filled, levels, numbers, prefixed, copies_of_time;
    bool has_letters, has_non_binary, has_leading_zero;
    size_t longest;
    unsigned long first_odd_line; /* with a cell that is no number */
} vs_csv_column;

/* A set of columns. */
static inline uint64_t vs_csv_bit(size_t column)
{
    return UINT64_C(1) << column % VS_CSV_PLAIN_COLUMNS;
}

/* How many of the set come before this one. */
static inline size_t vs_csv_rank(uint64_t columns, size_t column)
{
    return (size_t)__builtin_popcountll(columns & (vs_csv_bit(column) - 1));
}

/* Plain rows, in which each wanted column holds a bare number. */
typedef struct vs_csv_run {
    const double *values; /* of the wanted columns, row by row */
    size_t stride, count;
    uint64_t levels, copies; /* tallied columns that hold only 0 or 1, and only the time's text */
} vs_csv_run;

typedef struct vs_csv_plan {
    char separator;
    bool tallies;
    size_t width, axis;
    uint64_t wanted;
} vs_csv_plan;

/* Whole lines of the file. */
typedef struct vs_csv_piece {
    vs_csv_plan plan;
    vs_task scan;
    vs_buffer text, values;
    size_t size, at; /* `run` holds the unused rows before `at` */
    vs_csv_run run;
} vs_csv_piece;

typedef struct vs_csv_cache {
    uint64_t columns; /* none if there is no cache */
    bool has_file;
    int file;
    vs_buffer values;
} vs_csv_cache;

/* Where a chosen channel comes from. */
typedef struct vs_csv_source {
    size_t column, place; /* in a bus */
    size_t rank;          /* among the wanted columns */
    float held;
} vs_csv_source;

typedef struct vs_csv {
    char separator;
    unsigned long first_line; /* of data */
    size_t key;               /* the first column that is numeric, and so tells data from text */
    size_t width;             /* the cells that a whole row has */
    double stated_period_s;
    vs_csv_column column[VS_CSV_COLUMNS];
    vs_csv_cells cells;

    bool has_axis, is_uniform;
    size_t axis;
    uint64_t rows;
    bool cut_off;

    uint16_t column_of[VS_CSV_COLUMNS]; /* by signal */
    vs_csv_cache cache;

    /* The pass under way */
    bool from_cache, is_starved;
    vs_csv_source chosen[VS_CAPTURE_CHOSEN];
    size_t axis_rank;
    vs_csv_piece pieces[VS_CSV_PIECES];
    size_t piece_count, piece;
    vs_crew crew;
    unsigned long line; /* the last that was given out */
    size_t line_bytes;
} vs_csv;

/* The separator under which the text's last lines are rows of numbers, or 0 if there is none. */
char vs_csv_separator(const char *text, size_t size);

/* Reads the start of the file into the first six members. */
bool vs_csv_read_head(vs_reader *reader);

/* Fails, saying that the file is no table of samples. */
bool vs_csv_refuse(const vs_reader *reader);

/* Reads all the rows once, to find the time axis and declare the other columns. */
bool vs_csv_read_columns(vs_reader *reader);

/* Starts a pass from the first line of data. With `tallies`, a plain row's other cells are empty.
 */
bool vs_csv_start(vs_reader *reader, uint64_t wanted, bool tallies);
void vs_csv_stop(vs_csv *csv);

/* Gives up to `most` plain rows, or else none and the next line that has any `cells`. At the end it
 * returns false: then ask whether all is well. */
bool vs_csv_next(vs_reader *reader, size_t most, vs_csv_run *run);
bool vs_csv_ok(const vs_reader *reader);

/* Each row goes into the cache as it is tallied: a run, or with an empty one the `cells`. */
void vs_csv_cache_add(vs_csv *csv, vs_csv_run run);
void vs_csv_cache_finish(vs_csv *csv);
void vs_csv_cache_drop(vs_csv_cache *cache);

/* The cached columns of some rows, or NULL with errno set. */
const float *vs_csv_cache_read(vs_csv_cache *cache, uint64_t row, size_t count);

/* Whether these cells are a row of data. */
bool vs_csv_is_row(const vs_csv *csv);

#endif
