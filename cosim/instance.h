/* The C side of each Verilog module, kept by number, since Icarus has no type for a pointer. */
#ifndef COSIM_INSTANCE_H
#define COSIM_INSTANCE_H

#include "dpi.h"

#include <stdint.h>

/* One pixel clock. An instance that gives clocks starts with one. */
typedef struct pixel_clock {
    uint32_t data;
    uint16_t control;
} pixel_clock;

/* Zeroed bytes that last as long as the simulation, and their handle. */
void *instance_new(size_t size, int *handle);
void *instance_of(int handle);

_Noreturn void give_up(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
