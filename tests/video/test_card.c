#include "support/support.h"

#include "base/random.h"
#include "video/card_layout.h"

static void the_bar_code_reads_back_and_refuses_a_wrong_bit(void **state)
{
    (void)state;
    const uint64_t code = vs_card_encode((vs_card){VS_CARD_VERSION, 1366, 768, true});
    vs_card card;
    assert_true(vs_card_decode(code, &card));
    assert_true(card.version == VS_CARD_VERSION && card.is_rgb565);
    assert_true(card.width == 1366 && card.height == 768);
    for (int bit = 0; bit < VS_CARD_CODE_BITS; bit++)
        assert_false(vs_card_decode(code ^ UINT64_C(1) << bit, &card));
}

/* A photo is judged by what the layout says, so nothing may be drawn over a patch's middle. */
static void patches_are_drawn_as_laid_out_at_any_size(void **state)
{
    (void)state;
    vs_random random = vs_random_seed(1, 0);
    vs_picture picture = {0};
    vs_error err;
    for (int trial = 0; trial < 30; trial++) {
        const vs_card card = {VS_CARD_VERSION, 320 + vs_random_below(&random, 40 * (unsigned)trial),
                              240 + vs_random_below(&random, 40 * (unsigned)trial), false};
        vs_card_layout layout;
        vs_card_lay_out(&layout, card);
        assert_ok(vs_card_render(&picture, card, &err), &err);
        for (const vs_card_patch *patch = layout.patches; patch < layout.patches + VS_CARD_PATCHES;
             patch++) {
            const vs_rect inside = vs_rect_inset(patch->rect, 1);
            assert_true(inside.width >= 4 && inside.height >= 4);
            for (int y = inside.y; y < inside.y + inside.height; y++)
                for (int x = inside.x; x < inside.x + inside.width; x++)
                    assert_true(vs_picture_row(&picture, (unsigned)y)[x] ==
                                patch->pixels[x % VS_CARD_PERIOD]);
        }
    }
    vs_picture_free(&picture);
}

static void a_small_card_ends_in_a_ramp_up_to_white(void **state)
{
    (void)state;
    vs_picture picture = {0};
    vs_error err;
    for (unsigned width = 1; width < 400; width += 1 + width / 2) {
        for (unsigned height = 1; height < 240; height += 1 + height / 2) {
            assert_ok(vs_card_draw(&picture, width, height, &err), &err);
            assert_int_equal(picture.pixels[width * height - 1], 0xFFFFFF);
        }
    }
    vs_picture_free(&picture);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bar_code_reads_back_and_refuses_a_wrong_bit),
        cmocka_unit_test(patches_are_drawn_as_laid_out_at_any_size),
        cmocka_unit_test(a_small_card_ends_in_a_ramp_up_to_white),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
