/* CSV: the lines of data. The file is cut into pieces, and other threads read the plain rows of the
 * next pieces while this one is used. A line that is not plain is left to vs_csv_split. */
#include "formats/capture/csv/csv.h"

#include "base/digits.h"

#include <math.h>

enum {
    PIECE_BYTES = 256 << 10, /* stays in a core's cache, and takes far longer than a hand-over */
    OVERREAD_BYTES = 16,
};

/* Each of these returns where it ended, or NULL if the text is not plain. */

static inline const uint8_t *scan_fraction(const uint8_t *at, uint64_t *digits)
{
    /* Branches, which the next rows repeat, are quicker here than counting digits would be. */
    for (; vs_has_four_digits(at) && *digits < UINT64_C(1000000000000000); at += 4)
        *digits = 10000 * *digits + vs_four_digits(at);
    for (; *at - 0x30U < 10; at++) {
        if (*digits >= UINT64_C(1000000000000000000))
            return NULL;
        *digits = 10 * *digits + *at - '0';
    }
    return at;
}

static inline const uint8_t *scan_exponent(const uint8_t *at, int *exponent)
{
    const bool negative = *at == '-';
    if (__builtin_expect(!negative && *at != '+', 0))
        at--;
    if (at[1] - 0x30U >= 10)
        return NULL;
    int size = at[1] - '0';
    for (at += 2; *at - 0x30U < 10 && size < 200; at++)
        size = 10 * size + *at - '0';
    *exponent += negative ? -size : size;
    return size < 200 ? at : NULL;
}

/* It gives what vs_scan_number gives. */
static inline const uint8_t *scan_number(const uint8_t *at, uint8_t comma, double *value)
{
    const bool negative = *at == '-';
    const uint8_t *first = at += negative | (*at == '+');
    uint64_t digits = 0;
    int exponent = 0;
    for (; *at - 0x30U < 10; at++)
        digits = 10 * digits + *at - '0';
    if (at == first || at > first + 18)
        return NULL;
    if (*at == '.' || *at == comma) {
        first = at + 1;
        if (!(at = scan_fraction(first, &digits)) || at == first)
            return NULL;
        exponent = (int)(first - at);
    }
    if ((*at | 0x20) == 'e' && !(at = scan_exponent(at + 1, &exponent)))
        return NULL;
    /* A signal's sign is random, so it must not be a branch. */
    *value = copysign(vs_scale_decimal(digits, exponent), -(int)negative);
    return at;
}

/* Stops at the separator, a space, a quote, a # or the line's end. */
static inline const uint8_t *pass_over_cell(const uint8_t *at, uint8_t separator)
{
    for (unsigned count = 8; count == 8; at += count) {
        const uint64_t word = vs_load_word(at);
        count = vs_bytes_before(vs_mark_under(word, '$') |
                                vs_mark_under(word ^ VS_EACH_BYTE(separator), 1));
    }
    return at;
}

static inline const uint8_t *past_line_end(const uint8_t *at)
{
    while (*at != '\n' && *at != '\r')
        at++;
    return at + 1 + (at[0] == '\r' && at[1] == '\n');
}

typedef struct span {
    const uint8_t *at;
    size_t length;
} span;

/* Keeps in `run` only the columns that hold a level, or the time's own text, in this row too. */
static inline void tally_cells(const vs_csv_plan *plan, const span *cells, vs_csv_run *run)
{
    for (uint64_t left = run->levels; left; left &= left - 1) {
        const span cell = cells[__builtin_ctzll(left)];
        if (cell.length != 1 || *cell.at > '1')
            run->levels ^= left & -left;
    }
    for (uint64_t left = run->copies & ~(UINT64_C(1) << plan->axis); left; left &= left - 1) {
        const span cell = cells[__builtin_ctzll(left)], time = cells[plan->axis];
        if (cell.length != time.length || memcmp(cell.at, time.at, time.length) != 0)
            run->copies ^= left & -left;
    }
}

static inline const uint8_t *scan_row(const vs_csv_plan *plan, const uint8_t *at, double *values,
                                      span *cells)
{
    const uint8_t separator = (uint8_t)plan->separator, comma = separator == ',' ? '.' : ',';
    for (size_t k = 0;; k++, at++) {
        while (*at == ' ')
            at++;
        cells[k].at = at;
        if (plan->wanted >> k & 1)
            at = scan_number(at, comma, values++);
        else if (!plan->tallies)
            at = pass_over_cell(at, separator);
        if (!at)
            return NULL;
        cells[k].length = (size_t)(at - cells[k].at);
        if (k + 1 == plan->width && *at == '\n')
            return at + 1;
        while (*at == ' ' && separator != ' ')
            at++;
        if (k + 1 == plan->width)
            return *at == separator || *at == '\r' || *at == '\n' ? past_line_end(at) : NULL;
        if (*at != separator)
            return NULL;
    }
}

/* Reads plain rows until a line is not one. */
static void scan_piece(void *user)
{
    vs_csv_piece *piece = user;
    const vs_csv_plan plan = piece->plan;
    double *values = (double *)(void *)piece->values.bytes;
    const size_t stride = (size_t)__builtin_popcountll(plan.wanted);
    const uint64_t tallied = plan.tallies ? plan.wanted : 0;
    vs_csv_run run = {values, stride, 0, tallied, tallied};
    const uint8_t *text = (const uint8_t *)piece->text.bytes, *at = text + piece->at;
    const uint8_t *const end = text + piece->size;
    span cells[VS_CSV_PLAIN_COLUMNS];
    for (const uint8_t *next; stride && at < end && (next = scan_row(&plan, at, values, cells));) {
        VS_FETCH_AHEAD(at, false);
        VS_FETCH_AHEAD(values, true);
        tally_cells(&plan, cells, &run);
        values += stride;
        run.count++;
        at = next;
    }
    piece->at = (size_t)(at - text);
    piece->run = run;
}

/* Gives the piece the file's next whole lines, and has them scanned. */
static void load_piece(vs_reader *reader, vs_csv_piece *piece)
{
    vs_csv *csv = reader->state;
    vs_buffer *text = &piece->text;
    vs_buffer_clear(text);
    char *room = vs_buffer_grow(text, PIECE_BYTES);
    text->size = room ? vs_input_read(reader->input, room, PIECE_BYTES) : 0;
    const bool is_full = text->size == PIECE_BYTES;
    const char *rest = is_full ? vs_input_line(reader->input) : NULL;
    vs_buffer_puts(text, rest ? rest : "");
    vs_buffer_add(text, "\n", text->size > 0 && (rest || text->bytes[text->size - 1] != '\n'));
    piece->size = text->size;
    piece->at = 0;
    vs_buffer_add(text, (char[OVERREAD_BYTES]){0}, OVERREAD_BYTES);
    /* A number and its separator take two bytes at least. */
    vs_buffer_clear(&piece->values);
    if (!vs_buffer_grow(&piece->values, (piece->size / 2 + 1) * sizeof(double)) || text->failed) {
        csv->is_starved = true;
        piece->size = 0;
    }
    vs_crew_hire(&csv->crew, is_full ? reader->threads - 1 : 0);
    vs_crew_start(&csv->crew, &piece->scan);
}

void vs_csv_stop(vs_csv *csv)
{
    vs_crew_close(&csv->crew);
    for (vs_csv_piece *piece = csv->pieces; piece < csv->pieces + VS_CSV_PIECES; piece++) {
        vs_buffer_free(&piece->text);
        vs_buffer_free(&piece->values);
        *piece = (vs_csv_piece){0};
    }
}

bool vs_csv_start(vs_reader *reader, uint64_t wanted, bool tallies)
{
    vs_csv *csv = reader->state;
    vs_csv_stop(csv);
    if (!vs_input_rewind(reader->input))
        return false;
    for (csv->line = 0; csv->line + 1 < csv->first_line; csv->line++)
        vs_input_line(reader->input);
    csv->piece_count = reader->threads > 1 ? VS_MIN(3 * reader->threads, VS_CSV_PIECES) : 1;
    for (vs_csv_piece *piece = csv->pieces; piece < csv->pieces + csv->piece_count; piece++) {
        piece->plan =
            (vs_csv_plan){csv->separator, tallies, csv->width, csv->axis % VS_CSV_PLAIN_COLUMNS,
                          csv->width <= VS_CSV_PLAIN_COLUMNS ? wanted : 0};
        piece->scan = (vs_task){.work = scan_piece, .user = piece};
        load_piece(reader, piece);
    }
    csv->piece = 0;
    vs_crew_finish(&csv->crew, &csv->pieces->scan);
    return true;
}

/* Puts the piece's next line into `cells`. False if it has none. */
static bool split_line(vs_reader *reader, vs_csv_piece *piece)
{
    vs_csv *csv = reader->state;
    char *line = piece->text.bytes + piece->at;
    const size_t blanks = strspn(line, "\n");
    const size_t size =
        blanks ? blanks : (size_t)(past_line_end((uint8_t *)line) - (uint8_t *)line);
    line[strcspn(line, "\r\n")] = '\0';
    csv->line += blanks ? blanks : 1;
    csv->line_bytes = size;
    csv->cells.count = 0;
    if (*line && !vs_csv_is_comment(line))
        vs_csv_split(line, csv->separator, &csv->cells);
    piece->at += size;
    scan_piece(piece);
    return csv->cells.count > 0;
}

bool vs_csv_next(vs_reader *reader, size_t most, vs_csv_run *run)
{
    vs_csv *csv = reader->state;
    for (vs_csv_piece *piece; (piece = &csv->pieces[csv->piece])->size > 0;) {
        *run = piece->run;
        run->count = VS_MIN(run->count, most);
        piece->run.count -= run->count;
        piece->run.values += run->count * run->stride;
        csv->line += run->count;
        if (run->count > 0)
            return true;
        if (piece->at == piece->size) {
            load_piece(reader, piece);
            csv->piece = (csv->piece + 1) % csv->piece_count;
            vs_crew_finish(&csv->crew, &csv->pieces[csv->piece].scan);
        } else if (split_line(reader, piece)) {
            return true;
        } else if (!vs_input_filler(reader->input, csv->line_bytes)) {
            break;
        }
    }
    return false;
}

bool vs_csv_ok(const vs_reader *reader)
{
    const vs_csv *csv = reader->state;
    return csv->is_starved ? vs_fail_memory(reader->job->err) : vs_input_ok(reader->input);
}
