/* An EDID as a bare list of bytes, in hex or in decimal, with anything but words between them:
 *
 *     0x0, 0xff, ...     00:ff:...     \x00\xff...     00h FFh ...     [0, 255, ...]
 *
 * Nothing in such a list shows that a number is a byte and not an address, so the checksum must. */
#include "formats/display/c_text.h"
#include "formats/display/edid.h"

#include <stdlib.h>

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

/* The first word of the first list that starts as an EDID does, or NULL. */
static const char *find_edid(const char *text)
{
    for (const char *word = first_word(text); *word; word = next_word(word))
        if (starts_edid(word, 16) || starts_edid(word, 10))
            return word;
    return NULL;
}

static bool match(const char *text, size_t size)
{
    (void)size;
    return find_edid(text);
}

static bool read_list(vs_display_reader *reader, const char *text, size_t size)
{
    const char *word = find_edid(text);
    const int radix = starts_edid(word, 16) ? 16 : 10;
    unsigned line = 1;
    for (; text < word; text++)
        line += *text == '\n';

    uint8_t bytes[VS_EDID_MOST_BYTES];
    for (size = 0; size < sizeof bytes && read_byte(word, radix, &bytes[size]); size++)
        word = next_word(word);
    if (size >= VS_EDID_BLOCK && vs_edid_sum(bytes) != 0)
        return vs_fail(reader->job->err,
                       "%s: this list of bytes fails an EDID's checksum, so it may hold other "
                       "numbers too; give the binary file, or rows of 16 bytes in hex",
                       vs_display_place(reader, line));
    return vs_edid_read(reader, bytes, size, line);
}

const vs_display_format vs_edid_list_format = {"EDID as a list of bytes", true, match, read_list};
