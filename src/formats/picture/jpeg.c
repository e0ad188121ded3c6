/* JPEG, turned the way that its EXIF orientation says. */
#include "formats/picture/format.h"

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jerror.h>
#include <jpeglib.h>

enum { FILE_BYTES_MAX = 256 << 20, SCANS_MAX = 500 };

typedef struct decoder {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    vs_picture_source *source;
    jmp_buf escape;
} decoder;

static bool match(const uint8_t *head, size_t size)
{
    return size >= 3 && !memcmp(head, "\xFF\xD8\xFF", 3);
}

static void on_error(j_common_ptr jpeg)
{
    decoder *d = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    vs_error_set(d->source->err, "bad JPEG: %s",
                 jpeg->err->msg_code == JWRN_JPEG_EOF ? "the file is cut short" : message);
    longjmp(d->escape, 1);
}

/* libjpeg would make up the pixels that it cannot read, and only warn. */
static void on_message(j_common_ptr jpeg, int level)
{
    const int code = jpeg->err->msg_code;
    if (level < 0 && (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER ||
                      code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
        on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg)
{
    decoder *d = jpeg->client_data;
    if (d->jpeg.input_scan_number <= SCANS_MAX)
        return;
    vs_error_set(d->source->err, "bad JPEG: more than %d scans", SCANS_MAX);
    longjmp(d->escape, 1);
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

static uint32_t pixel_of(const struct jpeg_decompress_struct *jpeg, const uint8_t *row, size_t x)
{
    if (jpeg->out_color_space == JCS_RGB)
        return vs_rgb(row[3 * x], row[3 * x + 1], row[3 * x + 2]);
    /* Adobe's programs, which write nearly every CMYK file, store each ink inverted. */
    const unsigned flip = jpeg->saw_Adobe_marker ? 0 : 255;
    const uint8_t *ink = row + 4 * x;
    const unsigned white = ink[3] ^ flip;
    return vs_rgb((ink[0] ^ flip) * white / 255, (ink[1] ^ flip) * white / 255,
                  (ink[2] ^ flip) * white / 255);
}

static void place_row(vs_picture *picture, const struct jpeg_decompress_struct *jpeg,
                      const uint8_t *row, unsigned y, unsigned orientation)
{
    const bool turned = orientation >= 5;
    const bool from_right = orientation % 4 >= 2,
               from_bottom = orientation % 4 == 3 || orientation % 4 == 0;
    for (unsigned x = 0; x < jpeg->output_width; x++) {
        const unsigned across = turned ? y : x, down = turned ? x : y;
        vs_picture_row(picture, from_bottom
                                    ? picture->height - 1 - down
                                    : down)[from_right ? picture->width - 1 - across : across] =
            pixel_of(jpeg, row, x);
    }
}

static bool decode(decoder *d, const uint8_t *bytes, size_t size, vs_picture *picture)
{
    struct jpeg_decompress_struct *jpeg = &d->jpeg;
    jpeg_create_decompress(jpeg);
    jpeg->progress = &d->progress;
    jpeg_mem_src(jpeg, bytes, size);
    jpeg_save_markers(jpeg, JPEG_APP0 + 1, 0xFFFF);
    jpeg_read_header(jpeg, TRUE);
    const unsigned orientation = orientation_of(jpeg->marker_list);
    const bool turned = orientation >= 5;
    if (!vs_picture_reserve(picture, turned ? jpeg->image_height : jpeg->image_width,
                            turned ? jpeg->image_width : jpeg->image_height, d->source->err))
        return false;
    uint8_t *row = vs_scratch(&d->source->scratch, 4 * (size_t)jpeg->image_width, d->source->err);
    if (!row)
        return false;
    jpeg->out_color_space = jpeg->num_components == 4 ? JCS_CMYK : JCS_RGB;
    jpeg_start_decompress(jpeg);
    for (unsigned y = 0; y < jpeg->output_height; y++) {
        jpeg_read_scanlines(jpeg, &row, 1);
        place_row(picture, jpeg, row, y, orientation);
    }
    return true;
}

static bool guard(decoder *d, const uint8_t *bytes, size_t size, vs_picture *picture)
{
    if (setjmp(d->escape))
        return false;
    return decode(d, bytes, size, picture);
}

static bool read(vs_picture_source *source, vs_picture *picture)
{
    const uint8_t *bytes = NULL;
    const size_t size = vs_input_peek(source->input, FILE_BYTES_MAX + 1, &bytes);
    if (size > FILE_BYTES_MAX)
        return vs_fail(source->err, "larger than the limit of %d MB for a JPEG",
                       FILE_BYTES_MAX >> 20);
    decoder d = {.source = source, .progress.progress_monitor = on_progress};
    d.jpeg.err = jpeg_std_error(&d.errors);
    d.jpeg.client_data = &d;
    d.errors.error_exit = on_error;
    d.errors.emit_message = on_message;
    const bool ok = guard(&d, bytes, size, picture);
    jpeg_destroy_decompress(&d.jpeg);
    return ok;
}

const vs_picture_format vs_jpeg_format = {"JPEG", match, read, false};
