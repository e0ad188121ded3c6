#include "why/photo/view.h"

#include "base/macros.h"

#include <math.h>

enum { SMALLEST_SIDE = 16 };

static double turn_at(const vs_quad *quad, int corner)
{
    const vs_xy a = quad->corners[(corner + 3) % 4], b = quad->corners[corner];
    const vs_xy c = quad->corners[(corner + 1) % 4];
    return (b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x);
}

double vs_quad_area(const vs_quad *quad)
{
    return (turn_at(quad, 0) + turn_at(quad, 2)) / 2;
}

bool vs_quad_is_convex(const vs_quad *quad)
{
    for (int i = 1; i < 4; i++)
        if (!(turn_at(quad, i) * turn_at(quad, 0) >= 1))
            return false;
    return true;
}

bool vs_quad_is_near(const vs_quad *a, const vs_quad *b, double pixels)
{
    for (int i = 0; i < 4; i++)
        if (!(hypot(a->corners[i].x - b->corners[i].x, a->corners[i].y - b->corners[i].y) <=
              pixels))
            return false;
    return true;
}

static vs_xy side_of(const vs_quad *quad, int side)
{
    const vs_xy from = quad->corners[side], to = quad->corners[(side + 1) % 4];
    return (vs_xy){fabs(to.x - from.x), fabs(to.y - from.y)};
}

double vs_quad_aspect(const vs_quad *quad)
{
    double lengths[2] = {0};
    for (int i = 0; i < 4; i++)
        lengths[i % 2] += hypot(side_of(quad, i).x, side_of(quad, i).y);
    return lengths[0] / lengths[1];
}

bool vs_quad_is_square_on(const vs_quad *quad, double pixels)
{
    for (int i = 0; i < 4; i++)
        if (fmin(side_of(quad, i).x, side_of(quad, i).y) > pixels)
            return false;
    return true;
}

vs_perspective vs_perspective_of(const vs_quad *quad)
{
    const vs_xy *corner = quad->corners;
    const double skew_x = corner[0].x - corner[1].x + corner[2].x - corner[3].x;
    const double skew_y = corner[0].y - corner[1].y + corner[2].y - corner[3].y;
    const vs_xy right = {corner[1].x - corner[2].x, corner[1].y - corner[2].y};
    const vs_xy bottom = {corner[3].x - corner[2].x, corner[3].y - corner[2].y};
    const double area = right.x * bottom.y - bottom.x * right.y;
    const double g = (skew_x * bottom.y - bottom.x * skew_y) / area;
    const double h = (right.x * skew_y - skew_x * right.y) / area;
    return (vs_perspective){{corner[1].x * (1 + g) - corner[0].x,
                             corner[3].x * (1 + h) - corner[0].x, corner[0].x,
                             corner[1].y * (1 + g) - corner[0].y,
                             corner[3].y * (1 + h) - corner[0].y, corner[0].y, g, h}};
}

vs_quad vs_project_part(const vs_perspective *perspective, vs_xy from, vs_xy to)
{
    return (vs_quad){{vs_project(perspective, from.x, from.y),
                      vs_project(perspective, to.x, from.y), vs_project(perspective, to.x, to.y),
                      vs_project(perspective, from.x, to.y)}};
}

/* Of the colours in `mask`, which has room above each for their sum. */
static uint32_t mean_of_four(const uint32_t *upper, const uint32_t *lower, uint32_t mask)
{
    const uint32_t sum =
        (upper[0] & mask) + (upper[1] & mask) + (lower[0] & mask) + (lower[1] & mask);
    return (sum + (mask & 0x020202)) / 4 & mask;
}

bool vs_photo_init(vs_photo *photo, const vs_picture *picture, vs_error *err)
{
    *photo = (vs_photo){.levels = {*picture}, .count = 1};
    for (; photo->count < (int)VS_COUNT(photo->levels); photo->count++) {
        vs_picture *half = &photo->levels[photo->count], *whole = half - 1;
        if (VS_MIN(whole->width, whole->height) < 2 * SMALLEST_SIDE)
            break;
        if (!vs_picture_reserve(half, whole->width / 2, whole->height / 2, err))
            return false;
        for (unsigned y = 0; y < half->height; y++) {
            const uint32_t *upper = vs_picture_row(whole, 2 * y), *lower = upper + whole->width;
            uint32_t *row = vs_picture_row(half, y);
            for (const uint32_t *end = row + half->width; row < end; upper += 2, lower += 2)
                *row++ = mean_of_four(upper, lower, 0xFF00FF) | mean_of_four(upper, lower, 0xFF00);
        }
    }
    return true;
}

void vs_photo_free(vs_photo *photo)
{
    while (photo->count > 1)
        vs_picture_free(&photo->levels[--photo->count]);
}

bool vs_photo_holds(const vs_photo *photo, vs_xy at)
{
    return at.x >= 0 && at.y >= 0 && at.x <= photo->levels->width && at.y <= photo->levels->height;
}

int vs_photo_level(const vs_photo *photo, double spacing)
{
    int level = 0;
    while (level + 1 < photo->count && spacing >= 1.5 * (1 << level))
        level++;
    return level;
}

/* A place that is not a number comes out as 0. */
static double within(double place, unsigned count)
{
    return place > 0 ? VS_MIN(place, count - 1) : 0;
}

void vs_photo_sample(const vs_photo *photo, int level, vs_xy at, double colour[3])
{
    const vs_picture *picture = &photo->levels[level];
    const double x = within(at.x / (1 << level) - 0.5, picture->width);
    const double y = within(at.y / (1 << level) - 0.5, picture->height);
    const unsigned left = (unsigned)x, right = VS_MIN(left + 1, picture->width - 1);
    const uint32_t *upper = vs_picture_row(picture, (unsigned)y);
    const uint32_t *lower = vs_picture_row(picture, VS_MIN((unsigned)y + 1, picture->height - 1));
    const double across = x - left, down = y - (unsigned)y;
    for (vs_colour c = VS_BLUE; c <= VS_RED; c++) {
        const double top =
            vs_pixel_8(upper[left], c) * (1 - across) + vs_pixel_8(upper[right], c) * across;
        const double bottom =
            vs_pixel_8(lower[left], c) * (1 - across) + vs_pixel_8(lower[right], c) * across;
        colour[c] = (top * (1 - down) + bottom * down) * (1.0 / 255);
    }
}

vs_xy vs_view_place(const vs_view *view, double x, double y)
{
    double u = x / view->width, v = y / view->height;
    if (view->wraps) {
        u -= floor(u + view->shift.x / view->width);
        v -= floor(v + view->shift.y / view->height);
    }
    return vs_project(&view->perspective, u, v);
}

bool vs_view_shows(const vs_view *view, double x, double y)
{
    x += view->shift.x;
    y += view->shift.y;
    return view->wraps || (x >= 0 && y >= 0 && x <= view->width && y <= view->height);
}

vs_quad vs_view_screen(const vs_view *view)
{
    const vs_xy from = {-view->shift.x / view->width, -view->shift.y / view->height};
    return vs_project_part(&view->perspective, from, (vs_xy){from.x + 1, from.y + 1});
}

double vs_view_scale(const vs_view *view)
{
    const vs_quad screen = vs_view_screen(view);
    return sqrt(fabs(vs_quad_area(&screen)) / view->width / view->height);
}

void vs_view_square_up(const vs_view *view, const vs_photo *photo, vs_picture *to)
{
    const vs_quad screen = vs_view_screen(view);
    const vs_perspective perspective = vs_perspective_of(&screen);
    const int level = vs_photo_level(photo, vs_view_scale(view) * view->width / to->width);
    for (unsigned y = 0; y < to->height; y++) {
        for (unsigned x = 0; x < to->width; x++) {
            double c[3];
            vs_photo_sample(photo, level,
                            vs_project(&perspective, (x + 0.5) / to->width, (y + 0.5) / to->height),
                            c);
            vs_picture_row(to, y)[x] =
                vs_rgb((unsigned)(255 * c[VS_RED]), (unsigned)(255 * c[VS_GREEN]),
                       (unsigned)(255 * c[VS_BLUE]));
        }
    }
}
