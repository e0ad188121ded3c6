#include "formats/capture/reader.h"

#include <string.h>

enum { LOOK_BYTES = 64 << 10 };

/* Those with a signature come first, and those that can only be guessed at last. */
static const vs_capture_format *const formats[] = {
    &vs_packed_format, &vs_sigrok_format, &vs_fst_format,     &vs_vcd_format,
    &vs_hex_format,    &vs_csv_format,    &vs_float32_format,
};

/* Looks at text as vs_input_as_text would give it, without committing the input to being text. */
static bool matches_as_text(const vs_capture_format *format, const uint8_t *bytes, size_t size)
{
    if (size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0)
        return format->match(bytes + 3, size - 3);
    if (size < 4)
        return format->match(bytes, size);

    const bool marked = memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0;
    const bool little = marked ? bytes[0] == 0xFF : bytes[0] && !bytes[1] && bytes[2] && !bytes[3];
    const bool big = marked ? !little : !bytes[0] && bytes[1] && !bytes[2] && bytes[3];
    if (!little && !big)
        return format->match(bytes, size);

    uint8_t narrow[LOOK_BYTES / 2];
    size_t count = 0;
    for (size_t at = marked ? 2 : 0; at + 1 < size; at += 2)
        narrow[count++] = bytes[at + little] ? '?' : bytes[at + big];
    return format->match(narrow, count);
}

const vs_capture_format *vs_capture_format_of(vs_input *input)
{
    const uint8_t *bytes;
    size_t size = vs_input_peek(input, LOOK_BYTES, &bytes);
    size = VS_MIN(size, (size_t)LOOK_BYTES);
    for (size_t i = 0; size > 0 && i < VS_COUNT(formats); i++) {
        const vs_capture_format *format = formats[i];
        if (format->is_text ? matches_as_text(format, bytes, size) : format->match(bytes, size))
            return format;
    }
    return NULL;
}

const char *vs_capture_recognise(vs_input *input)
{
    const vs_capture_format *format = vs_capture_format_of(input);
    return format ? format->name : NULL;
}
