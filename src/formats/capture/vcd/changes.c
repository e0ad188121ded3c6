/* VCD: the value changes. */
#include "formats/capture/vcd/vcd.h"

#include "base/digits.h"
#include "base/quantity.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HIGH = 1, UNKNOWN = 2, UNDRIVEN = 4, IS_LEVEL = 8 };
enum { V0 = IS_LEVEL, V1 = V0 | HIGH, VX = V0 | UNKNOWN, VZ = VX | UNDRIVEN };

/* Verilog's four values and VHDL's nine. */
static const uint8_t level_of[256] = {
    ['0'] = V0, ['L'] = V0, ['l'] = V0, ['1'] = V1, ['H'] = V1, ['h'] = V1, ['X'] = VX, ['x'] = VX,
    ['U'] = VX, ['u'] = VX, ['W'] = VX, ['w'] = VX, ['-'] = VX, ['Z'] = VZ, ['z'] = VZ,
};

/* A short value is filled on the left with 0, or with x or z if it starts with that. */
static inline unsigned level_at(const char *value, size_t length, size_t place)
{
    const unsigned level = level_of[(uint8_t)value[place < length ? length - 1 - place : 0]];
    return !level ? UNKNOWN : place < length ? level : level & ~(unsigned)HIGH;
}

static inline void set_bits(const vs_vcd *vcd, vs_vcd_levels *levels, const vs_vcd_code *code,
                            const char *value, size_t length)
{
    const vs_vcd_pick *picks = vcd->picks + code->first_pick;
    for (unsigned i = 0; i < code->picks && !code->is_real; i++) {
        const uint64_t level = level_at(value, length, picks[i].place);
        const unsigned bit = picks[i].bit;
        const uint64_t others = ~(UINT64_C(1) << bit);
        levels->high = (levels->high & others) | (level & 1) << bit;
        levels->unknown = (levels->unknown & others) | (level >> 1 & 1) << bit;
        levels->undriven = (levels->undriven & others) | (level >> 2 & 1) << bit;
    }
}

static inline bool levels_differ(vs_vcd_levels a, vs_vcd_levels b)
{
    return ((a.high ^ b.high) | (a.unknown ^ b.unknown) | (a.undriven ^ b.undriven)) != 0;
}

typedef enum item_kind { ITEM_END, ITEM_OTHER, ITEM_TIME, ITEM_BITS, ITEM_REAL } item_kind;

/* A change's value is in the reader's `value`. */
typedef struct item {
    item_kind kind;
    double time;
    const vs_vcd_code *code;
} item;

static bool skip_command(vs_reader *reader, vs_vcd_word word)
{
    vs_vcd *vcd = reader->state;
    const bool stops = vs_vcd_word_is(word, "$dumpoff"), resumes = vs_vcd_word_is(word, "$dumpon");
    if (stops != vcd->is_off && (stops || resumes)) {
        vcd->is_off = stops;
        vcd->pending = true;
    }
    vs_input_filler(reader->input, word.length);
    if (stops || resumes || vs_vcd_word_is(word, "$dumpvars") || vs_vcd_word_is(word, "$dumpall") ||
        vs_vcd_word_is(word, "$enddefinitions"))
        return true;
    while (word.length > 0 && !vs_vcd_word_is(word, "$end"))
        if (!vs_vcd_next_filler(reader, &word))
            return false;
    reader->cut_off |= word.length == 0;
    return true;
}

static bool scan_time(vs_reader *reader, vs_vcd_word word, item *found)
{
    const vs_vcd *vcd = reader->state;
    char text[48];
    snprintf(text, sizeof text, "%.*s", (int)VS_MIN(word.length - 1, sizeof text), word.text + 1);
    const char *end = vs_scan_number(text, false, &found->time);
    const bool is_time = end && !*end && found->time >= 0 && found->time < 1e30;
    if (is_time && found->time >= vcd->now) {
        found->kind = ITEM_TIME;
        vs_input_filler(reader->input, found->time == vcd->now ? word.length : 0);
        return true;
    }
    if (vcd->at_end)
        return true;
    if (!is_time)
        return vs_vcd_fail(reader, "'#%s' is not a time", text);
    return vs_vcd_fail(reader, "time goes back from #%.15g to #%s; the file may hold two dumps",
                       vcd->now, text);
}

static bool scan_change(vs_reader *reader, vs_vcd_word word, item *found)
{
    vs_vcd *vcd = reader->state;
    const char type = (char)(word.text[0] | 0x20);
    vs_buffer_clear(&vcd->value);
    if (level_of[(uint8_t)word.text[0]]) {
        vs_buffer_add(&vcd->value, word.text, 1);
        word = (vs_vcd_word){word.text + 1, word.length - 1};
    } else if (type == 'b' || type == 'r' || type == 's' || type == 'p') {
        vs_buffer_add(&vcd->value, word.text + 1, word.length - 1);
        word.length = 0;
    } else {
        return vcd->at_end || vs_vcd_fail(reader, "'%.*s' is not a time or a value change",
                                          (int)VS_MIN(word.length, 40U), word.text);
    }
    /* An extended VCD gives a port two strengths before its code. */
    for (int words = word.length ? 0 : type == 'p' ? 3 : 1; words > 0; words--)
        if (!vs_vcd_next_word(reader, &word))
            return false;
    if (vcd->value.failed)
        return vs_fail_memory(reader->job->err);

    found->code = vs_vcd_place(vcd, vs_vcd_key(word.text, word.length));
    if (!found->code->key)
        return vcd->at_end || vs_vcd_fail(reader, "no $var declares the code '%.*s'",
                                          (int)VS_MIN(word.length, 40U), word.text);
    if (vcd->value.size > 0 && type != 's' && type != 'p')
        found->kind = type == 'r' ? ITEM_REAL : ITEM_BITS;
    return true;
}

/* A last word that runs into the end of the file and makes no sense was cut. */
static bool next_item(vs_reader *reader, item *found)
{
    const vs_vcd *vcd = reader->state;
    vs_vcd_word word;
    if (!vs_vcd_next_word(reader, &word))
        return false;
    *found = (item){.kind = word.length > 0 ? ITEM_OTHER : ITEM_END};
    if (word.length == 0)
        return true;
    if (word.text[0] == '$') {
        reader->cut_off |= vcd->at_end && !vs_vcd_word_is(word, "$end");
        return skip_command(reader, word);
    }
    const bool ok =
        word.text[0] == '#' ? scan_time(reader, word, found) : scan_change(reader, word, found);
    reader->cut_off |=
        vcd->at_end && found->kind != ITEM_TIME && !(found->code && found->code->key);
    return ok;
}

static void end_instant(vs_reader *reader)
{
    vs_vcd *vcd = reader->state;
    if (!vcd->pending && !levels_differ(vcd->levels, vcd->reported))
        return;
    for (uint64_t left = reader->choice.analog; left; left &= left - 1)
        reader->volts[__builtin_ctzll(left)][reader->rows] = vcd->volts[__builtin_ctzll(left)];
    const vs_vcd_levels levels = vcd->is_off ? (vs_vcd_levels){VS_GAP, VS_GAP, 0} : vcd->levels;
    reader->row[reader->rows++] = (vs_row){vcd->now, levels.high, levels.unknown, levels.undriven};
    reader->has_gap |= vcd->is_off;
    vcd->reported = vcd->levels;
    vcd->pending = false;
}

static void set_real(vs_vcd *vcd, const vs_vcd_code *code)
{
    double value = 0;
    if (code->picks == 0 || !code->is_real)
        return;
    if (vs_scan_number(vs_buffer_text(&vcd->value), false, &value))
        vcd->volts[vcd->picks[code->first_pick].bit] = vs_finite_volts(value);
    vcd->pending = true;
}

static bool read_item(vs_reader *reader)
{
    vs_vcd *vcd = reader->state;
    item found;
    if (!next_item(reader, &found))
        return false;
    if (found.kind == ITEM_END) {
        end_instant(reader);
        vcd->ended = true;
    } else if (found.kind == ITEM_TIME && (found.time > vcd->now || !vcd->begun)) {
        if (vcd->begun)
            end_instant(reader);
        vcd->now = found.time;
        vcd->begun = true;
        reader->samples++;
    } else if (found.kind == ITEM_BITS) {
        set_bits(vcd, &vcd->levels, found.code, vcd->value.bytes, vcd->value.size);
    } else if (found.kind == ITEM_REAL) {
        set_real(vcd, found.code);
    }
    return true;
}

/* The few forms that make up nearly all of a file are read in place, eight bytes at a time. */

/* No plain item is longer, so none is read past the bytes at hand. */
enum { PLAIN_BYTES = 160, PLAIN_VALUE_BYTES = 128 };

/* How many of the word's bytes come before a space or a line's end. */
static inline unsigned letters_in(uint64_t word)
{
    return vs_bytes_before(vs_mark_under(word, '!'));
}

/* Each of these returns where the next item starts, or NULL if this one is not plain. */

static inline const uint8_t *plain_time(const uint8_t *at, double *time)
{
    unsigned digits = vs_digits_in(vs_load_word(at));
    if (digits == 0)
        return NULL;
    uint64_t ticks = vs_number_in(vs_load_word(at), digits);
    if (digits == 8 && at[8] > ' ') {
        const unsigned more = vs_digits_in(vs_load_word(at + 8));
        if (more > 0)
            ticks = ticks * vs_tens[more] + vs_number_in(vs_load_word(at + 8), more);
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
    const uint64_t digits = (vs_load_word(value) ^ VS_EACH_BYTE('0')) << 8 * (8 - length);
    if (digits & VS_EACH_BYTE(0xFE))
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
            letters = letters_in(vs_load_word(value + length));
        if (length == 0 || value[length] != ' ')
            return NULL;
        at = value + length;
    } else if (!level_of[*at]) {
        return NULL;
    }
    const uint64_t word = vs_load_word(++at);
    const unsigned letters = letters_in(word);
    if (letters == 0 || letters == 8)
        return NULL;
    const vs_vcd_code *code = vs_vcd_place(vcd, word & ((UINT64_C(1) << 8 * letters) - 1));
    if (!code->key)
        return NULL;
    if (!set_short_bits(vcd, levels, code, value, length))
        set_bits(vcd, levels, code, (const char *)value, length);
    return at + letters + 1;
}

/* Reads plain items until one is not, the bytes at hand run low or the block is full. */
static void read_plain(vs_reader *reader)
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
    uint64_t instants = 0, blanks = 0;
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
            VS_FETCH_AHEAD(row, true);
            *row = (vs_row){now, levels.high, levels.unknown, levels.undriven};
            row += levels_differ(levels, reported);
            reported = levels;
            now = time;
            instants++;
            at = next;
            if (row == full)
                break;
        } else if (at[0] <= ' ') {
            at++;
            blanks++;
        } else if ((next = plain_change(vcd, &levels, at))) {
            at = next;
        } else {
            break;
        }
    }
    vs_input_skip(reader->input, (size_t)(at - bytes));
    vs_input_filler(reader->input, blanks);
    reader->rows = (size_t)(row - reader->row);
    reader->samples += instants;
    vcd->levels = levels;
    vcd->reported = reported;
    vcd->now = now;
}

bool vs_vcd_read(vs_reader *reader)
{
    vs_vcd *vcd = reader->state;
    while (!vcd->ended && vs_reader_has_room(reader)) {
        if (!vcd->pending && !vcd->is_off && !reader->choice.analog)
            read_plain(reader);
        if (vs_reader_has_room(reader) && !read_item(reader))
            return false;
    }
    reader->end = vcd->now;
    return true;
}

static void tabulate_short_bits(vs_vcd *vcd, const vs_vcd_code *code)
{
    const vs_vcd_pick *picks = vcd->picks + code->first_pick;
    for (unsigned number = 0; number <= UINT8_MAX; number++) {
        uint64_t bits = 0;
        for (unsigned i = 0; i < code->picks; i++)
            bits |= (uint64_t)(number >> picks[i].place & 1) << picks[i].bit;
        vcd->short_bits[code->first_pick][number] = bits;
    }
}

static void pick_channels(vs_reader *reader)
{
    vs_vcd *vcd = reader->state;
    const vs_choice *choice = &reader->choice;
    uint8_t count = 0;
    for (vs_vcd_code *code = vcd->codes; code < vcd->codes + vcd->code_room; code++) {
        code->first_pick = count;
        for (size_t i = 0; i < choice->count && code->width > 0; i++)
            if (choice->channel[i] - code->channel < code->width)
                vcd->picks[count++] =
                    (vs_vcd_pick){(uint32_t)(choice->channel[i] - code->channel), choice->bit[i]};
        code->picks = (uint8_t)(count - code->first_pick);
        if (code->picks > 0 && code->width <= 8)
            tabulate_short_bits(vcd, code);
        if (code->key < VS_COUNT(vcd->is_scalar) && code->width == 1 && !code->is_real) {
            vcd->is_scalar[code->key] = true;
            vcd->scalar_bits[code->key] = code->picks ? vcd->short_bits[code->first_pick][1] : 0;
        }
    }
}

bool vs_vcd_start(vs_reader *reader)
{
    vs_vcd *vcd = reader->state;
    pick_channels(reader);
    vcd->now = 0;
    vcd->levels = vcd->reported = (vs_vcd_levels){.unknown = reader->choice.logic};
    memset(vcd->volts, 0, sizeof vcd->volts);
    vcd->begun = vcd->ended = vcd->is_off = false;
    vcd->pending = true;
    return vs_reader_seek(reader, vcd->changes_offset);
}

/* `last` holds each channel's last known level, or 0. Returns the largest count that it raised. */
static uint64_t count_item(const vs_vcd *vcd, item found, uint8_t *last, uint64_t *changes)
{
    uint64_t most = 0;
    if (found.kind == ITEM_REAL && found.code->is_real)
        return ++changes[found.code->channel];
    for (size_t place = 0; found.kind == ITEM_BITS && place < found.code->width; place++) {
        const size_t channel = found.code->channel + place;
        const unsigned level = level_at(vcd->value.bytes, vcd->value.size, place);
        if (level & UNKNOWN)
            continue;
        changes[channel] += last[channel] && last[channel] != level;
        last[channel] = (uint8_t)level;
        most = VS_MAX(most, changes[channel]);
    }
    return most;
}

bool vs_vcd_count_changes(vs_reader *reader, uint64_t enough, uint64_t *changes)
{
    uint8_t *last = calloc(vs_reader_channel_count(reader), 1);
    if (!last)
        return vs_fail_memory(reader->job->err);
    bool ok = vs_vcd_start(reader);
    item found = {.kind = ITEM_OTHER};
    for (uint64_t items = 1; ok && found.kind != ITEM_END; items++) {
        ok = next_item(reader, &found);
        if (ok && count_item(reader->state, found, last, changes) >= enough)
            break;
        if (ok && items % (1 << 20) == 0)
            ok = vs_job_progress(reader->job, "surveying", vs_input_fraction(reader->input));
    }
    free(last);
    return ok;
}
