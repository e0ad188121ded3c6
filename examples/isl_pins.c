/* Two ISL34341s on one pair, clock by clock: power-up, video one way, and mail the other. */
#include <vserdes/chip.h>

#include <stdio.h>
#include <string.h>

enum { WIDTH = 320, HEIGHT = 240, LINE_CLOCKS = 400, LINES = 262, COLOUR = 0x3080C0 };

static vserdes_chip *serializer, *deserializer;
static vserdes_error err;

/* One clock at both ends. Returns true if a pixel of our colour came out. */
static bool tick(int x, int y)
{
    const bool active = x < WIDTH && y < HEIGHT;
    const uint32_t pixel = active ? COLOUR : 0;
    const uint16_t pins =
        (uint16_t)((active ? VSERDES_DE : 0) | (x >= 340 && x < 370 ? VSERDES_HSYNC : 0) |
                   (y >= 244 && y < 247 ? VSERDES_VSYNC : 0));
    uint32_t word = 0, data[1 + VSERDES_RECEIVE_SPARE];
    uint16_t control[1 + VSERDES_RECEIVE_SPARE];

    vserdes_chip_hear(serializer, vserdes_chip_answer(deserializer));
    vserdes_chip_transmit(serializer, &pixel, &pins, 1, &word);
    vserdes_chip_receive(deserializer, &word, 1, data, control);
    return control[0] & VSERDES_DE && data[0] == COLOUR;
}

static int frame(const char *what)
{
    int pixels = 0;
    for (int y = 0; y < LINES; y++)
        for (int x = 0; x < LINE_CLOCKS; x++)
            pixels += tick(x, y);
    printf("%-32s %5d pixels, STATUS %g\n", what, pixels, vserdes_chip_get(deserializer, "STATUS"));
    return pixels;
}

static bool pulse_low(const char *pin)
{
    return vserdes_chip_set(deserializer, pin, 0, &err) &&
           vserdes_chip_set(deserializer, pin, 1, &err);
}

static bool run(void)
{
    /* Power comes on with the reference already running, which the datasheet forbids. */
    if (!pulse_low("VDD") || frame("reference before power") != 0 || !pulse_low("RSTB"))
        return false;
    frame("reset, and 100 us to lock");

    const char sent[] = "touch at 120,80";
    char received[sizeof sent] = "";
    for (size_t at = 0; sent[at]; at++)
        vserdes_chip_set(deserializer, "MAIL_DATA", sent[at], &err);
    frame("the side channel's handshake");
    const int pixels = frame("the mail crosses");

    for (size_t at = 0; sent[at] && vserdes_chip_get(serializer, "MAIL_WAITING") > 0; at++) {
        received[at] = (char)vserdes_chip_get(serializer, "MAIL_DATA");
        vserdes_chip_set(serializer, "MAIL_TAKE", 1, &err);
    }
    printf("the serializer has mail: %s\n", received);
    return pixels == WIDTH * HEIGHT && strcmp(sent, received) == 0;
}

int main(void)
{
    const char *settings = "mode=320x240 clock=6.3MHz HSYNCPOL=0 VSYNCPOL=0";
    serializer = vserdes_chip_new("isl34341", VSERDES_TRANSMITTER, settings, &err);
    deserializer = vserdes_chip_new("isl34341", VSERDES_RECEIVER, settings, &err);
    const bool ok = serializer && deserializer && run();
    if (!ok)
        fprintf(stderr, "isl_pins failed: %s\n", err.message);
    vserdes_chip_free(serializer);
    vserdes_chip_free(deserializer);
    return !ok;
}
