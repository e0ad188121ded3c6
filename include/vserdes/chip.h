/* vserdes: one transmitter or receiver, clock by clock, in blocks, or pin by pin.
 *
 * The parallel side is a data word and a control word for each pixel clock. The data word is
 * 0xRRGGBB, of which a link with fewer bits takes the top ones of each colour. A 30-bit link has
 * two more low bits of each colour in the top byte, as 00rrggbb.
 *
 * The serial side is a row of words for each clock of the link, one word for each lane, with the
 * bit that is sent first in bit 0. The lanes of a 7:1 link are its clock and then its data lanes,
 * and a second link follows the first. A receiver finds the word boundary by itself, so its rows
 * may be cut from the stream at any bit. */
#ifndef VSERDES_CHIP_H
#define VSERDES_CHIP_H

#include <vserdes/vserdes.h>

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Bits of a control word. Each is the level of its pin. Give the others as 0, and ignore them. */
enum {
    VSERDES_HSYNC = 1 << 0,
    VSERDES_VSYNC = 1 << 1,
    VSERDES_DE = 1 << 2,
    VSERDES_AUX_SHIFT = 3,   /**< seven more pins: the MAX9217's C2 to C8 */
    VSERDES_LOCKED = 1 << 15 /**< out of a receiver: it had lock on this clock */
};

/** Set in a word that the transmitter did not drive, whose bits are then 0. */
#define VSERDES_UNDRIVEN UINT32_C(0x80000000)

/** No row has more words than this, in this version or a later one. */
enum { VSERDES_LANES_MAX = 32 };

typedef enum vserdes_end { VSERDES_TRANSMITTER, VSERDES_RECEIVER } vserdes_end;

typedef struct vserdes_chip vserdes_chip;

/** Powers up one end of a link. `part` is a name or a part file, and a transmitter's name asked for
 *  as a receiver gives its mate. `settings` is NULL or words such as "clock=65MHz DUAL=1": mode,
 *  clock, links and pixel-format as the command takes them, and any strap. A value may hold
 *  spaces. The default mode is 640x480@60. Straps that are not set are chosen to suit it. */
VSERDES_API vserdes_chip *vserdes_chip_new(const char *part, vserdes_end end, const char *settings,
                                           vserdes_error *err);

/** Frees a chip. NULL is allowed. */
VSERDES_API void vserdes_chip_free(vserdes_chip *chip);

/** Words in each row of the serial side. */
VSERDES_API unsigned vserdes_chip_lanes(const vserdes_chip *chip);

/** Bits in each of those words, such as 7, 20 or 30. */
VSERDES_API unsigned vserdes_chip_word_bits(const vserdes_chip *chip);

/** Pixel clocks for each row, such as 2 on two 7:1 links. */
VSERDES_API unsigned vserdes_chip_links(const vserdes_chip *chip);

/** Runs a transmitter for `clocks` pixel clocks and returns the rows that left it. `words` needs
 *  room for clocks * vserdes_chip_lanes. A receiver returns 0. */
VSERDES_API size_t vserdes_chip_transmit(vserdes_chip *chip, const uint32_t *data,
                                         const uint16_t *control, size_t clocks, uint32_t *words);

/** A receiver that aligns anew may gain clocks, but no more than this in one call. */
enum { VSERDES_RECEIVE_SPARE = 8 };

/** Gives a receiver `rows` rows and returns the pixel clocks that came out. `data` and `control`
 *  need room for rows * vserdes_chip_links + VSERDES_RECEIVE_SPARE. A transmitter returns 0. */
VSERDES_API size_t vserdes_chip_receive(vserdes_chip *chip, const uint32_t *words, size_t rows,
                                        uint32_t *data, uint16_t *control);

/** The other direction of a line that turns round, as the ISL chips' does. It goes a clock at a
 *  time. Ask the receiver once what it drives in its next clock, which is mostly
 *  VSERDES_UNDRIVEN, and give that to vserdes_chip_hear. Then run both chips for the clock. Without
 *  these two calls the video crosses all the same, and the side channel does not. */
VSERDES_API uint32_t vserdes_chip_answer(vserdes_chip *receiver);

/** Tells the transmitter what is on its line in its next clock. */
VSERDES_API void vserdes_chip_hear(vserdes_chip *transmitter, uint32_t word);

/** Drives a pin, or writes a register, by its datasheet name. Each chip's page lists them. */
VSERDES_API bool vserdes_chip_set(vserdes_chip *chip, const char *pin, double value,
                                  vserdes_error *err);

/** Reads a pin or a register, or gives NaN if the chip has none of that name. */
VSERDES_API double vserdes_chip_get(const vserdes_chip *chip, const char *pin);

#ifdef __cplusplus
}
#endif

#endif
