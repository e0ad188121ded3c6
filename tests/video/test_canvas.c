#include "support/support.h"

#include "video/canvas.h"

#include <math.h>
#include <string.h>

static vs_picture blank(unsigned width, unsigned height)
{
    vs_picture picture = {0};
    vs_error err;
    assert_ok(vs_picture_create(&picture, width, height, &err), &err);
    return picture;
}

/* The smallest rectangle around all that is not black. */
static vs_rect ink_of(const vs_picture *picture)
{
    int left = (int)picture->width, right = -1, top = (int)picture->height, bottom = -1;
    for (int y = 0; y < (int)picture->height; y++) {
        for (int x = 0; x < (int)picture->width; x++) {
            if (vs_picture_row(picture, (unsigned)y)[x]) {
                left = VS_MIN(left, x);
                right = VS_MAX(right, x);
                top = VS_MIN(top, y);
                bottom = y;
            }
        }
    }
    return (vs_rect){left, top, right + 1 - left, bottom + 1 - top};
}

static void assert_ink(vs_picture *picture, vs_rect expected)
{
    const vs_rect ink = ink_of(picture);
    assert_memory_equal(&ink, &expected, sizeof ink);
    vs_canvas_fill(picture, ink, 0);
}

static void shapes_are_cut_off_at_the_edges(void **state)
{
    (void)state;
    vs_picture picture = blank(20, 10);
    vs_canvas_fill(&picture, (vs_rect){-5, 8, 10, INT32_MAX}, 1);
    assert_ink(&picture, (vs_rect){0, 8, 5, 2});
    vs_canvas_line(&picture, -1e9, 4, 1e9, 4, 1, 0xFFFFFF);
    vs_canvas_line(&picture, NAN, 0, INFINITY, 9, 1, 0xFFFFFF);
    assert_ink(&picture, (vs_rect){0, 4, 20, 1});
    vs_picture_free(&picture);
}

static void a_smooth_line_holds_its_area_in_ink(void **state)
{
    (void)state;
    vs_picture picture = blank(100, 100);
    double ink = 0;
    vs_canvas_line(&picture, 10, 10, 90, 70, 3, 0xFF);
    for (size_t i = 0; i < vs_picture_area(&picture); i++)
        ink += picture.pixels[i] / 255.0;
    assert_near(ink, 100 * 3 + 3.1416 * 1.5 * 1.5, 3);
    vs_picture_free(&picture);
}

static void text_fills_its_stated_box(void **state)
{
    (void)state;
    vs_picture picture = blank(400, 400);
    for (int size = 7; size <= 60; size++) {
        const int width = vs_text_width(size, "HEH");
        vs_pen pen = {.size = size, .colour = 1, .crisp = true, .align = VS_ALIGN_RIGHT};
        vs_canvas_text(&picture, 200, 200, pen, "HEH");
        assert_ink(&picture, (vs_rect){200 - width, 200 - size / 2, width, size});
        pen.upward = true;
        vs_canvas_text(&picture, 200, 200, pen, "HEH");
        assert_ink(&picture, (vs_rect){200 - size / 2, 201, size, width});
    }
    vs_picture_free(&picture);
}

static void no_two_characters_look_the_same(void **state)
{
    (void)state;
    enum { SIDE = 12, COUNT = '~' - ' ' + 1 };
    static uint32_t drawn[COUNT][SIDE * SIDE];
    for (int i = 0; i < COUNT; i++) {
        vs_picture picture = {SIDE, SIDE, VS_RGB, 8, drawn[i]};
        vs_canvas_text(&picture, 1, 4, (vs_pen){.size = 7, .colour = 1, .crisp = true},
                       (char[]){(char)(' ' + i), '\0'});
        for (int j = 0; j < i; j++)
            assert_true(memcmp(drawn[i], drawn[j], sizeof drawn[i]) != 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shapes_are_cut_off_at_the_edges),
        cmocka_unit_test(a_smooth_line_holds_its_area_in_ink),
        cmocka_unit_test(text_fills_its_stated_box),
        cmocka_unit_test(no_two_characters_look_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
