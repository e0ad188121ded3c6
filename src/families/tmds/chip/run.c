#include "families/tmds/chip/run.h"

#include "base/macros.h"
#include "wire/8b10b_run.h"

/* Four words are a whole number of bytes. */
enum { GROUP = 4, GROUP_BITS = GROUP * VS_TMDS_BITS };

void vs_tmds_encoder_init(vs_tmds_encoder *encoder)
{
    enum { BY_XOR = 0x100, INVERTED = 0x200 };
    unsigned byte_of[VS_TMDS_KINDS] = {0};
    for (unsigned i = 0; i < VS_TMDS_STATES * 256; i++) {
        int disparity = vs_tmds_disparity_in(i / 256);
        const unsigned word = vs_tmds_encode(i % 256, &disparity);
        const int ones = __builtin_popcount((word & INVERTED ? ~word : word) & 0xFF);
        encoder->word[i / 256][i % 256] =
            (uint16_t)(word | vs_tmds_state(disparity) << VS_TMDS_BITS);
        byte_of[ones + (word & BY_XOR ? 0 : VS_TMDS_XNOR_KINDS)] = i % 256;
    }
    for (unsigned kinds = 0; kinds < VS_COUNT(encoder->pair); kinds++) {
        encoder->pair[kinds] = 0;
        for (unsigned state = 0; state < VS_TMDS_STATES; state++) {
            const unsigned first = encoder->word[state][byte_of[kinds % VS_TMDS_KINDS]];
            const unsigned second =
                encoder->word[first >> VS_TMDS_BITS][byte_of[kinds / VS_TMDS_KINDS]];
            const uint64_t field = (second >> VS_TMDS_BITS) * VS_TMDS_FIELD_BITS |
                                   (second & INVERTED ? VS_TMDS_FIELD_INVERTS : 0);
            encoder->pair[kinds] |= field << state * VS_TMDS_FIELD_BITS;
        }
    }
}

void vs_tmds_encode_run_c(const vs_tmds_encoder *encoder, int *disparities, const uint32_t *pixels,
                          size_t count, uint8_t *const *lanes, size_t at)
{
    unsigned states[VS_TMDS_CHANNELS];
    vs_appender out[VS_TMDS_CHANNELS];
    for (unsigned c = 0; c < VS_TMDS_CHANNELS; c++) {
        states[c] = vs_tmds_state(disparities[c]);
        out[c] = vs_appender_at(lanes[c], at);
    }
    for (size_t first = 0; first < count; first += GROUP) {
        const unsigned words = (unsigned)VS_MIN(count - first, (size_t)GROUP);
        uint64_t groups[VS_TMDS_CHANNELS] = {0};
        for (unsigned i = 0; i < words; i++)
#pragma GCC unroll 3
            for (unsigned c = 0; c < VS_TMDS_CHANNELS; c++) {
                const unsigned entry = encoder->word[states[c]][pixels[first + i] >> 8 * c & 0xFF];
                groups[c] |= (uint64_t)(entry & VS_TMDS_ONES) << i * VS_TMDS_BITS;
                states[c] = entry >> VS_TMDS_BITS;
            }
            /* NOLINTNEXTLINE(readability-misleading-indentation) */
#pragma GCC unroll 3
        for (unsigned c = 0; c < VS_TMDS_CHANNELS; c++)
            vs_append(&out[c], groups[c], words * VS_TMDS_BITS);
    }
    for (unsigned c = 0; c < VS_TMDS_CHANNELS; c++)
        disparities[c] = vs_tmds_disparity_in(states[c]);
}

size_t vs_tmds_decode_run_c(const vs_tmds_place *from, uint32_t *pixels, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t pixel = 0;
        for (unsigned channel = 0; channel < VS_TMDS_CHANNELS; channel++) {
            const unsigned word = vs_tmds_ahead(from, channel, i);
            if (vs_tmds_is_control(word))
                return i;
            pixel |= vs_tmds_decode(word) << 8 * channel;
        }
        pixels[i] = pixel;
    }
    return count;
}

static uint64_t group_of(unsigned word)
{
    return word * UINT64_C(0x40100401);
}

void vs_tmds_repeat(uint8_t *lane, size_t at, unsigned word, size_t count)
{
    /* From the next byte on, the bits repeat after five words of memory. */
    const uint64_t group = group_of(word), twice = group | group << GROUP_BITS;
    const uint64_t turned = twice >> (8 - at % 8) & ((UINT64_C(1) << GROUP_BITS) - 1);
    const uint64_t period[] = {turned | turned << 40, turned >> 24 | turned << 16 | turned << 56,
                               turned >> 8 | turned << 32,
                               turned >> 32 | turned << 8 | turned << 48,
                               turned >> 16 | turned << 24};
    vs_bits_append(lane, at, group);
    for (size_t byte = at / 8 + 1; 8 * byte < at + count * VS_TMDS_BITS; byte += sizeof period)
        __builtin_memcpy(lane + byte, period, sizeof period);
}

size_t vs_tmds_repeats(const uint8_t *lane, size_t at, unsigned word, size_t count)
{
    const size_t same =
        vs_bits_repeated(lane, at, group_of(word), GROUP_BITS / 8, (count + GROUP - 1) / GROUP);
    return VS_MIN(count, same / VS_TMDS_BITS);
}
