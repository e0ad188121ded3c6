/* VCD: the value changes, word by word, in any form that the format allows. */
#include "formats/capture/vcd_levels.h"

#include "base/quantity.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum item_kind { ITEM_END, ITEM_OTHER, ITEM_TIME, ITEM_BITS, ITEM_REAL } item_kind;

/* A change's value is in the reader's `value`. */
typedef struct item {
    item_kind kind;
    double time;
    const vs_vcd_code *code;
} item;

static bool skip_command(vs_reader *reader, vs_vcd_word word)
{
    if (vs_vcd_word_is(word, "$dumpvars") || vs_vcd_word_is(word, "$dumpall") ||
        vs_vcd_word_is(word, "$dumpon") || vs_vcd_word_is(word, "$dumpoff") ||
        vs_vcd_word_is(word, "$enddefinitions"))
        return true;
    while (word.length > 0 && !vs_vcd_word_is(word, "$end"))
        if (!vs_vcd_next_word(reader, &word))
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
    if (vs_vcd_level_of[(uint8_t)word.text[0]]) {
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
    if (!vcd->pending && !vs_vcd_levels_differ(vcd->levels, vcd->reported))
        return;
    for (uint64_t left = reader->choice.analog; left; left &= left - 1)
        reader->volts[__builtin_ctzll(left)][reader->rows] = vcd->volts[__builtin_ctzll(left)];
    reader->row[reader->rows++] =
        (vs_row){vcd->now, vcd->levels.high, vcd->levels.unknown, vcd->levels.undriven};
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
        vs_vcd_set_bits(vcd, &vcd->levels, found.code, vcd->value.bytes, vcd->value.size);
    } else if (found.kind == ITEM_REAL) {
        set_real(vcd, found.code);
    }
    return true;
}

bool vs_vcd_read(vs_reader *reader)
{
    vs_vcd *vcd = reader->state;
    while (!vcd->ended && vs_reader_has_room(reader)) {
        if (!vcd->pending && !reader->choice.analog)
            vs_vcd_read_plain(reader);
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
    vcd->begun = vcd->ended = false;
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
        const unsigned level = vs_vcd_level_at(vcd->value.bytes, vcd->value.size, place);
        if (level & VS_VCD_UNKNOWN)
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
