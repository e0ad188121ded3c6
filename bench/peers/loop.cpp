// Usage: loop PIXELS
// Clocks random pixels through a Verilated loop, checks each, and prints pixel clocks a second.
#include "Vloop.h"

#include <cstdio>
#include <cstdlib>
#include <ctime>

static uint32_t next_pixel(uint32_t *state)
{
    *state = *state * 1664525 + 1013904223;
    return *state >> 8;
}

int main(int argc, char **argv)
{
    const long pixels = argc > 1 ? std::atol(argv[1]) : 1000000;
    uint32_t sending = 1, expecting = 1;
    Vloop loop;
    const std::clock_t began = std::clock();
    for (long received = 0; received < pixels;) {
        if (loop.taken)
            loop.pixel = next_pixel(&sending);
        loop.clk = 0;
        loop.eval();
        loop.clk = 1;
        loop.eval();
        if (loop.valid && loop.received != next_pixel(&expecting)) {
            std::fprintf(stderr, "the loop delivered a wrong pixel\n");
            return EXIT_FAILURE;
        }
        received += loop.valid;
    }
    std::printf("%.0f\n", 1.0 * pixels * CLOCKS_PER_SEC / (std::clock() - began));
}
