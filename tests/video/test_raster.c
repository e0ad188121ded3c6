/* The raster, and the meter and panel that see nothing but its signals. */
#include "support/support.h"

#include "base/random.h"
#include "video/meter.h"
#include "video/panel.h"
#include "video/raster.h"

#include <string.h>

enum { CLOCKS_MAX = 4 * 70 * 50 };

static uint32_t data[CLOCKS_MAX], pixels[40 * 20];
static uint16_t control[CLOCKS_MAX];

static void feed_meter(vs_meter *meter, const uint16_t *controls, size_t clocks)
{
    for (size_t at = 0, run; at < clocks; at += run) {
        run = vs_bus_run_c(controls + at, clocks - at);
        vs_meter_run(meter, controls[at], run);
    }
}

static void feed_panel(vs_panel *panel, vs_bus_block block)
{
    for (size_t at = 0, run; at < block.clocks; at += run) {
        run = vs_bus_run_c(block.control + at, block.clocks - at);
        vs_panel_run(panel, block.control[at], block.data + at, run);
    }
}

static int between(vs_random *random, int low, int high)
{
    return low + (int)vs_random_below(random, (uint32_t)(high - low + 1));
}

static vs_mode any_mode(vs_random *r)
{
    vs_mode mode = {.clock_hz = 1e6};
    int *const figures[] = {&mode.hfront, &mode.hback, &mode.vfront, &mode.vback};
    for (size_t i = 0; i < VS_COUNT(figures); i++)
        *figures[i] = between(r, 0, 9);
    mode.hactive = between(r, 4, 40);
    mode.vactive = between(r, 4, 20);
    mode.hsync = between(r, 1, 9);
    mode.vsync = between(r, 1, 9);
    mode.hsync_positive = between(r, 0, 1);
    mode.vsync_positive = between(r, 0, 1);
    return mode;
}

static vs_bus_block four_frames(const vs_mode *mode)
{
    const vs_bus_block block = {data, control, 4 * (size_t)vs_mode_clocks(mode)};
    for (size_t i = 0; i < VS_COUNT(pixels); i++)
        pixels[i] = (uint32_t)i + 1;
    vs_raster raster;
    vs_raster_init(&raster, mode);
    vs_raster_fill(&raster, pixels, block);
    return block;
}

static void draws_a_small_frame_as_written_out(void **state)
{
    (void)state;
    const vs_mode mode = {1e6, 3, 1, 2, 1, 2, 1, 1, 1, true, false};
    /* DE is 4, VSYNC 2 and HSYNC 1. VSYNC is low from one HSYNC to the next. */
    const char *expected = "6662332"
                           "6662332"
                           "2222110"
                           "0000332"
                           "2222332";
    four_frames(&mode);
    for (size_t i = 0; expected[i]; i++)
        assert_int_equal(control[i], expected[i] - '0');
    assert_int_equal(data[8], 5);
}

static void the_meter_finds_the_mode_from_anywhere(void **state)
{
    (void)state;
    vs_random random = vs_random_seed(5, 0);
    for (int round = 0; round < 2000; round++) {
        const vs_mode mode = any_mode(&random);
        const vs_bus_block block = four_frames(&mode);
        const size_t start = vs_random_below(&random, (uint32_t)vs_mode_clocks(&mode));
        vs_meter meter;
        vs_meter_init(&meter);
        feed_meter(&meter, control + start, block.clocks - start);
        const vs_measured measured = vs_meter_read(&meter, mode.clock_hz);
        assert_true(measured.has_frames && measured.has_hsync && measured.has_vsync &&
                    measured.steady);
        assert_string_equal(vs_mode_modeline(&measured.mode).text, vs_mode_modeline(&mode).text);
    }
}

static void the_meter_needs_no_syncs_for_the_totals(void **state)
{
    (void)state;
    vs_random random = vs_random_seed(6, 0);
    for (int round = 0; round < 500; round++) {
        const vs_mode mode = any_mode(&random);
        const vs_bus_block block = four_frames(&mode);
        vs_meter meter;
        vs_meter_init(&meter);
        for (size_t i = vs_random_below(&random, (uint32_t)vs_mode_clocks(&mode)); i < block.clocks;
             i++)
            vs_meter_run(&meter, control[i] & VS_DE, 1);
        const vs_measured m = vs_meter_read(&meter, mode.clock_hz);
        assert_true(m.has_frames && !m.has_hsync && !m.has_vsync);
        assert_int_equal(m.mode.hfront, vs_mode_hblank(&mode));
        assert_int_equal(m.mode.vactive, mode.vactive);
        assert_int_equal(m.mode.vfront, vs_mode_vblank(&mode));
    }
}

static void count_whole(void *count, const vs_picture *picture, unsigned lines, bool from_top)
{
    if (!from_top)
        return;
    assert_int_equal(lines, picture->height);
    assert_memory_equal(picture->pixels, pixels, vs_picture_area(picture) * sizeof *pixels);
    ++*(int *)count;
}

static void the_panel_paints_whole_frames_from_anywhere(void **state)
{
    (void)state;
    vs_random random = vs_random_seed(7, 0);
    for (int round = 0; round < 500; round++) {
        const vs_mode mode = any_mode(&random);
        const vs_bus_block block = four_frames(&mode);
        const size_t start = 1 + vs_random_below(&random, (uint32_t)(mode.vactive - 1) *
                                                              (uint32_t)vs_mode_htotal(&mode));
        vs_panel panel;
        vs_error err;
        int whole = 0;
        assert_ok(vs_panel_init(&panel, (unsigned)mode.hactive, (unsigned)mode.vactive, VS_RGB,
                                vs_depth_of(8), &err),
                  &err);
        panel.on_frame = count_whole;
        panel.user = &whole;
        feed_panel(&panel, vs_bus_slice(block, start, block.clocks - start));
        vs_panel_flush(&panel);
        assert_int_equal(whole, 3);
        vs_panel_free(&panel);
    }
}

static void a_holding_panel_leaves_only_the_missed_pixels_black(void **state)
{
    (void)state;
    vs_random random = vs_random_seed(8, 0);
    for (int round = 0; round < 500; round++) {
        const vs_mode mode = any_mode(&random);
        const vs_bus_block block = four_frames(&mode);
        const size_t frame = block.clocks / 4, from = vs_random_below(&random, (uint32_t)frame);
        const size_t to = from + vs_random_below(&random, (uint32_t)(frame - from));
        memset(control + 3 * frame + from, 0, (to - from) * sizeof *control);
        vs_panel panel;
        vs_error err;
        assert_ok(vs_panel_init(&panel, (unsigned)mode.hactive, (unsigned)mode.vactive, VS_RGB,
                                vs_depth_of(8), &err),
                  &err);
        feed_panel(&panel, vs_bus_slice(block, 0, 3 * frame));
        vs_panel_hold(&panel);
        vs_panel_clear(&panel);
        feed_panel(&panel, vs_bus_slice(block, 3 * frame, frame));
        for (size_t i = 0; i < vs_picture_area(&panel.picture); i++) {
            const size_t time =
                i / panel.picture.width * (size_t)vs_mode_htotal(&mode) + i % panel.picture.width;
            assert_int_equal(vs_panel_picture(&panel)->pixels[i],
                             time >= from && time < to ? 0 : pixels[i]);
        }
        vs_panel_free(&panel);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(draws_a_small_frame_as_written_out),
        cmocka_unit_test(the_meter_finds_the_mode_from_anywhere),
        cmocka_unit_test(the_meter_needs_no_syncs_for_the_totals),
        cmocka_unit_test(the_panel_paints_whole_frames_from_anywhere),
        cmocka_unit_test(a_holding_panel_leaves_only_the_missed_pixels_black),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
