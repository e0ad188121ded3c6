#include "support/support.h"

#include "vserdes/i2c.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* Notes each event as a letter, refuses the byte 0xEE, and reads as 0x5A. */
static bool note_event(void *user, vserdes_i2c_event event, uint8_t *byte, double time_s)
{
    (void)time_s;
    char *notes = user;
    notes[strlen(notes)] = "SWRP"[event];
    if (event == VSERDES_I2C_READ)
        *byte = 0x5A;
    return *byte != 0xEE;
}

static vserdes_i2c *make_link(const char *verb, const char *part, vserdes_error *err)
{
    vserdes_request *request = vserdes_request_new(verb, err);
    assert_ok(request, err);
    assert_ok(!part || vserdes_request_option(request, "part", part, err), err);
    vserdes_i2c *link = vserdes_i2c_new(request, err);
    vserdes_request_free(request);
    return link;
}

static void a_callback_sees_each_event_once(void **state)
{
    (void)state;
    vserdes_error err;
    char notes[32] = "";
    uint8_t got[2] = {0};
    vserdes_i2c *link = make_link("i2c", "isl76322", &err);
    assert_ok(link && vserdes_i2c_attach(link, 0x48, note_event, notes, &err), &err);

    assert_int_equal(vserdes_i2c_transfer(link, 0x48, (uint8_t[]){1}, 1, got, 2), 0);
    assert_memory_equal(got, "\x5A\x5A", 2);
    assert_int_equal(vserdes_i2c_transfer(link, 0x48, NULL, 0, got, 1), 0);
    assert_int_equal(vserdes_i2c_transfer(link, 0x49, NULL, 0, NULL, 0), ENXIO);
    assert_int_equal(vserdes_i2c_transfer(link, 0x90, NULL, 0, NULL, 0), EINVAL);
    assert_int_equal(vserdes_i2c_transfer(link, 0x48, (uint8_t[]){0xEE, 1}, 2, got, 1), EREMOTEIO);
    const double now_s = vserdes_i2c_wait(link, NAN);
    assert_near(vserdes_i2c_wait(link, 2), now_s + 2, 1e-9);
    assert_string_equal(notes, "SWSRRPSRPSWP");

    vserdes_result *result = vserdes_i2c_finish(link, &err);
    assert_ok(result, &err);
    assert_near(vserdes_result_number(result, "transactions"), 4, 0);
    assert_near(vserdes_result_number(result, "not_acknowledged"), 2, 0);
    vserdes_result_free(result);
}

static void misuse_is_explained(void **state)
{
    (void)state;
    vserdes_error err;
    assert_null(make_link("parts", NULL, &err));
    assert_contains(err.message, "\"i2c\"");
    assert_null(make_link("i2c", "vt1637", &err));
    assert_contains(err.message, "no I2C");

    vserdes_i2c *link = make_link("i2c", "isl34341", &err);
    assert_ok(link, &err);
    assert_false(vserdes_i2c_attach(link, 0xA0, note_event, NULL, &err));
    assert_contains(err.message, "0x50");
    assert_false(vserdes_i2c_attach(link, 0x50, NULL, NULL, &err));
    vserdes_i2c_free(link);
    vserdes_i2c_free(NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_callback_sees_each_event_once),
        cmocka_unit_test(misuse_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
