/* VCD: the few forms that make up nearly all of a file, read in place, eight bytes at a time. */
#include "formats/capture/vcd_levels.h"

#include <string.h>

/* No plain item is longer, so none is read past the bytes at hand. */
enum { PLAIN_BYTES = 160, PLAIN_VALUE_BYTES = 128 };

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

static inline uint64_t load(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* How many of the word's bytes, from the first, are digits. */
static inline unsigned digits_in(uint64_t word)
{
    const uint64_t values = word ^ EACH_BYTE('0');
    const uint64_t others = (values | (values + EACH_BYTE(0x76))) & EACH_BYTE(0x80);
    return others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
}

/* How many of the word's bytes come before a space or a line's end. */
static inline unsigned letters_in(uint64_t word)
{
    const uint64_t spaces = (word - EACH_BYTE(0x21)) & ~word & EACH_BYTE(0x80);
    return spaces ? (unsigned)__builtin_ctzll(spaces) / 8 : 8;
}

/* The number in the first 1 to 8 bytes: neighbouring digits are joined, then pairs, then fours. */
static inline uint64_t number_in(uint64_t word, unsigned digits)
{
    word = (word << 8 * (8 - digits)) & EACH_BYTE(0x0F);
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FFU;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFFU;
    return (word * 10000 + (word >> 32)) & 0xFFFFFFFFU;
}

/* Each of these returns where the next item starts, or NULL if this one is not plain. */

static inline const uint8_t *plain_time(const uint8_t *at, double *time)
{
    static const uint32_t tens[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    unsigned digits = digits_in(load(at));
    if (digits == 0)
        return NULL;
    uint64_t ticks = number_in(load(at), digits);
    if (digits == 8 && at[8] > ' ') {
        const unsigned more = digits_in(load(at + 8));
        if (more > 0)
            ticks = ticks * tens[more] + number_in(load(at + 8), more);
        digits += more;
    }
    *time = (double)(int64_t)ticks;
    return at[digits] <= ' ' ? at + digits + 1 : NULL;
}

/* Sets a vector of up to eight bits that are all 0 or 1, as a link's lanes are. */
static inline bool set_short_bits(const vs_vcd *vcd, vs_vcd_levels *levels, const vs_vcd_code *code,
                                  const uint8_t *value, size_t length)
{
    if (length > 8 || code->width > 8 || code->is_real)
        return false;
    const uint64_t digits = (load(value) ^ EACH_BYTE('0')) << 8 * (8 - length);
    if (digits & EACH_BYTE(0xFE))
        return false;
    /* The product gathers each byte's lowest bit in the top byte, with the last digit lowest. */
    const uint64_t number = digits * 0x8040201008040201U >> 56;
    const uint64_t *bits_of = vcd->short_bits[code->first_pick];
    const uint64_t others = code->picks ? ~bits_of[UINT8_MAX] : UINT64_MAX;
    levels->high = (levels->high & others) | (bits_of[number] & ~others);
    levels->unknown &= others;
    levels->undriven &= others;
    return true;
}

static inline const uint8_t *plain_change(const vs_vcd *vcd, vs_vcd_levels *levels,
                                          const uint8_t *at)
{
    const uint8_t *value = at;
    size_t length = 1;
    if (*at == 'b') {
        unsigned letters = 8;
        for (value++, length = 0; letters == 8 && length < PLAIN_VALUE_BYTES; length += letters)
            letters = letters_in(load(value + length));
        if (length == 0 || value[length] != ' ')
            return NULL;
        at = value + length;
    } else if (!vs_vcd_level_of[*at]) {
        return NULL;
    }
    const uint64_t word = load(++at);
    const unsigned letters = letters_in(word);
    if (letters == 0 || letters == 8)
        return NULL;
    const vs_vcd_code *code = vs_vcd_place(vcd, word & ((UINT64_C(1) << 8 * letters) - 1));
    if (!code->key)
        return NULL;
    if (!set_short_bits(vcd, levels, code, value, length))
        vs_vcd_set_bits(vcd, levels, code, (const char *)value, length);
    return at + letters + 1;
}

void vs_vcd_read_plain(vs_reader *reader)
{
    vs_vcd *vcd = reader->state;
    const uint8_t *bytes;
    const size_t size = vs_input_peek(reader->input, 2 * PLAIN_BYTES, &bytes);
    if (size <= PLAIN_BYTES)
        return;

    const uint8_t *at = bytes, *const stop = bytes + size - PLAIN_BYTES;
    vs_row *row = reader->row + reader->rows, *const full = reader->row + VS_CAPTURE_ROWS;
    vs_vcd_levels levels = vcd->levels, reported = vcd->reported;
    double now = vcd->now, time = 0;
    uint64_t instants = 0;
    while (at < stop) {
        const uint8_t *next;
        if ((at[0] | 1) == '1' && at[2] <= ' ' && vcd->is_scalar[at[1]]) {
            const uint64_t bit = vcd->scalar_bits[at[1]];
            levels.high = (levels.high & ~bit) | (bit & -(uint64_t)(at[0] & 1));
            levels.unknown &= ~bit;
            levels.undriven &= ~bit;
            at += 3;
        } else if (at[0] == '#') {
            if (!(next = plain_time(at + 1, &time)) || time <= now)
                break;
            *row = (vs_row){now, levels.high, levels.unknown, levels.undriven};
            row += vs_vcd_levels_differ(levels, reported);
            reported = levels;
            now = time;
            instants++;
            at = next;
            if (row == full)
                break;
        } else if ((next = at[0] <= ' ' ? at + 1 : plain_change(vcd, &levels, at))) {
            at = next;
        } else {
            break;
        }
    }
    vs_input_skip(reader->input, (size_t)(at - bytes));
    reader->rows = (size_t)(row - reader->row);
    reader->samples += instants;
    vcd->levels = levels;
    vcd->reported = reported;
    vcd->now = now;
}
