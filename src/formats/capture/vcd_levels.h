/* VCD: what a value does to the chosen channels. */
#ifndef VS_FORMATS_CAPTURE_VCD_LEVELS_H
#define VS_FORMATS_CAPTURE_VCD_LEVELS_H

#include "formats/capture/vcd.h"

enum { VS_VCD_HIGH = 1, VS_VCD_UNKNOWN = 2, VS_VCD_UNDRIVEN = 4, VS_VCD_IS_LEVEL = 8 };

/* Verilog's four values and VHDL's nine. */
static const uint8_t vs_vcd_level_of[256] = {
    ['0'] = VS_VCD_IS_LEVEL,
    ['L'] = VS_VCD_IS_LEVEL,
    ['l'] = VS_VCD_IS_LEVEL,
    ['1'] = VS_VCD_IS_LEVEL | VS_VCD_HIGH,
    ['H'] = VS_VCD_IS_LEVEL | VS_VCD_HIGH,
    ['h'] = VS_VCD_IS_LEVEL | VS_VCD_HIGH,
    ['X'] = VS_VCD_IS_LEVEL | VS_VCD_UNKNOWN,
    ['x'] = VS_VCD_IS_LEVEL | VS_VCD_UNKNOWN,
    ['U'] = VS_VCD_IS_LEVEL | VS_VCD_UNKNOWN,
    ['u'] = VS_VCD_IS_LEVEL | VS_VCD_UNKNOWN,
    ['W'] = VS_VCD_IS_LEVEL | VS_VCD_UNKNOWN,
    ['w'] = VS_VCD_IS_LEVEL | VS_VCD_UNKNOWN,
    ['-'] = VS_VCD_IS_LEVEL | VS_VCD_UNKNOWN,
    ['Z'] = VS_VCD_IS_LEVEL | VS_VCD_UNKNOWN | VS_VCD_UNDRIVEN,
    ['z'] = VS_VCD_IS_LEVEL | VS_VCD_UNKNOWN | VS_VCD_UNDRIVEN,
};

/* A short value is filled on the left with 0, or with x or z if it starts with that. */
static inline unsigned vs_vcd_level_at(const char *value, size_t length, size_t place)
{
    const unsigned level = vs_vcd_level_of[(uint8_t)value[place < length ? length - 1 - place : 0]];
    return !level ? VS_VCD_UNKNOWN : place < length ? level : level & ~(unsigned)VS_VCD_HIGH;
}

static inline void vs_vcd_set_bits(const vs_vcd *vcd, vs_vcd_levels *levels,
                                   const vs_vcd_code *code, const char *value, size_t length)
{
    const vs_vcd_pick *picks = vcd->picks + code->first_pick;
    for (unsigned i = 0; i < code->picks && !code->is_real; i++) {
        const uint64_t level = vs_vcd_level_at(value, length, picks[i].place);
        const unsigned bit = picks[i].bit;
        const uint64_t others = ~(UINT64_C(1) << bit);
        levels->high = (levels->high & others) | (level & 1) << bit;
        levels->unknown = (levels->unknown & others) | (level >> 1 & 1) << bit;
        levels->undriven = (levels->undriven & others) | (level >> 2 & 1) << bit;
    }
}

static inline bool vs_vcd_levels_differ(vs_vcd_levels a, vs_vcd_levels b)
{
    return ((a.high ^ b.high) | (a.unknown ^ b.unknown) | (a.undriven ^ b.undriven)) != 0;
}

/* Reads plain items until one is not, the bytes at hand run low or the block is full. */
void vs_vcd_read_plain(vs_reader *reader);

#endif
