/* vserdes: the 8b/10b code of IEEE 802.3 clause 36, a symbol at a time.
 *
 * A word holds abcdeifghj with bit a, which is sent first, in bit 0. `positive` is the running
 * disparity, which each call moves on. A link starts with it false. */
#ifndef VSERDES_8B10B_H
#define VSERDES_8B10B_H

#include <vserdes/vserdes.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A symbol is a byte with any of these. */
enum {
    VSERDES_K = 1 << 8,               /**< a control symbol: K28.5 is VSERDES_K | 0xBC */
    VSERDES_CODE_ERROR = 1 << 9,      /**< no symbol has this word, and the byte is 0 */
    VSERDES_DISPARITY_ERROR = 1 << 10 /**< this symbol's word, for the other running disparity */
};

/** The symbol's word, or -1 unless it is one of the 256 data and 12 control symbols. */
VSERDES_API int vserdes_8b10b_encode(unsigned symbol, bool *positive);

/** The symbol of any 10-bit word. After an error the disparity follows the bits that came. */
VSERDES_API unsigned vserdes_8b10b_decode(unsigned word, bool *positive);

#ifdef __cplusplus
}
#endif

#endif
