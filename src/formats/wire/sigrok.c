/* Wires as a sigrok session, version 2: a zip archive of a few settings and chunks of samples. It
 * is written here member by member, since libzip cannot write to a pipe. */
#include "formats/wire/writer.h"

#include "formats/zip.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    SAMPLES_A_BIT = 4,
    CHUNK_BITS = 56,
    MEMBER_BYTES = 4 << 20, /* as sigrok's own */
    PACKED_BYTES = MEMBER_BYTES + MEMBER_BYTES / 4,
};

typedef struct archive {
    vs_buffer directory;
    uint64_t offset;
    unsigned members, chunks;
    size_t unit, size;
    uint8_t samples[MEMBER_BYTES], packed[PACKED_BYTES];
} archive;

/* The size of the raw deflate stream in `packed`, or 0 if there is no memory. */
static size_t pack(archive *zip, const void *bytes, size_t size)
{
    z_stream stream = {.next_in = bytes,
                       .avail_in = (uInt)size,
                       .next_out = zip->packed,
                       .avail_out = sizeof zip->packed};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, 8, Z_DEFAULT_STRATEGY) != Z_OK)
        return 0;
    const bool whole = deflate(&stream, Z_FINISH) == Z_STREAM_END;
    deflateEnd(&stream);
    return whole ? stream.total_out : 0;
}

static bool put_member(vs_wire_writer *writer, const char *name, const void *bytes, size_t size)
{
    archive *zip = writer->state;
    if (zip->offset > UINT32_MAX - 2 * PACKED_BYTES || zip->members == UINT16_MAX - 1)
        return vs_fail(writer->job->err, "%s: a sigrok archive holds at most 4 GB; use .wire",
                       writer->path);
    const size_t packed = pack(zip, bytes, size);
    const vs_zip_member member = {
        .name = name,
        .method = Z_DEFLATED,
        .crc = (uint32_t)crc32(0, bytes, (uInt)size),
        .packed_bytes = (uint32_t)packed,
        .bytes = (uint32_t)size,
        .offset = (uint32_t)zip->offset,
    };
    vs_buffer header = {0};
    vs_zip_add_header(&header, &member);
    vs_output_write(writer->output, vs_buffer_text(&header), header.size);
    vs_output_write(writer->output, zip->packed, packed);
    vs_zip_add_entry(&zip->directory, &member);

    zip->offset += header.size + packed;
    zip->members++;
    const bool ok = packed > 0 && !header.failed && !zip->directory.failed;
    vs_buffer_free(&header);
    return ok || vs_fail_memory(writer->job->err);
}

static bool begin(vs_wire_writer *writer)
{
    archive *zip = writer->state;
    zip->unit = (writer->wires.count + 7) / 8;
    vs_buffer settings = {0};
    vs_buffer_printf(&settings,
                     "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
                     "total probes=%u\nsamplerate=%lld Hz\ntotal analog=0\n",
                     writer->wires.count, llround(SAMPLES_A_BIT * writer->shape.bit_rate_bps));
    for (unsigned i = 0; i < writer->wires.count; i++)
        vs_buffer_printf(&settings, "probe%u=%s\n", i + 1, writer->wires.name[i]);
    vs_buffer_printf(&settings, "unitsize=%zu\n", zip->unit);
    const bool ok = (!settings.failed || vs_fail_memory(writer->job->err)) &&
                    put_member(writer, "version", "2", 1) &&
                    put_member(writer, "metadata", settings.bytes, settings.size);
    vs_buffer_free(&settings);
    return ok;
}

static bool put_samples(vs_wire_writer *writer)
{
    archive *zip = writer->state;
    char name[32];
    snprintf(name, sizeof name, "logic-1-%u", ++zip->chunks);
    const size_t size = zip->size;
    zip->size = 0;
    return put_member(writer, name, zip->samples, size);
}

static bool put(vs_wire_writer *writer, const vs_wire *wire)
{
    archive *zip = writer->state;
    for (size_t at = 0; at < wire->bits; at += CHUNK_BITS) {
        const unsigned count = (unsigned)VS_MIN(wire->bits - at, (size_t)CHUNK_BITS);
        uint16_t samples[CHUNK_BITS] = {0};
        for (unsigned i = 0; i < writer->wires.count; i++)
            for (uint64_t ones = vs_wire_writer_bits(writer, wire, i, at, count); ones;
                 ones &= ones - 1)
                samples[__builtin_ctzll(ones)] |= (uint16_t)(1U << i);
        for (unsigned bit = 0; bit < count; bit++) {
            if (zip->size == MEMBER_BYTES && !put_samples(writer))
                return false;
            for (unsigned copy = 0; copy < SAMPLES_A_BIT; copy++, zip->size += zip->unit) {
                zip->samples[zip->size + zip->unit - 1] = (uint8_t)(samples[bit] >> 8);
                zip->samples[zip->size] = (uint8_t)samples[bit];
            }
        }
    }
    return true;
}

static bool finish(vs_wire_writer *writer)
{
    archive *zip = writer->state;
    if (!put_samples(writer))
        return false;
    vs_buffer *directory = &zip->directory;
    vs_zip_add_end(directory, zip->members, (uint32_t)zip->offset);
    vs_output_write(writer->output, directory->bytes, directory->size);
    return !directory->failed || vs_fail_memory(writer->job->err);
}

static void release(vs_wire_writer *writer)
{
    archive *zip = writer->state;
    vs_buffer_free(&zip->directory);
}

const vs_wire_format vs_sigrok_wires = {
    .name = "sr",
    .state_size = sizeof(archive),
    .begin = begin,
    .put = put,
    .finish = finish,
    .close = release,
};
