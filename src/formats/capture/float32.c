/* Raw samples: little-endian float32 volts, one channel, no header. */
#include "formats/capture/reader.h"

#include <math.h>
#include <string.h>

enum { LEAST_SAMPLES = 8 };

/* Other data, read as floats, soon gives sizes that no voltage has. Text may not, so it is ruled
 * out by itself. */
static bool match(const uint8_t *bytes, size_t size)
{
    const size_t count = size / sizeof(float);
    size_t plausible = 0, binary = 0;
    for (size_t i = 0; i < count; i++) {
        float volts;
        memcpy(&volts, bytes + i * sizeof volts, sizeof volts);
        plausible += volts == 0 || (fabsf(volts) > 1e-20F && fabsf(volts) < 1e5F);
    }
    for (size_t i = 0; i < size; i++)
        binary += bytes[i] < '\t' || bytes[i] > '~';
    return count >= LEAST_SAMPLES && plausible >= count - count / 16 && binary >= size / 16;
}

static bool open_samples(vs_reader *reader)
{
    vs_reader_set_period(reader, 0);
    return vs_reader_declare_one(reader, "", VS_ANALOG);
}

static bool start(vs_reader *reader)
{
    return vs_input_rewind(reader->input);
}

static bool read_samples(vs_reader *reader)
{
    float unwanted[VS_CAPTURE_ROWS];
    float *volts = reader->choice.count > 0 ? reader->volts[reader->choice.bit[0]] : unwanted;
    const size_t size = vs_input_read(reader->input, volts, sizeof unwanted);
    reader->cut_off |= size % sizeof *volts != 0;
    reader->rows = size / sizeof *volts;
    for (size_t i = 0; i < reader->rows; i++) {
        volts[i] = vs_finite_volts(volts[i]);
        reader->row[i] = (vs_row){.time_s = (double)(int64_t)(reader->samples + i)};
    }
    reader->samples += reader->rows;
    reader->end = (double)reader->samples;
    return true;
}

const vs_capture_format vs_float32_format = {
    .name = "float32",
    .state_size = 1,
    .match = match,
    .open = open_samples,
    .start = start,
    .read = read_samples,
};
