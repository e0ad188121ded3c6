/* .wire: the bits as they are in memory, with a header. */
#include "formats/wire/writer.h"

#include "base/text.h"

#include <string.h>

typedef struct packed {
    uint8_t bytes[VS_WIRE_BLOCK_BITS / 8];
} packed;

static bool begin(vs_wire_writer *writer)
{
    const vs_wire_shape *shape = &writer->shape;
    vs_wire_header header = {
        .version = VS_WIRE_VERSION,
        .size = sizeof header,
        .links = (uint8_t)shape->links,
        .lanes = (uint8_t)shape->lanes,
        .has_clock = shape->has_clock,
        .word_bits = (uint8_t)shape->word_bits,
        .bit_rate_bps = shape->bit_rate_bps,
    };
    memcpy(header.magic, VS_WIRE_MAGIC, sizeof header.magic);
    vs_copy(header.code, sizeof header.code, shape->code);
    vs_copy(header.mapping, sizeof header.mapping, shape->mapping ? shape->mapping : "");
    vs_copy(header.part, sizeof header.part, vs_wire_writer_part(writer));
    vs_output_write(writer->output, &header, sizeof header);
    return true;
}

static bool put(vs_wire_writer *writer, const vs_wire *wire)
{
    packed *file = writer->state;
    for (size_t at = 0; at < wire->bits; at += VS_WIRE_BLOCK_BITS) {
        const size_t bits = VS_MIN(wire->bits - at, (size_t)VS_WIRE_BLOCK_BITS);
        const size_t size = (bits + 7) / 8;
        const vs_wire_block block = {(uint32_t)bits, wire->drive};
        vs_output_write(writer->output, &block, sizeof block);
        for (unsigned i = 0; i < writer->wires.count && wire->drive != VS_UNDRIVEN; i++) {
            const uint8_t *lane = wire->lane[writer->wires.lane[i]];
            if (lane)
                memcpy(file->bytes, lane + at / 8, size);
            else
                memset(file->bytes, 0, size);
            file->bytes[size - 1] &= (uint8_t)(0xFF >> (8 * size - bits));
            vs_output_write(writer->output, file->bytes, size);
        }
    }
    return true;
}

static bool finish(vs_wire_writer *writer)
{
    vs_output_write(writer->output, &(vs_wire_block){0}, sizeof(vs_wire_block));
    return true;
}

const vs_wire_format vs_packed_wires = {
    .name = "wire",
    .state_size = sizeof(packed),
    .begin = begin,
    .put = put,
    .finish = finish,
};
