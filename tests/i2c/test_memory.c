#include "i2c/bench.h"

#include "i2c/memory.h"

static vs_eeprom eeprom;
static vs_i2c_memory registers;

static void eeprom_size_picks_the_model(void **state)
{
    (void)state;
    static const struct {
        size_t content;
        const char *name;
        unsigned page_size, pointer_bytes;
    } cases[] = {{0, "24C02", 8, 1},       {128, "24C02", 8, 1},   {256, "24C02", 8, 1},
                 {257, "24C32", 32, 2},    {4097, "24C64", 32, 2}, {32768, "24C256", 64, 2},
                 {65536, "24C512", 128, 2}};
    for (size_t i = 0; i < VS_COUNT(cases); i++) {
        vs_eeprom_init(&eeprom, cases[i].content, 0);
        assert_string_equal(eeprom.name, cases[i].name);
        assert_int_equal(eeprom.page_size, cases[i].page_size);
        assert_int_equal(eeprom.memory.pointer_bytes, cases[i].pointer_bytes);
    }
}

static void eeprom_write_wraps_in_its_page_and_read_in_the_chip(void **state)
{
    (void)state;
    bench b = {0};
    uint8_t got[10];
    vs_eeprom_init(&eeprom, 256, 0);
    bench_attach(&b, 0x50, vs_eeprom_event, &eeprom);
    assert_int_equal(bench_transfer(&b, 0x50, "\x06wxyz", NULL, 0), 0);
    assert_int_equal(bench_transfer(&b, 0x50, "\xFF", got, 10), 0);
    assert_memory_equal(got, "\xFFyz\xFF\xFF\xFF\xFFwx\xFF", 10);
}

static void eeprom_is_deaf_while_it_writes(void **state)
{
    (void)state;
    bench b = {0};
    vs_eeprom_init(&eeprom, 4096, 5e-3);
    bench_attach(&b, 0x50, vs_eeprom_event, &eeprom);
    assert_int_equal(bench_transfer(&b, 0x50, "\x01\x02", NULL, 0), 0); /* only the pointer */
    assert_int_equal(bench_transfer(&b, 0x50, "\x01\x02x", NULL, 0), 0);
    const double stop_s = b.bus.time_s;
    while (bench_transfer(&b, 0x50, "", NULL, 0) == ENXIO)
        assert_true(b.bus.time_s < 1);
    assert_near(b.bus.time_s - stop_s, 5.1e-3, 0.1e-3);
    assert_int_equal(eeprom.memory.bytes[0x102], 'x');
}

static void eeprom_forgets_a_write_with_no_stop(void **state)
{
    (void)state;
    bench b = {0};
    uint8_t got[1];
    vs_eeprom_init(&eeprom, 256, 5e-3);
    bench_attach(&b, 0x50, vs_eeprom_event, &eeprom);
    assert_int_equal(bench_transfer(&b, 0x50, "\x10x", got, 1), 0);
    assert_int_equal(bench_transfer(&b, 0x50, "\x10", got, 1), 0);
    assert_int_equal(got[0], 0xFF);
}

static void registers_have_no_pages_and_wrap_at_their_end(void **state)
{
    (void)state;
    bench b = {0};
    uint8_t got[4];
    vs_registers_init(&registers, 2);
    bench_attach(&b, 0x3C, vs_registers_event, &registers);
    assert_int_equal(bench_transfer(&b, 0x3C, "\xFF\xFFxyz", NULL, 0), 0);
    assert_int_equal(bench_transfer(&b, 0x3C, "\xFF\xFE", got, 4), 0);
    assert_memory_equal(got, "\0xyz", 4);
    assert_memory_equal(registers.bytes, "yz", 2);
}

static void devices_at_one_address_both_pull_the_line_low(void **state)
{
    (void)state;
    bench b = {0};
    uint8_t got[1];
    vs_eeprom_init(&eeprom, 256, 0);
    vs_registers_init(&registers, 1);
    eeprom.memory.bytes[7] = 0x3C;
    registers.bytes[7] = 0x0F;
    bench_attach(&b, 0x50, vs_eeprom_event, &eeprom);
    bench_attach(&b, 0x50, vs_registers_event, &registers);
    assert_int_equal(bench_transfer(&b, 0x50, "\x07", got, 1), 0);
    assert_int_equal(got[0], 0x0C);
    assert_int_equal(bench_transfer(&b, 0x51, "\x07", got, 1), ENXIO);
    assert_string_equal(b.record, "S A2 P");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eeprom_size_picks_the_model),
        cmocka_unit_test(eeprom_write_wraps_in_its_page_and_read_in_the_chip),
        cmocka_unit_test(eeprom_is_deaf_while_it_writes),
        cmocka_unit_test(eeprom_forgets_a_write_with_no_stop),
        cmocka_unit_test(registers_have_no_pages_and_wrap_at_their_end),
        cmocka_unit_test(devices_at_one_address_both_pull_the_line_low),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
