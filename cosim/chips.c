/* Transmitters, receivers and the 8b/10b code, a clock at a time. */
#include "instance.h"

#include <vserdes/8b10b.h>
#include <vserdes/chip.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    QUEUE_CLOCKS = 64,
    HURRY_CLOCKS = 256,
    HEARD_WORDS = 4,
    /* Longer than any part's PLL takes. A transmitter is run only until it drives. */
    TRANSMITTER_LOCK_CLOCKS = 1 << 21,
    RECEIVER_LOCK_ROWS = 1 << 14,
    DISPARITY_SHIFT = 16,
};

typedef struct chip {
    pixel_clock out;
    vserdes_chip *model;
    bool locks_fast;
    bool may_wake;  /* it is new, or a pin has changed */
    bool is_locked; /* as of the last row */
    uint32_t row[VSERDES_LANES_MAX];

    /* What a receiver has yet to put out. It gains a clock when it aligns anew. */
    uint32_t data[QUEUE_CLOCKS];
    uint16_t control[QUEUE_CLOCKS];
    size_t queued;

    /* What a transmitter has yet to hear. It starts each turn half full, since the words come by
     * the other end's clock. */
    uint32_t heard[HEARD_WORDS];
    size_t words_sampled, words_heard;
} chip;

int vserdes_dpi_chip_new(const char *part, int receives, const char *settings, int links, int lanes,
                         int bits, int locks_fast)
{
    int handle = 0;
    chip *self = instance_new(sizeof *self, &handle);
    vserdes_error err;
    char all[1024];
    if (snprintf(all, sizeof all, "links=%d %s", links, settings) >= (int)sizeof all)
        give_up("%s: SETTINGS is too long", part);
    self->model =
        vserdes_chip_new(part, receives ? VSERDES_RECEIVER : VSERDES_TRANSMITTER, all, &err);
    if (!self->model)
        give_up("%s", err.message);
    const int its_lanes = (int)vserdes_chip_lanes(self->model);
    if (its_lanes != lanes && (int)vserdes_chip_word_bits(self->model) == bits)
        give_up("%s has %d data lanes on a link, and the module has %d: set LANES", part,
                its_lanes / links - 1, lanes / links - 1);
    if ((int)vserdes_chip_word_bits(self->model) != bits)
        give_up("%s has %u bits in a word, and the module has %d: check PART and PINS", part,
                vserdes_chip_word_bits(self->model), bits);
    self->locks_fast = self->may_wake = locks_fast;
    return handle;
}

static void set_pin(const chip *self, const char *pin, double value)
{
    vserdes_error err;
    if (!vserdes_chip_set(self->model, pin, value, &err))
        give_up("%s", err.message);
}

void vserdes_dpi_set(int handle, const char *pin, double value)
{
    chip *self = instance_of(handle);
    set_pin(self, pin, value);
    self->may_wake = self->locks_fast;
}

int vserdes_dpi_get(int handle, const char *pin)
{
    const chip *self = instance_of(handle);
    const double value = vserdes_chip_get(self->model, pin);
    if (isnan(value))
        give_up("the chip has no pin '%s'", pin);
    return (int)value;
}

/* SDA moves first before a rise of SCL, and last after a fall, so that neither is a condition. */
int vserdes_dpi_i2c(int handle, int scl, int sda)
{
    const chip *self = instance_of(handle);
    set_pin(self, scl ? "SDA" : "SCL", scl ? sda : scl);
    set_pin(self, scl ? "SCL" : "SDA", scl ? scl : sda);
    return vserdes_dpi_get(handle, "SCL") << 1 | vserdes_dpi_get(handle, "SDA");
}

void vserdes_dpi_hear(int handle, int word)
{
    chip *self = instance_of(handle);
    self->heard[self->words_sampled++ % HEARD_WORDS] = (uint32_t)word;
}

/* Runs blanking until the transmitter drives, or clearly will not. */
static void hurry_transmitter(const chip *self, uint16_t syncs)
{
    const uint32_t data[HURRY_CLOCKS] = {0};
    uint16_t control[HURRY_CLOCKS];
    uint32_t words[HURRY_CLOCKS * VSERDES_LANES_MAX] = {VSERDES_UNDRIVEN};
    for (size_t i = 0; i < HURRY_CLOCKS; i++)
        control[i] = syncs;
    for (int run = 0; run < TRANSMITTER_LOCK_CLOCKS && words[0] & VSERDES_UNDRIVEN;
         run += HURRY_CLOCKS)
        vserdes_chip_transmit(self->model, data, control, HURRY_CLOCKS, words);
}

int vserdes_dpi_transmit(int handle, int data, int control)
{
    chip *self = instance_of(handle);
    if (self->may_wake && !self->is_locked)
        hurry_transmitter(self, (uint16_t)(control & ~VSERDES_DE));
    self->may_wake = false;
    if (self->is_locked)
        self->words_heard = self->words_sampled - HEARD_WORDS / 2;
    vserdes_chip_hear(self->model, self->heard[self->words_heard++ % HEARD_WORDS]);
    const size_t rows = vserdes_chip_transmit(self->model, &(uint32_t){(uint32_t)data},
                                              &(uint16_t){(uint16_t)control}, 1, self->row);
    if (rows > 0)
        self->is_locked = !(self->row[0] & VSERDES_UNDRIVEN);
    return rows > 0;
}

int vserdes_dpi_word(int handle, int lane)
{
    const chip *self = instance_of(handle);
    return (int)self->row[(unsigned)lane % VSERDES_LANES_MAX];
}

void vserdes_dpi_put(int handle, int lane, int word)
{
    chip *self = instance_of(handle);
    self->row[(unsigned)lane % VSERDES_LANES_MAX] = (uint32_t)word;
}

static void receive(chip *self, const uint32_t *row)
{
    if (self->queued > QUEUE_CLOCKS / 2)
        self->queued = 0;
    self->queued += vserdes_chip_receive(self->model, row, 1, self->data + self->queued,
                                         self->control + self->queued);
}

int vserdes_dpi_receive(int handle)
{
    static const uint32_t silence[VSERDES_LANES_MAX];
    chip *self = instance_of(handle);
    for (int i = 0; self->may_wake && !self->is_locked && i < RECEIVER_LOCK_ROWS; i++) {
        receive(self, silence);
        self->queued = 0;
    }
    self->may_wake = false;
    receive(self, self->row);
    return (int)vserdes_chip_answer(self->model);
}

int vserdes_dpi_chip_next(int handle)
{
    chip *self = instance_of(handle);
    if (self->queued == 0)
        return false;
    self->out = (pixel_clock){self->data[0], self->control[0]};
    self->is_locked = self->out.control & VSERDES_LOCKED;
    self->queued--;
    memmove(self->data, self->data + 1, self->queued * sizeof *self->data);
    memmove(self->control, self->control + 1, self->queued * sizeof *self->control);
    return true;
}

int vserdes_dpi_encode(int symbol, int positive)
{
    bool disparity = positive;
    const int word = vserdes_8b10b_encode((unsigned)symbol, &disparity);
    return disparity << DISPARITY_SHIFT | (word < 0 ? 0 : word);
}

int vserdes_dpi_decode(int word, int positive)
{
    bool disparity = positive;
    const unsigned symbol = vserdes_8b10b_decode((unsigned)word, &disparity);
    return disparity << DISPARITY_SHIFT | (int)symbol;
}
