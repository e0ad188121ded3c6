/* .hex: the vectors that we write for $readmemh, whose first line gives their layout. */
#include "formats/capture/bits.h"

#include "base/quantity.h"
#include "base/text.h"

#include <string.h>

typedef struct vectors {
    vs_wire_list wires;
    unsigned word_bits;
} vectors;

static bool match(const uint8_t *bytes, size_t size)
{
    size_t at = 0;
    while (at < size && bytes[at] <= ' ')
        at++;
    return size - at >= strlen(VS_HEX_MAGIC) &&
           memcmp(bytes + at, VS_HEX_MAGIC, strlen(VS_HEX_MAGIC)) == 0;
}

/* The number after `key`, or 0. */
static double setting(const char *line, const char *key, double most)
{
    const char *at = strstr(line, key);
    double value = 0;
    return at && vs_scan_number(at + strlen(key), false, &value) && value >= 0 && value <= most
               ? value
               : 0;
}

static bool open_vectors(vs_reader *reader)
{
    vectors *hex = reader->state;
    const char *line;
    do
        line = vs_input_line(reader->input);
    while (line && !*vs_skip_space(line));
    if (!line)
        return vs_input_ok(reader->input) &&
               vs_fail(reader->job->err, "%s: the header is missing", reader->name);

    const double version = setting(line, " version=", 1e6);
    if (version != VS_HEX_VERSION)
        return vs_fail(reader->job->err, "%s: .hex version %g, and this vserdes reads version %d",
                       reader->name, version, VS_HEX_VERSION);
    hex->word_bits = (unsigned)setting(line, " word_bits=", VS_WIRE_BITS_PER_CLOCK);
    if (hex->word_bits > 0)
        hex->wires = vs_wire_list_of((unsigned)setting(line, " links=", 2),
                                     (unsigned)setting(line, " lanes=", VS_LINK_LANES),
                                     setting(line, " clock=", 1) > 0);
    return vs_reader_declare_wires(reader, &hex->wires, setting(line, " bit_rate_bps=", 1e13));
}

static bool start(vs_reader *reader)
{
    return vs_input_rewind(reader->input);
}

/* False unless the text is a word of exactly the right length. */
static bool add_word(vs_reader *reader, const char *text)
{
    const vectors *hex = reader->state;
    const size_t digits = (hex->wires.count * hex->word_bits + 3) / 4;
    uint8_t line[VS_HEX_DIGITS / 2 + 8] = {0};
    if (strlen(text) != digits)
        return false;
    if (strspn(text, "0123456789abcdefABCDEF") < digits) {
        if (strspn(text, "0123456789abcdefABCDEFxXzZ") < digits)
            return false;
        vs_reader_add_unknown(reader, hex->word_bits, strspn(text, "zZ") == digits);
        return true;
    }
    for (size_t i = 0; i < digits; i++) {
        const int digit = text[digits - 1 - i] | 0x20;
        line[i / 2] |= (uint8_t)((digit <= '9' ? digit - '0' : digit - 'a' + 10) << 4 * (i % 2));
    }
    uint64_t bits[VS_CAPTURE_CHOSEN];
    for (size_t k = 0; k < reader->choice.count; k++)
        bits[k] = vs_bits_get(line, reader->choice.channel[k] * hex->word_bits, hex->word_bits);
    vs_reader_add_bits(reader, bits, hex->word_bits);
    return true;
}

static bool read_vectors(vs_reader *reader)
{
    const vectors *hex = reader->state;
    char *line;
    while (reader->rows + VS_READER_BITS <= VS_CAPTURE_ROWS &&
           (line = vs_input_line(reader->input))) {
        vs_cut(line, "//");
        line = vs_trim(line);
        if (!*line || add_word(reader, line))
            continue;
        const uint8_t *rest;
        reader->cut_off = vs_input_peek(reader->input, 1, &rest) == 0;
        if (!reader->cut_off)
            return vs_fail(reader->job->err, "%s:%lu: a line must hold %u hexadecimal digits",
                           reader->name, vs_input_line_number(reader->input),
                           (hex->wires.count * hex->word_bits + 3) / 4);
    }
    return true;
}

const vs_capture_format vs_hex_format = {
    .name = ".hex",
    .state_size = sizeof(vectors),
    .is_text = true,
    .match = match,
    .open = open_vectors,
    .start = start,
    .read = read_vectors,
};
