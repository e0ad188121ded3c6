/* JPEG, turned the way that its EXIF orientation says. Many in a row are Motion JPEG. */
#include "base/limits.h"
#include "formats/picture/format.h"

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jerror.h>
#include <jpeglib.h>

enum {
    PADDING_BYTES = 8,
    BAND_ROWS = 16, /* so that those of a turned picture fill a cache line */
};

typedef struct decoder {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    struct jpeg_source_mgr bytes;
    size_t offered; /* to libjpeg, and not yet skipped in the input */
    uint64_t began; /* the input's offset */
    vs_picture_source *source;
    bool is_spare; /* what is being read is no part of a frame, so nothing in it is an error */
    jmp_buf escape;
} decoder;

#define GIVE_UP(d, ...) (vs_error_set((d)->source->err, __VA_ARGS__), longjmp((d)->escape, 1))

static bool match(const uint8_t *head, size_t size)
{
    return size >= 3 && !memcmp(head, "\xFF\xD8\xFF", 3);
}

static void on_error(j_common_ptr jpeg)
{
    decoder *d = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    if (jpeg->err->msg_code == JERR_OUT_OF_MEMORY)
        GIVE_UP(d, "out of memory");
    GIVE_UP(d, "bad JPEG: %s", message);
}

/* libjpeg would make up the pixels that it cannot read, and only warn. */
static void on_message(j_common_ptr jpeg, int level)
{
    const int code = jpeg->err->msg_code;
    if (level < 0 &&
        (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
        on_error(jpeg);
    /* A few bytes are an encoder's padding. */
    decoder *d = jpeg->client_data;
    if (code == JWRN_EXTRANEOUS_DATA && d->jpeg.output_scanline > 0 &&
        jpeg->err->msg_parm.i[0] > PADDING_BYTES)
        d->source->damage = "its pixels end before its data does, as after a flipped bit";
}

static void on_progress(j_common_ptr jpeg)
{
    decoder *d = jpeg->client_data;
    if (d->jpeg.input_scan_number > VS_LIMIT_JPEG_SCANS)
        GIVE_UP(d, "bad JPEG: more than %d scans", VS_LIMIT_JPEG_SCANS);
}

static boolean offer_bytes(j_decompress_ptr jpeg)
{
    decoder *d = jpeg->client_data;
    vs_input *input = d->source->input;
    vs_input_skip(input, d->offered);
    if (vs_input_offset(input) - d->began > VS_LIMIT_JPEG_BYTES)
        GIVE_UP(d, "larger than the limit of %d MB for a JPEG", VS_LIMIT_JPEG_BYTES >> 20);
    d->offered = d->bytes.bytes_in_buffer = vs_input_peek(input, 1, &d->bytes.next_input_byte);
    if (!d->offered)
        GIVE_UP(d, "bad JPEG: the file is cut short");
    return TRUE;
}

static void pass_over_bytes(j_decompress_ptr jpeg, long count)
{
    struct jpeg_source_mgr *bytes = jpeg->src;
    size_t left = (size_t)VS_MAX(count, 0);
    for (; left > bytes->bytes_in_buffer; offer_bytes(jpeg))
        left -= bytes->bytes_in_buffer;
    bytes->next_input_byte += left;
    bytes->bytes_in_buffer -= left;
}

/* libjpeg calls this before the picture and after it. */
static void skip_used_bytes(j_decompress_ptr jpeg)
{
    decoder *d = jpeg->client_data;
    vs_input_skip(d->source->input, d->offered - d->bytes.bytes_in_buffer);
    d->offered = d->bytes.bytes_in_buffer = 0;
}

static uint32_t tiff_number(const uint8_t *tiff, size_t at, size_t bytes)
{
    uint32_t number = 0;
    for (size_t i = 0; i < bytes; i++)
        number = number << 8 | tiff[at + (tiff[0] == 'M' ? i : bytes - 1 - i)];
    return number;
}

/* From 1 to 8, as in the EXIF tag. */
static unsigned orientation_of(const struct jpeg_marker_struct *marker)
{
    enum { HEADER = 6, ENTRY = 12, ORIENTATION = 0x112 };
    while (marker &&
           (marker->data_length < HEADER + 8 || memcmp(marker->data, "Exif\0", HEADER) != 0))
        marker = marker->next;
    if (!marker)
        return 1;
    const uint8_t *tiff = marker->data + HEADER;
    const size_t size = marker->data_length - HEADER, directory = tiff_number(tiff, 4, 4);
    const size_t entries = directory <= size - 2 ? tiff_number(tiff, directory, 2) : 0;
    for (size_t i = 0, at = directory + 2; i < entries && at + ENTRY <= size; i++, at += ENTRY)
        if (tiff_number(tiff, at, 2) == ORIENTATION) {
            const uint32_t value = tiff_number(tiff, at + 8, 2);
            return value >= 1 && value <= 8 ? value : 1;
        }
    return 1;
}

/* Adobe's programs, which write nearly every CMYK file, store each ink inverted. */
static uint32_t pixel_of_inks(const struct jpeg_decompress_struct *jpeg, uint32_t inks)
{
    inks ^= jpeg->saw_Adobe_marker ? 0 : UINT32_MAX;
    const unsigned white = inks >> 24;
    return vs_rgb((inks & 255) * white / 255, (inks >> 8 & 255) * white / 255,
                  (inks >> 16 & 255) * white / 255);
}

/* Puts `count` rows of the file, from row `first`, where its orientation says. */
static void place_rows(vs_picture *picture, const uint32_t *rows, size_t first, size_t count,
                       unsigned orientation)
{
    const bool from_right = orientation % 4 >= 2;
    const bool from_bottom = orientation % 4 == 3 || orientation % 4 == 0;
    const bool turned = orientation >= 5;
    const size_t width = picture->width, height = picture->height;
    for (size_t i = 0; i < (turned ? height : count); i++) {
        const size_t down = turned ? i : first + i;
        uint32_t *to = picture->pixels + (from_bottom ? height - 1 - down : down) * width;
        for (size_t k = 0; turned && k < count; k++)
            to[from_right ? width - 1 - first - k : first + k] = rows[k * height + i] & VS_RGB24;
        for (size_t x = 0; !turned && x < width; x++)
            to[x] = rows[i * width + (from_right ? width - 1 - x : x)] & VS_RGB24;
    }
}

static bool lists_other_pictures(const struct jpeg_marker_struct *marker)
{
    while (marker && (marker->data_length < 4 || memcmp(marker->data, "MPF", 4) != 0))
        marker = marker->next;
    return marker != NULL;
}

/* A camera's file has EXIF or ICC markers, and may end in a preview or a gain map. Those are listed
 * in a marker or have another size, which tells them from the next frame of Motion JPEG. */
static void read_header(decoder *d)
{
    struct jpeg_decompress_struct *jpeg = &d->jpeg;
    vs_picture_source *source = d->source;
    jpeg_save_markers(jpeg, JPEG_APP0 + 1, 0xFFFF);
    jpeg_save_markers(jpeg, JPEG_APP0 + 2, 4);
    d->is_spare = source->frame == 1 && source->camera_width;
    jpeg_read_header(jpeg, TRUE);
    if (source->frame == 0 && jpeg->marker_list) {
        source->camera_width = jpeg->image_width;
        source->camera_height = jpeg->image_height;
        source->is_still = lists_other_pictures(jpeg->marker_list);
    }
    d->is_spare &=
        jpeg->image_width != source->camera_width || jpeg->image_height != source->camera_height;
    if (d->is_spare)
        GIVE_UP(d, "not a frame");
}

static bool decode(decoder *d, vs_picture *picture)
{
    struct jpeg_decompress_struct *jpeg = &d->jpeg;
    jpeg_create_decompress(jpeg);
    jpeg->progress = &d->progress;
    jpeg->src = &d->bytes;
    read_header(d);
    const unsigned orientation = orientation_of(jpeg->marker_list);
    const bool turned = orientation >= 5;
    if (!vs_picture_reserve(picture, turned ? jpeg->image_height : jpeg->image_width,
                            turned ? jpeg->image_width : jpeg->image_height, d->source->err))
        return false;
    const size_t width = jpeg->image_width;
    uint32_t *rows =
        (void *)vs_scratch(&d->source->scratch, BAND_ROWS * width * sizeof *rows, d->source->err);
    if (!rows)
        return false;
    jpeg->out_color_space = jpeg->num_components == 4 ? JCS_CMYK : JCS_EXT_BGRX;
    jpeg_start_decompress(jpeg);
    for (size_t first = 0; first < jpeg->output_height; first += BAND_ROWS) {
        const size_t count = VS_MIN(jpeg->output_height - first, (size_t)BAND_ROWS);
        for (size_t k = 0; k < count; k++)
            jpeg_read_scanlines(jpeg, &(JSAMPROW){(JSAMPROW)(rows + k * width)}, 1);
        for (size_t i = 0; jpeg->out_color_space == JCS_CMYK && i < count * width; i++)
            rows[i] = pixel_of_inks(jpeg, rows[i]);
        place_rows(picture, rows, first, count, orientation);
    }
    d->is_spare = d->source->frame == 0 && d->source->camera_width;
    return jpeg_finish_decompress(jpeg);
}

static bool guard(decoder *d, vs_picture *picture)
{
    if (setjmp(d->escape))
        return false;
    return decode(d, picture);
}

static bool read(vs_picture_source *source, vs_picture *picture)
{
    decoder d = {
        .source = source,
        .began = vs_input_offset(source->input),
        .progress.progress_monitor = on_progress,
        .bytes = {.init_source = skip_used_bytes,
                  .fill_input_buffer = offer_bytes,
                  .skip_input_data = pass_over_bytes,
                  .resync_to_restart = jpeg_resync_to_restart,
                  .term_source = skip_used_bytes},
    };
    d.jpeg.err = jpeg_std_error(&d.errors);
    d.jpeg.client_data = &d;
    d.errors.error_exit = on_error;
    d.errors.emit_message = on_message;
    const bool ok = guard(&d, picture);
    jpeg_destroy_decompress(&d.jpeg);
    if (ok || !d.is_spare || vs_error_is_memory(source->err))
        return ok;
    source->is_still = true;
    return true;
}

const vs_picture_format vs_jpeg_format = {
    .name = "JPEG", .match = match, .read = read, .has_trailer = true};
