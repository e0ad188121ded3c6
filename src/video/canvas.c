#include "video/canvas.h"

#include "video/font.h"

#include <math.h>
#include <string.h>

typedef struct point {
    double x, y;
} point;

uint32_t vs_colour_mix(uint32_t from, uint32_t to, double fraction)
{
    const double share = fraction > 0 ? fmin(fraction, 1) : 0;
    uint32_t mixed = 0;
    for (vs_colour colour = VS_BLUE; colour <= VS_RED; colour++) {
        const double start = vs_pixel_8(from, colour), end = vs_pixel_8(to, colour);
        mixed |= (uint32_t)(start + (end - start) * share + 0.5) << (8 * colour);
    }
    return mixed;
}

void vs_canvas_fill(vs_picture *picture, vs_rect rect, uint32_t colour)
{
    const int64_t right = VS_MIN((int64_t)rect.x + rect.width, (int64_t)picture->width);
    const int64_t bottom = VS_MIN((int64_t)rect.y + rect.height, (int64_t)picture->height);
    for (int y = VS_MAX(rect.y, 0); y < bottom; y++) {
        uint32_t *row = vs_picture_row(picture, (unsigned)y);
        for (int x = VS_MAX(rect.x, 0); x < right; x++)
            row[x] = colour;
    }
}

void vs_canvas_frame(vs_picture *picture, vs_rect rect, int thickness, uint32_t colour)
{
    const int across = VS_MIN(thickness, rect.width), down = VS_MIN(thickness, rect.height);
    const int right = rect.x + rect.width - across, bottom = rect.y + rect.height - down;
    vs_canvas_fill(picture, (vs_rect){rect.x, rect.y, rect.width, down}, colour);
    vs_canvas_fill(picture, (vs_rect){rect.x, bottom, rect.width, down}, colour);
    vs_canvas_fill(picture, (vs_rect){rect.x, rect.y, across, rect.height}, colour);
    vs_canvas_fill(picture, (vs_rect){right, rect.y, across, rect.height}, colour);
}

static double distance_to_segment(point at, point from, point to)
{
    const double dx = to.x - from.x, dy = to.y - from.y, length_squared = dx * dx + dy * dy;
    const double along = (at.x - from.x) * dx + (at.y - from.y) * dy;
    const double share = length_squared > 0 ? VS_CLAMP(along / length_squared, 0, 1) : 0;
    const double off_x = at.x - from.x - share * dx, off_y = at.y - from.y - share * dy;
    return sqrt(off_x * off_x + off_y * off_y);
}

static int within(double coordinate, unsigned size)
{
    return (int)VS_CLAMP(coordinate, 0, (double)size);
}

static void stroke(vs_picture *picture, point from, point to, double width, uint32_t colour,
                   bool crisp)
{
    if (!isfinite(from.x + from.y + to.x + to.y + width))
        return;
    const double reach = width / 2 + 0.5;
    const int left = within(fmin(from.x, to.x) - reach, picture->width);
    const int right = within(fmax(from.x, to.x) + reach + 1, picture->width);
    const int top = within(fmin(from.y, to.y) - reach, picture->height);
    const int bottom = within(fmax(from.y, to.y) + reach + 1, picture->height);
    for (int y = top; y < bottom; y++) {
        uint32_t *row = vs_picture_row(picture, (unsigned)y);
        for (int x = left; x < right; x++) {
            const double cover = reach - distance_to_segment((point){x, y}, from, to);
            if (crisp ? cover > 0.52 : cover >= 1)
                row[x] = colour;
            else if (!crisp && cover > 0)
                row[x] = vs_colour_mix(row[x], colour, cover);
        }
    }
}

void vs_canvas_line(vs_picture *picture, double x0, double y0, double x1, double y1, double width,
                    uint32_t colour)
{
    stroke(picture, (point){x0, y0}, (point){x1, y1}, width, colour, false);
}

static int advance_of(int size)
{
    return (size * VS_FONT_ADVANCE + VS_FONT_ROWS / 2) / VS_FONT_ROWS;
}

static int glyph_width_of(int size)
{
    return (size * VS_FONT_COLUMNS + 1) / VS_FONT_ROWS;
}

int vs_text_width(int size, const char *text)
{
    const int count = (int)strlen(text);
    return count ? (count - 1) * advance_of(size) + glyph_width_of(size) : 0;
}

int vs_text_fit(int size, int width, const char *text)
{
    while (size > 1 && vs_text_width(size, text) > width)
        size--;
    return size;
}

/* Where a character goes. Its points are rounded so that upright strokes cover whole pixels. */
typedef struct glyph_box {
    vs_pen pen;
    int weight;
    point anchor;
    int left; /* from the anchor, along the text */
} glyph_box;

static point place(const glyph_box *box, const char *digits)
{
    const int size = box->pen.size, top = -(size / 2);
    const double column = (glyph_width_of(size) - box->weight) / (VS_FONT_COLUMNS - 1.0);
    const double row = (size - box->weight) / (VS_FONT_ROWS - 1.0);
    const double centre = (box->weight - 1) / 2.0;
    const double along = box->left + round((digits[0] - '0') * column) + centre;
    const double down = top + round((digits[1] - '0') * row) + centre;
    if (box->pen.upward)
        return (point){box->anchor.x + down, box->anchor.y - along};
    return (point){box->anchor.x + along, box->anchor.y + down};
}

static void draw_glyph(vs_picture *picture, const glyph_box *box, const char *strokes)
{
    while (*strokes) {
        const bool is_dot = strokes[2] == ' ' || !strokes[2];
        const double width = is_dot && box->weight > 1 ? box->weight * 1.3 : box->weight;
        point from = place(box, strokes);
        for (strokes += is_dot ? 0 : 2; *strokes && *strokes != ' '; strokes += 2) {
            const point to = place(box, strokes);
            stroke(picture, from, to, width, box->pen.colour, box->pen.crisp);
            from = to;
        }
        strokes += *strokes == ' ';
    }
}

void vs_canvas_text(vs_picture *picture, int x, int y, vs_pen pen, const char *text)
{
    glyph_box box = {
        .pen = pen,
        .weight = VS_MAX(1, pen.bold ? (pen.size + 2) / 6 : (pen.size + 4) / 9),
        .anchor = {x, y},
        .left = -vs_text_width(pen.size, text) * (int)pen.align / 2,
    };
    for (; *text; text++, box.left += advance_of(pen.size))
        draw_glyph(picture, &box, vs_font_strokes(*text));
}
