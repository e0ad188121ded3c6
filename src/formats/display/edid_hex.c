/* An EDID in hex, as edid-decode, xrandr, i2cdump, xxd, hexdump, od, a log or a C array has it.
 *
 * The row with the header shows how the dump is laid out: how many digits a word has, how long a
 * row is, and whether an address leads it. The later rows are read the same way. */
#include "formats/display/edid.h"
#include "formats/display/paste.h"

#include <stdlib.h>
#include <string.h>

static const char separators[] = " \t,;{}<>[]()=\"'\\";
static const char hex_digits[] = "0123456789abcdefABCDEF";

enum { LONG_WORD = 10 }; /* from here on, digits are one unbroken string of any length */

/* Neighbouring words of hex with one width. */
typedef struct hex_row {
    const char *start, *end;
    size_t width, bytes;
    const char *before; /* the word in front, or NULL */
} hex_row;

typedef struct hex_dump {
    size_t width, row_bytes;
    bool swapped;    /* hexdump's 16-bit words have the low byte first */
    bool has_labels; /* an old edid-decode has a row of any length for each field of the base block
                      */
    bool has_addresses, address_in_row, repeats;
    int radix;
    unsigned long first_address;
    unsigned line;
    size_t size;
    uint8_t bytes[VS_EDID_MOST_BYTES];
} hex_dump;

static const char *skip_prefix(const char *word)
{
    if (strncmp(word, "hex:", 4) == 0)
        return word + 4;
    return word[0] == '0' && (word[1] == 'x' || word[1] == 'X') ? word + 2 : word;
}

static const char *word_end(const char *word)
{
    while (*word && *word != '\n' && !strchr(separators, *word))
        word++;
    return word;
}

/* The digits of a word that is whole bytes of hex, else 0. */
static size_t hex_width(const char *word)
{
    const char *digits = skip_prefix(word);
    const size_t width = strspn(digits, hex_digits);
    return digits + width == word_end(word) && width % 2 == 0 ? width : 0;
}

/* The line's longest row, among those of this width if that is not 0. */
static hex_row longest_row(const char *line, size_t width)
{
    hex_row best = {0}, current = {0};
    const char *previous = NULL;
    for (const char *word = line + strspn(line, separators); *word && *word != '\n';) {
        const char *end = word_end(word);
        const size_t digits = hex_width(word), kind = VS_MIN(digits, (size_t)LONG_WORD);
        if (kind != current.width)
            current = (hex_row){.start = word, .width = kind, .before = previous};
        current.end = end;
        current.bytes += digits / 2;
        if (current.bytes > best.bytes && (!width || kind == width))
            best = current;
        previous = word;
        word = end + strspn(end, separators);
    }
    return best;
}

/* Writes at most `room` bytes, and returns how many. */
static size_t decode(const hex_row *row, bool swapped, uint8_t *bytes, size_t room)
{
    size_t size = 0;
    for (const char *word = row->start; word < row->end;) {
        const char *end = word_end(word), *digits = skip_prefix(word);
        for (size_t at = 0; digits + at < end && size < room; at += 2) {
            const char *pair = digits + (swapped ? at ^ 2 : at);
            bytes[size++] = (uint8_t)strtoul((char[]){pair[0], pair[1], '\0'}, NULL, 16);
        }
        word = end + strspn(end, separators);
    }
    return size;
}

/* Makes a row's first word the one in front of it: an address may look just like a byte. */
static void drop_first_word(hex_row *row)
{
    const char *end = word_end(row->start);
    row->bytes -= hex_width(row->start) / 2;
    row->before = row->start;
    row->start = end + strspn(end, separators);
}

static bool starts_edid(const hex_row *row, bool swapped)
{
    uint8_t bytes[8];
    return vs_edid_has_header(bytes, decode(row, swapped, bytes, sizeof bytes));
}

static bool read_address(const hex_row *row, int radix, unsigned long *address)
{
    if (!row->before || !strchr(hex_digits, *row->before))
        return false;
    char *end;
    *address = strtoul(row->before, &end, radix);
    return end + (*end == ':' || *end == '|') == word_end(row->before);
}

/* True if the line holds an EDID's header. The dump then has that row's layout. */
static bool begin(hex_dump *dump, const char *line)
{
    hex_row row = longest_row(line, 0);
    if (row.bytes < 8)
        return false;
    dump->swapped = row.width == 4 && starts_edid(&row, true);
    dump->address_in_row = !starts_edid(&row, dump->swapped);
    if (dump->address_in_row)
        drop_first_word(&row);
    if (!starts_edid(&row, dump->swapped))
        return false;
    dump->width = row.width;
    dump->row_bytes = row.bytes;
    dump->radix = 16;
    dump->has_addresses = read_address(&row, 16, &dump->first_address);
    dump->has_labels = row.before && strncmp(row.before, "header:", 7) == 0;
    dump->repeats = false;
    dump->size = decode(&row, dump->swapped, dump->bytes, sizeof dump->bytes);
    return true;
}

static bool is_whole(const hex_dump *dump)
{
    return dump->size >= VS_EDID_BLOCK &&
           dump->size >= (1U + dump->bytes[VS_EDID_EXTENSIONS_AT]) * (size_t)VS_EDID_BLOCK;
}

/* The second row shows whether the words in front count bytes, and od counts in octal. */
static void learn_addresses(hex_dump *dump, const hex_row *row)
{
    unsigned long address;
    dump->has_addresses = read_address(row, 16, &address) && address != dump->first_address;
    if (read_address(row, 8, &address) && address - dump->first_address == dump->row_bytes)
        dump->radix = 8;
}

/* False if the row is not the one that comes next. A * stands for copies of the row above it. */
static bool reach_address(hex_dump *dump, const hex_row *row)
{
    unsigned long address;
    if (!read_address(row, dump->radix, &address))
        return false;
    address -= dump->first_address;
    while (dump->repeats && dump->size < address &&
           dump->size + dump->row_bytes <= sizeof dump->bytes) {
        uint8_t *end = dump->bytes + dump->size;
        memcpy(end, end - dump->row_bytes, dump->row_bytes);
        dump->size += dump->row_bytes;
    }
    dump->repeats = false;
    return address == dump->size;
}

/* Takes the next line of a dump. False where the dump ends. */
static bool go_on(hex_dump *dump, const char *line)
{
    const char *first = line + strspn(line, separators);
    dump->repeats |= first[0] == '*' && word_end(first) == first + 1;
    hex_row row = longest_row(line, dump->width);
    const bool is_field = dump->has_labels && dump->size < VS_EDID_BLOCK;
    if (row.bytes == 0 || (row.bytes < 4 && row.start != first && !is_field))
        return strchr("\n*#/", *first) != NULL;

    if (dump->address_in_row)
        drop_first_word(&row);
    if (dump->has_addresses && dump->size == dump->row_bytes)
        learn_addresses(dump, &row);
    if (dump->has_addresses && !reach_address(dump, &row))
        return false;
    /* After an addressed row comes its text, which may look like hex. */
    const size_t room = sizeof dump->bytes - dump->size;
    dump->size += decode(&row, dump->swapped, dump->bytes + dump->size,
                         dump->has_addresses ? VS_MIN(room, dump->row_bytes) : room);
    return true;
}

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

static bool match(const char *text, size_t size)
{
    (void)size;
    hex_dump dump;
    for (const char *line = text; *line; line = next_line(line))
        if (begin(&dump, line))
            return true;
    return false;
}

static bool read_dumps(vs_display_reader *reader, const char *text, size_t size)
{
    (void)size;
    hex_dump dump;
    uint8_t last_base[VS_EDID_BLOCK] = {0};
    unsigned number = 1;
    for (const char *line = text; *line;) {
        vs_paste words = {.rest = line};
        vs_paste_next(&words);
        vs_display_set_connector(reader, vs_paste_connector(&words));
        const bool begins = begin(&dump, line);
        dump.line = number++;
        line = next_line(line);
        if (!begins)
            continue;
        for (; *line && !is_whole(&dump) && go_on(&dump, line); line = next_line(line))
            number++;

        /* Reports often print the same EDID twice. */
        if (dump.size >= VS_EDID_BLOCK && memcmp(dump.bytes, last_base, sizeof last_base) == 0)
            continue;
        if (!vs_edid_read(reader, dump.bytes, dump.size, dump.line))
            return false;
        memcpy(last_base, dump.bytes, sizeof last_base);
    }
    return true;
}

const vs_display_format vs_edid_hex_format = {"EDID in hex", true, match, read_dumps};
