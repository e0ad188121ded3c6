/* .wire: our own packed stream. */
#include "formats/capture/bits.h"

#include <string.h>

typedef struct packed {
    vs_wire_header header;
    vs_wire_list wires;
    size_t bits, at; /* of the block at hand */
    bool ended;
    uint8_t lanes[VS_WIRE_LANES][VS_WIRE_BLOCK_BITS / 8 + VS_WIRE_SLACK];
} packed;

static bool match(const uint8_t *bytes, size_t size)
{
    return size >= 8 && memcmp(bytes, VS_WIRE_MAGIC, 8) == 0;
}

static bool open_stream(vs_reader *reader)
{
    packed *file = reader->state;
    vs_wire_header *header = &file->header;
    vs_error *err = reader->job->err;
    if (vs_input_read(reader->input, header, sizeof *header) < sizeof *header)
        return vs_input_ok(reader->input) &&
               vs_fail(err, "%s: the file is cut off inside its header", reader->name);
    if (header->version != VS_WIRE_VERSION)
        return vs_fail(err, "%s: .wire version %u, and this vserdes reads version %d", reader->name,
                       header->version, VS_WIRE_VERSION);
    if (header->size >= sizeof *header)
        file->wires = vs_wire_list_of(header->links, header->lanes, header->has_clock);
    return vs_reader_declare_wires(reader, &file->wires, header->bit_rate_bps);
}

static bool start(vs_reader *reader)
{
    packed *file = reader->state;
    file->bits = file->at = 0;
    file->ended = false;
    return vs_reader_seek(reader, file->header.size);
}

static bool next_block(vs_reader *reader)
{
    packed *file = reader->state;
    vs_wire_block block = {0};
    file->at = file->bits = 0;
    reader->cut_off = vs_input_read(reader->input, &block, sizeof block) < sizeof block;
    file->ended = reader->cut_off || block.bits == 0;
    if (file->ended)
        return true;
    if (block.bits > VS_WIRE_BLOCK_BITS || block.drive > VS_UNDRIVEN)
        return vs_fail(reader->job->err, "%s: the block at byte %llu is damaged", reader->name,
                       (unsigned long long)(vs_input_offset(reader->input) - sizeof block));
    if (block.drive == VS_UNDRIVEN) {
        vs_reader_add_unknown(reader, block.bits, true);
        return true;
    }
    file->bits = block.bits;
    for (unsigned i = 0; i < file->wires.count; i++) {
        const size_t size = vs_input_read(reader->input, file->lanes[i], (block.bits + 7) / 8);
        file->bits = VS_MIN(file->bits, 8 * size);
    }
    return true;
}

static bool read_stream(vs_reader *reader)
{
    packed *file = reader->state;
    const vs_choice *choice = &reader->choice;
    while (!file->ended && reader->rows + VS_READER_BITS <= VS_CAPTURE_ROWS) {
        const unsigned count = (unsigned)VS_MIN(file->bits - file->at, (size_t)VS_READER_BITS);
        if (count == 0) {
            if (!next_block(reader))
                return false;
            continue;
        }
        uint64_t bits[VS_CAPTURE_CHOSEN];
        for (size_t k = 0; k < choice->count; k++)
            bits[k] = vs_bits_get(file->lanes[choice->channel[k]], file->at, count);
        vs_reader_add_bits(reader, bits, count);
        file->at += count;
    }
    return true;
}

const vs_capture_format vs_packed_format = {
    .name = ".wire",
    .state_size = sizeof(packed),
    .match = match,
    .open = open_stream,
    .start = start,
    .read = read_stream,
};
