/* Drives a MAX9217 clock by clock into a MAX9218, and prints one short line as it crosses.
 *
 *     cc max9217_pins.c $(pkg-config --cflags --libs vserdes) */
#include <vserdes/chip.h>

#include <stdio.h>
#include <stdlib.h>

enum { C8 = 1 << (VSERDES_AUX_SHIFT + 6), LINE = 20 };

static vserdes_error err;

static void need(bool ok)
{
    if (!ok) {
        fprintf(stderr, "%s\n", err.message);
        exit(EXIT_FAILURE);
    }
}

/* One rising edge of PCLK_IN. Returns the word that crossed. */
static uint32_t tick(vserdes_chip *tx, vserdes_chip *rx, uint32_t rgb, uint16_t control)
{
    uint32_t word, rgb_out[1 + VSERDES_RECEIVE_SPARE];
    uint16_t control_out[1 + VSERDES_RECEIVE_SPARE];
    vserdes_chip_transmit(tx, &rgb, &control, 1, &word);
    vserdes_chip_receive(rx, &word, 1, rgb_out, control_out);
    return word;
}

static unsigned pin(const vserdes_chip *chip, const char *name)
{
    return (unsigned)vserdes_chip_get(chip, name);
}

int main(void)
{
    vserdes_chip *tx = vserdes_chip_new("max9217", VSERDES_TRANSMITTER, "clock=33MHz", &err);
    need(tx != NULL);
    vserdes_chip *rx = vserdes_chip_new("max9218", VSERDES_RECEIVER, "clock=33MHz", &err);
    need(rx != NULL);
    need(vserdes_chip_set(tx, "RNG1", 1, &err) && vserdes_chip_set(tx, "RNG0", 1, &err));
    need(vserdes_chip_set(tx, "PWRDWN", 1, &err));

    unsigned silent = 0;
    while (tick(tx, rx, 0, 0) & VSERDES_UNDRIVEN)
        silent++;
    printf("The line is silent for %u clocks. Then four red pixels:\n", silent);

    printf("DE_IN  word   LOCK  DE_OUT  RGB_OUT  CNTL_OUT\n");
    for (unsigned x = 0; x < LINE; x++) {
        const bool active = x >= 4 && x < 8;
        const uint32_t word = tick(tx, rx, 0xFF0000, active ? VSERDES_DE : VSERDES_HSYNC | C8);
        printf("%-6d %05X  %-5u %-7u %05X    %03X\n", active, (unsigned)word, pin(rx, "LOCK"),
               pin(rx, "DE_OUT"), pin(rx, "RGB_OUT"), pin(rx, "CNTL_OUT"));
    }

    /* LOCK is active low, and the last pixel holds through blanking. */
    const bool right = silent == 16385 && pin(rx, "LOCK") == 0 && pin(rx, "RGB_OUT") == 0x3F000 &&
                       pin(rx, "CNTL_OUT") == 0x101;
    vserdes_chip_free(tx);
    vserdes_chip_free(rx);
    return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
