#include "support/support.h"

#include "base/quantity.h"
#include "base/random.h"

#include <stdio.h>
#include <stdlib.h>

static void reads_units_as_people_type_them(void **state)
{
    (void)state;
    static const struct {
        const char *text, *unit;
        double value;
    } cases[] = {
        {"40MHz", "Hz", 40e6},
        {"40 mhz", "Hz", 40e6},
        {" 25.175 MHZ ", "Hz", 25175000},
        {"74,25MHz", "Hz", 74.25e6},
        {"65000kHz", "Hz", 65e6},
        {"25 M", "m", 25},
        {"30cm", "m", 0.3},
        {"5mm", "m", 0.005},
        {"300PS", "s", 300e-12},
        {"5MS", "s", 5e-3},
        {"6.75\u00B5s", "s", 6.75e-6},
        {"0", "s", 0},
        {"1500ppm", "", 1.5e-3},
        {"-3%", "", -0.03},
        {"1e-5", "", 1e-5},
        {"1.25Gbps", "bps", 1.25e9},
        {"700 Mb/s", "bps", 7e8},
        {"27nF", "F", 27e-9},
        {"0,125uF", "F", 125e-9},
        {"-40 C", "C", -40},
        {"3.16 kohm", "ohm", 3160},
    };
    for (size_t i = 0; i < VS_COUNT(cases); i++) {
        vs_error err;
        double value = 0;
        assert_ok(vs_parse_quantity(cases[i].text, cases[i].unit, &value, &err), &err);
        assert_near(value, cases[i].value, 0);
    }
}

static void refuses_what_is_no_such_quantity(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"40", "needs its unit"},       {"40ms", "not a quantity"},
        {"MHz", "not a quantity"},      {"", "not a quantity"},
        {"nanHz", "not a quantity"},    {"1e999Hz", "not a quantity"},
        {"1e308GHz", "not a quantity"}, {"74,250 MHz", "decimals or thousands"},
    };
    for (size_t i = 0; i < VS_COUNT(cases); i++) {
        vs_error err;
        double value = 0;
        assert_false(vs_parse_quantity(cases[i][0], "Hz", &value, &err));
        assert_contains(err.message, cases[i][1]);
    }
}

static void scans_numbers_as_strtod_does(void **state)
{
    (void)state;
    vs_random random = vs_random_seed(1, 0);
    for (int i = 0; i < 20000; i++) {
        char text[64];
        snprintf(text, sizeof text, "%.*e", (int)vs_random_below(&random, 17),
                 vs_random_normal(&random) * (double)(UINT64_C(1) << vs_random_below(&random, 60)) /
                     1e12);
        double value = 0;
        assert_non_null(vs_scan_number(text, false, &value));
        assert_near(value, strtod(text, NULL), 0);
    }
}

static void reads_counts_in_any_base(void **state)
{
    (void)state;
    vs_error err;
    uint64_t count = 0;
    assert_true(vs_parse_count("0xF0", 0, 255, &count, &err) && count == 240);
    assert_true(vs_parse_count("0b101", 0, 255, &count, &err) && count == 5);
    assert_true(vs_parse_count("010", 0, 255, &count, &err) && count == 10);
    assert_true(vs_parse_count("3e10", 0, UINT64_MAX, &count, &err) && count == 30000000000);
    assert_false(vs_parse_count("256", 0, 255, &count, &err));
    assert_false(vs_parse_count("-1", 0, UINT64_MAX, &count, &err));
    assert_false(vs_parse_count("1.5", 0, 255, &count, &err));
}

static void writes_the_fitting_prefix(void **state)
{
    (void)state;
    assert_string_equal(vs_si(39951360, "Hz").text, "39.951 MHz");
    assert_string_equal(vs_si(999999.9, "Hz").text, "1 MHz");
    assert_string_equal(vs_si(-6.75e-6, "s").text, "-6.75 us");
    assert_string_equal(vs_si(1.2e9, "bps").text, "1.2 Gb/s");
    assert_string_equal(vs_si(0.5, "UI").text, "0.5 UI");
    assert_string_equal(vs_grouped(1920000).text, "1,920,000");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_units_as_people_type_them),
        cmocka_unit_test(refuses_what_is_no_such_quantity),
        cmocka_unit_test(scans_numbers_as_strtod_does),
        cmocka_unit_test(reads_counts_in_any_base),
        cmocka_unit_test(writes_the_fitting_prefix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
