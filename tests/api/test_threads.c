/* Separate links on separate threads. scripts/check-library runs this under ThreadSanitizer. */
#include "support/support.h"

#include "vserdes/i2c.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct task {
    const char *verb, *part, *option, *value;
    char *json;
} task;

static vserdes_result *read_an_eeprom(const vserdes_request *request, vserdes_error *err)
{
    uint8_t bytes[8];
    vserdes_i2c *link = vserdes_i2c_new(request, err);
    if (!link)
        return NULL;
    vserdes_i2c_transfer(link, 0x50, NULL, 0, bytes, sizeof bytes);
    return vserdes_i2c_finish(link, err);
}

static void *carry_out(void *user)
{
    task *t = user;
    vserdes_error err;
    vserdes_result *result = NULL;
    vserdes_request *request = vserdes_request_new(t->verb, &err);
    if (request && vserdes_request_option(request, "part", t->part, &err) &&
        vserdes_request_option(request, "mode", "320x240", &err) &&
        vserdes_request_option(request, "fault", "ber=1e-5", &err) &&
        vserdes_request_option(request, t->option, t->value, &err)) {
        if (strcmp(t->verb, "i2c") == 0)
            result = read_an_eeprom(request, &err);
        else if (vserdes_request_input(request, "card", &err))
            result = vserdes_run(request, &err);
    }
    t->json = strdup(result ? vserdes_result_json(result) : err.message);
    vserdes_result_free(result);
    vserdes_request_free(request);
    return NULL;
}

static void links_side_by_side_give_what_each_gives_alone(void **state)
{
    (void)state;
    task alone[] = {
        {"send", "vt1637", "set", "DUAL=1", NULL},
        {"send", "vesa-24", "rx", "jeida-24", NULL},
        {"send", "vesa-24", "frames", "4", NULL}, /* with a second thread of its own */
        {"send", "max9217", "cable", "stp:10m", NULL},
        {"send", "isl76322", "cable", "cat5e:15m", NULL},
        {"i2c", "isl34341", "remote", "0x50=eeprom", NULL},
    };
    /* Two of each, and first, so that any state made on first use is raced for. */
    task together[2 * VS_COUNT(alone)];
    pthread_t threads[VS_COUNT(together)];
    for (size_t i = 0; i < VS_COUNT(together); i++) {
        together[i] = alone[i / 2];
        assert_int_equal(pthread_create(&threads[i], NULL, carry_out, &together[i]), 0);
    }
    for (size_t i = 0; i < VS_COUNT(together); i++)
        pthread_join(threads[i], NULL);

    for (size_t i = 0; i < VS_COUNT(alone); i++) {
        carry_out(&alone[i]);
        assert_contains(alone[i].json, "\"bit_errors\"");
        for (const task *copy = &together[2 * i]; copy <= &together[2 * i + 1]; copy++) {
            assert_string_equal(copy->json, alone[i].json);
            free(copy->json);
        }
        free(alone[i].json);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(links_side_by_side_give_what_each_gives_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
