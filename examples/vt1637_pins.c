/* Drives a VT1637 pin by pin, edge by edge, and prints what leaves on its lanes.
 *
 *     cc vt1637_pins.c $(pkg-config --cflags --libs vserdes) */
#include <vserdes/chip.h>

#include <stdio.h>
#include <stdlib.h>

static void set(vserdes_chip *chip, const char *pin, unsigned level)
{
    vserdes_error err;
    if (!vserdes_chip_set(chip, pin, level, &err)) {
        fprintf(stderr, "%s\n", err.message);
        exit(EXIT_FAILURE);
    }
}

/* Table 3: G3..G0 and blue on the rising edge, then red and G7..G4 on the falling one. */
static void clock_pixel(vserdes_chip *chip, unsigned rgb)
{
    set(chip, "D", rgb & 0xFFF);
    set(chip, "XCLK", 1);
    set(chip, "D", rgb >> 12);
    set(chip, "XCLK", 0);
}

static unsigned print_lane(const vserdes_chip *chip, const char *pin)
{
    const unsigned word = (unsigned)vserdes_chip_get(chip, pin);
    printf("%-5s", pin);
    for (int slot = 0; slot < 7; slot++)
        printf(" %u", word >> slot & 1);
    printf("\n");
    return word;
}

int main(void)
{
    vserdes_error err;
    vserdes_chip *chip =
        vserdes_chip_new("vt1637", VSERDES_TRANSMITTER, "clock=25MHz dither=off", &err);
    if (!chip) {
        fprintf(stderr, "%s\n", err.message);
        return EXIT_FAILURE;
    }
    set(chip, "RESET#", 0);
    set(chip, "DUAL", 0);
    set(chip, "R_FB", 1);
    set(chip, "RESET#", 1);

    long clocks = 0;
    for (; vserdes_chip_get(chip, "DRIVEN") == 0; clocks++)
        clock_pixel(chip, 0);
    printf("The outputs are driven after %.2f ms. Then a red pixel:\n", (double)clocks / 25e3);

    set(chip, "DE", 1);
    clock_pixel(chip, 0xFF0000);
    print_lane(chip, "CLK1");
    const unsigned a0 = print_lane(chip, "A0"); /* G0 R5 R4 R3 R2 R1 R0 */
    const unsigned a1 = print_lane(chip, "A1"); /* B1 B0 G5 G4 G3 G2 G1 */
    const unsigned a2 = print_lane(chip, "A2"); /* DE VS HS B5 B4 B3 B2 */

    vserdes_chip_free(chip);
    return a0 == 0x7E && a1 == 0 && a2 == 0x01 ? EXIT_SUCCESS : EXIT_FAILURE;
}
