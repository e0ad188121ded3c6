/* One file of a capture, as each format's reader sees it. */
#ifndef VS_FORMATS_CAPTURE_READER_H
#define VS_FORMATS_CAPTURE_READER_H

#include "base/buffer.h"
#include "formats/capture.h"

/* The channels of this file that a pass reads, and the bit that each has in a row. */
typedef struct vs_choice {
    size_t count;
    size_t channel[VS_CAPTURE_CHOSEN];
    unsigned bit[VS_CAPTURE_CHOSEN];
    uint64_t logic, analog; /* the bits of each kind */
} vs_choice;

typedef struct vs_reader {
    const struct vs_capture_format *format;
    void *state; /* the format's own, zeroed at first */
    vs_job *job;
    vs_input *input;
    const char *name;

    /* `open` fills these in. They mean what they do in vs_capture_info. */
    vs_buffer signals, channels;
    double sample_period_s, tick_s;
    bool has_time, sample_is_bit;

    /* `read` adds rows, with times in the file's own unit, and keeps the totals up to date. */
    vs_choice choice;
    vs_row row[VS_CAPTURE_ROWS];
    float *volts[VS_CAPTURE_CHOSEN]; /* by bit */
    size_t rows;
    vs_row last; /* of vs_reader_add */
    double unit_s;
    double end;
    uint64_t samples;
    bool cut_off;
} vs_reader;

typedef struct vs_capture_format {
    const char *name;
    size_t state_size;
    bool is_text;
    /* Judges the first bytes, which for a text format are UTF-8 without a byte-order mark. */
    bool (*match)(const uint8_t *bytes, size_t size);
    bool (*open)(vs_reader *reader);
    /* Goes back to the first sample, for the reader's `choice`. */
    bool (*start)(vs_reader *reader);
    /* Adds at least one row, or none at the end. */
    bool (*read)(vs_reader *reader);
    /* Optional: vs_capture_count_changes in a single pass. */
    bool (*count_changes)(vs_reader *reader, uint64_t enough, uint64_t *changes);
    /* Optional: how far through, where that is not the input's own figure. */
    double (*fraction)(const vs_reader *reader);
    /* Optional. It is also called after `open` has failed. */
    void (*close)(vs_reader *reader);
} vs_capture_format;

extern const vs_capture_format vs_vcd_format, vs_fst_format, vs_sigrok_format, vs_packed_format,
    vs_hex_format, vs_csv_format, vs_float32_format;

/* The format that the input starts like, or NULL. */
const vs_capture_format *vs_capture_format_of(vs_input *input);

/* Declares a signal, and its channels unless it is an alias. The name is copied. */
bool vs_reader_declare(vs_reader *reader, vs_signal signal);
bool vs_reader_declare_one(vs_reader *reader, const char *name, vs_signal_kind kind);

/* Takes a range such as "[7:0]" or "[7..0]" off the end of a name, into `msb` and `lsb`. */
bool vs_cut_range(char *name, long *msb, long *lsb);

/* Says that the file's times count samples of this period, or of an unknown one if it is 0. */
void vs_reader_set_period(vs_reader *reader, double period_s);

static inline size_t vs_reader_signal_count(const vs_reader *reader)
{
    return reader->signals.size / sizeof(vs_signal);
}

static inline size_t vs_reader_channel_count(const vs_reader *reader)
{
    return reader->channels.size / sizeof(vs_channel);
}

static inline vs_signal *vs_reader_signal(const vs_reader *reader, size_t index)
{
    return (vs_signal *)(void *)reader->signals.bytes + index;
}

static inline vs_channel *vs_reader_channel(const vs_reader *reader, size_t index)
{
    return (vs_channel *)(void *)reader->channels.bytes + index;
}

static inline bool vs_reader_has_room(const vs_reader *reader)
{
    return reader->rows < VS_CAPTURE_ROWS;
}

/* Adds the next sample, whose volts are already in place, unless it tells nothing. */
static inline void vs_reader_add(vs_reader *reader, vs_row row)
{
    const vs_row *last = &reader->last;
    const uint64_t changed =
        (row.high ^ last->high) | (row.unknown ^ last->unknown) | (row.undriven ^ last->undriven);
    reader->row[reader->rows] = row;
    reader->rows += (changed | reader->choice.analog) != 0 || reader->samples == 0;
    reader->last = row;
    reader->samples++;
}

/* A sample as a float that is safe to compute with. */
static inline float vs_finite_volts(double volts)
{
    return volts > -1e18 && volts < 1e18 ? (float)volts : 0;
}

/* Goes to a place that vs_input_offset gave. */
bool vs_reader_seek(vs_reader *reader, uint64_t offset);

/* Copies the input to a temporary file without a name, for code that must seek. Returns its
 * descriptor, or -1 with the error set. */
int vs_reader_spool(vs_reader *reader);
int vs_reader_scratch_file(vs_reader *reader);

#endif
