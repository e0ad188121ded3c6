/* A controller wired straight to one bus, with a record of the steps on it. */
#ifndef TESTS_I2C_BENCH_H
#define TESTS_I2C_BENCH_H

#include "support/support.h"

#include "i2c/bus.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

typedef struct bench {
    vs_i2c_bus bus;
    char record[512]; /* as the SMBus specification draws it: "S A0 10 S A1 [55] P" */
} bench;

static inline int bench_step(void *user, vs_i2c_step *step)
{
    static const char *const formats[] = {
        [VSERDES_I2C_START] = "S %02X ",
        [VSERDES_I2C_WRITE] = "%02X ",
        [VSERDES_I2C_READ] = "[%02X] ",
        [VSERDES_I2C_STOP] = "P",
    };
    bench *b = user;
    vs_i2c_bus_step(&b->bus, step, b->bus.time_s);
    const size_t used = strlen(b->record);
    snprintf(b->record + used, sizeof b->record - used, formats[step->event], step->byte);
    return 0;
}

static inline void bench_attach(bench *b, uint8_t address, vserdes_i2c_device device, void *user)
{
    vs_error err;
    const vs_i2c_target target = {.address = address, .device = device, .user = user};
    b->bus.clock_hz = 100e3;
    assert_ok(vs_i2c_bus_attach(&b->bus, target, &err), &err);
}

/* Starts a fresh record. */
static inline vs_i2c_port bench_port(bench *b)
{
    b->record[0] = '\0';
    return (vs_i2c_port){.step = bench_step, .user = b};
}

/* Writes the bytes of a string literal, and then reads `count` into `to`. */
#define bench_transfer(b, address, literal, to, count)                                             \
    vs_i2c_transfer(bench_port(b),                                                                 \
                    (vs_i2c_message[]){                                                            \
                        {address, .bytes = (uint8_t[]){literal}, .size = sizeof(literal) - 1},     \
                        {address, .reads = true, .bytes = (to), .size = (count)},                  \
                    },                                                                             \
                    (count) > 0 ? 2 : 1)

#endif
