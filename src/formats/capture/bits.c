#include "formats/capture/bits.h"

bool vs_reader_declare_wires(vs_reader *reader, const vs_wire_list *wires, double bit_rate_bps)
{
    if (wires->count == 0 || !(bit_rate_bps >= 1 && bit_rate_bps <= 1e13))
        return vs_fail(reader->job->err,
                       "%s: the header is damaged: no link has its lanes and bit rate",
                       reader->name);
    vs_reader_set_period(reader, 1 / bit_rate_bps);
    reader->sample_is_bit = true;
    for (unsigned i = 0; i < wires->count; i++)
        if (!vs_reader_declare_one(reader, wires->name[i], VS_LOGIC))
            return false;
    return true;
}

void vs_reader_add_bits(vs_reader *reader, const uint64_t *bits, unsigned count)
{
    const vs_choice *choice = &reader->choice;
    uint64_t changes = reader->samples == 0 || reader->last.unknown;
    for (size_t k = 0; k < choice->count; k++)
        changes |= bits[k] ^ (bits[k] << 1 | (reader->last.high >> choice->bit[k] & 1));

    vs_row *row = reader->row + reader->rows;
    for (changes &= (UINT64_C(1) << count) - 1; changes; changes &= changes - 1) {
        const unsigned at = (unsigned)__builtin_ctzll(changes);
        uint64_t high = 0;
        for (size_t k = 0; k < choice->count; k++)
            high |= (bits[k] >> at & 1) << choice->bit[k];
        *row++ = (vs_row){.time_s = (double)(int64_t)(reader->samples + at), .high = high};
    }
    if (row > reader->row + reader->rows)
        reader->last = row[-1];
    reader->rows = (size_t)(row - reader->row);
    reader->samples += count;
    reader->end = (double)reader->samples;
}

void vs_reader_add_unknown(vs_reader *reader, uint64_t count, bool undriven)
{
    const uint64_t all = reader->choice.logic;
    vs_reader_add(reader, (vs_row){(double)reader->samples, 0, all, undriven ? all : 0});
    reader->samples += count - 1;
    reader->end = (double)reader->samples;
}
