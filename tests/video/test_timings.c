/* DMT and CVT against edid-decode, and blanking of our own against its limits. */
#include "support/support.h"

#include "base/random.h"
#include "video/dmt.h"
#include "video/timings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double figure_after(const char *text, const char *word)
{
    const char *at = strstr(text, word);
    return at ? strtod(at + strlen(word), NULL) : 0;
}

/* False for an interlaced mode. */
static bool ask_edid_decode(const char *arguments, vs_mode *mode)
{
    char command[128], text[1024] = "";
    snprintf(command, sizeof command, "edid-decode %s 2>/dev/null", arguments);
    FILE *pipe = popen(command, "r");
    assert_non_null(pipe);
    const size_t size = fread(text, 1, sizeof text - 1, pipe);
    pclose(pipe);
    if (size == 0) {
        print_message("skipped: edid-decode is not installed\n");
        skip();
    }
    const char *sizes = strchr(text, ':');
    assert_ok(sizes, &(vs_error){"edid-decode printed no mode"});
    const double hborder = figure_after(text, "Hborder"), vborder = figure_after(text, "Vborder");
    *mode = (vs_mode){round(1e6 * figure_after(text, "kHz")),
                      (int)figure_after(text, ":"),
                      (int)(figure_after(text, "Hfront") + hborder),
                      (int)figure_after(text, "Hsync"),
                      (int)(figure_after(text, "Hback") + hborder),
                      (int)figure_after(sizes, "x"),
                      (int)(figure_after(text, "Vfront") + vborder),
                      (int)figure_after(text, "Vsync"),
                      (int)(figure_after(text, "Vback") + vborder),
                      strstr(text, "Hpol P") != NULL,
                      strstr(text, "Vpol P") != NULL};
    return !strstr(text, "768i");
}

static void every_dmt_mode_is_found_by_its_size_and_rate(void **state)
{
    (void)state;
    for (int id = 1; id <= 0x58; id++) {
        char arguments[32];
        snprintf(arguments, sizeof arguments, "--dmt %d", id);
        vs_mode theirs, ours;
        if (!ask_edid_decode(arguments, &theirs))
            continue;
        bool found = false;
        for (unsigned skip = 0; !found && vs_dmt_find(theirs.hactive, theirs.vactive,
                                                      vs_mode_refresh_hz(&theirs), skip, &ours);
             skip++)
            found = !strcmp(vs_mode_modeline(&ours).text, vs_mode_modeline(&theirs).text);
        assert_true(found);
    }
}

static void cvt_and_reduced_blanking_equal_edid_decode(void **state)
{
    (void)state;
    static const int sizes[][2] = {{640, 480},   {800, 480},   {800, 600},   {1024, 600},
                                   {1280, 720},  {1280, 800},  {1280, 1024}, {1366, 768},
                                   {1600, 1200}, {1920, 1080}, {1920, 1200}, {800, 1280}};
    static const int rates[] = {50, 60, 75};
    for (size_t i = 0; i < VS_COUNT(sizes) * VS_COUNT(rates) * 3; i++) {
        const int *size = sizes[i / 9], rate = rates[i / 3 % 3], reduced = (int)(i % 3);
        char arguments[64];
        snprintf(arguments, sizeof arguments, "--cvt w=%d,h=%d,fps=%d,rb=%d", size[0], size[1],
                 rate, reduced);
        vs_mode theirs, ours;
        ask_edid_decode(arguments, &theirs);
        assert_true(vs_timing_standard((vs_timing)(VS_TIMING_CVT + reduced), size[0], size[1], rate,
                                       &ours));
        /* Where the clock falls exactly on a 1 kHz step, edid-decode's floating point can round it
         * down by that step. */
        if (ours.clock_hz == rate * (double)vs_mode_clocks(&ours) &&
            theirs.clock_hz == ours.clock_hz - 1e3)
            theirs.clock_hz = ours.clock_hz;
        assert_string_equal(vs_mode_modeline(&ours).text, vs_mode_modeline(&theirs).text);
    }
}

static void invented_blanking_meets_its_limits_at_the_exact_rate(void **state)
{
    (void)state;
    vs_random random = vs_random_seed(9, 0);
    for (int round = 0; round < 3000; round++) {
        const int width = 1 + (int)vs_random_below(&random, 1000),
                  height = 1 + (int)vs_random_below(&random, 600);
        const vs_mode_limits limits = {.clock_min_hz = 25e6,
                                       .clock_max_hz = 40e6,
                                       .hfront_min = 2,
                                       .hback_min = 3,
                                       .hblank_min = 12,
                                       .vblank_min = 4,
                                       .line_min_s = 20e-6};
        vs_mode mode;
        assert_true(vs_timing_invent(width, height, 60, &limits, &mode));
        assert_true(vs_mode_within(&mode, &limits) && mode.hactive == width &&
                    mode.vactive == height);
        assert_true(mode.hsync > 0 && mode.vsync > 0 && vs_mode_htotal(&mode) % 2 == 0);
        assert_near(vs_mode_refresh_hz(&mode), 60, 1e-4);
    }
    vs_mode mode;
    assert_false(vs_timing_invent(1024, 768, 60, &(vs_mode_limits){.clock_max_hz = 40e6}, &mode));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_dmt_mode_is_found_by_its_size_and_rate),
        cmocka_unit_test(cvt_and_reduced_blanking_equal_edid_decode),
        cmocka_unit_test(invented_blanking_meets_its_limits_at_the_exact_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
