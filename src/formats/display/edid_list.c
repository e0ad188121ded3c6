/* An EDID as a bare list of bytes, in hex or in decimal, with anything but words between them:
 *
 *     0x0, 0xff, ...     00:ff:...     \x00\xff...     00h FFh ...     [0, 255, ...]
 *
 * Nothing in such a list shows that a number is a byte, and not an address or a sample of a
 * capture, so the version and the checksum must. */
#include "formats/display/c_text.h"
#include "formats/display/edid.h"

#include <stdlib.h>

enum { VERSION_AT = 18 };

static const char *first_word(const char *text)
{
    while (*text && !vs_c_word_length(text))
        text++;
    return text;
}

static const char *next_word(const char *word)
{
    return first_word(word + vs_c_word_length(word));
}

static bool read_byte(const char *word, int radix, uint8_t *byte)
{
    const char *digits = word + (*word == 'x'), *word_end = word + vs_c_word_length(word);
    char *end;
    const unsigned long value = strtoul(digits, &end, radix);
    *byte = (uint8_t)value;
    return end > digits && value <= UINT8_MAX && end + (*end == 'h' || *end == 'H') == word_end;
}

static bool starts_edid(const char *word, int radix)
{
    static const uint8_t header[] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};
    uint8_t byte;
    for (size_t i = 0; i < sizeof header; i++, word = next_word(word))
        if (!read_byte(word, radix, &byte) || byte != header[i])
            return false;
    return true;
}

/* How many bytes the list from this word on has, or 0 if they are not an EDID's. */
static size_t read_edid(const char *word, uint8_t bytes[VS_EDID_MOST_BYTES])
{
    const int radix = starts_edid(word, 16) ? 16 : starts_edid(word, 10) ? 10 : 0;
    size_t size = 0;
    for (; radix && size < VS_EDID_MOST_BYTES && read_byte(word, radix, &bytes[size]); size++) {
        if ((size == VERSION_AT && bytes[size] != 1) ||
            (size == VS_EDID_BLOCK - 1 && vs_edid_sum(bytes) != 0))
            return 0;
        word = next_word(word);
    }
    return size >= VS_EDID_BLOCK ? size : 0;
}

static bool match(const char *text, size_t size)
{
    (void)size;
    uint8_t bytes[VS_EDID_MOST_BYTES];
    const char *word = first_word(text);
    while (*word && !read_edid(word, bytes))
        word = next_word(word);
    return *word;
}

static bool read_list(vs_display_reader *reader, const char *text, size_t size)
{
    (void)size;
    uint8_t bytes[VS_EDID_MOST_BYTES];
    unsigned line = 1;
    for (const char *word = first_word(text); *word; word = next_word(word)) {
        for (; text < word; text++)
            line += *text == '\n';
        const size_t count = read_edid(word, bytes);
        if (count)
            return vs_edid_read(reader, bytes, count, line);
    }
    return true;
}

const vs_display_format vs_edid_list_format = {"EDID as a list of bytes", true, match, read_list};
