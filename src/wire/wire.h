/* The serial side of a link: a stretch of time on every lane, as packed bits. Freestanding.
 *
 * The first bit sent is bit 0 of a lane's first byte. A block may end at any bit, and the next one
 * starts at bit 0 again. Nothing marks where words begin: that is for the receiver to find. A lane
 * that nothing drives reads as 0. */
#ifndef VS_WIRE_WIRE_H
#define VS_WIRE_WIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A single pair is lane 0. A 7:1 link has its clock first and then up to five data lanes, and its
 * second link follows at VS_LINK_LANES. */
enum {
    VS_SERIAL_LANE = 0,
    VS_CLOCK_LANE = 0,
    VS_DATA_LANE = 1,
    VS_LINK_LANES = 6,
    VS_WIRE_LANES = 2 * VS_LINK_LANES,
};

/* Bytes that every lane's buffer has beyond its last bit, so that code may work in whole words. */
enum { VS_WIRE_SLACK = 64 };

/* No code takes more bits than this for one pixel clock. */
enum { VS_WIRE_BITS_PER_CLOCK = 32 };

/* Who drives the line. A block ends wherever this changes. Receivers do not look at it. */
typedef enum vs_drive { VS_FORWARD, VS_BACKWARD, VS_UNDRIVEN } vs_drive;

typedef struct vs_wire {
    uint8_t *lane[VS_WIRE_LANES]; /* NULL where there is no wire */
    size_t bits;
    vs_drive drive;
} vs_wire;

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "lanes are read as little-endian words");

static inline unsigned vs_bit(const uint8_t *lane, size_t at)
{
    return (unsigned)lane[at / 8] >> (at % 8) & 1U;
}

static inline void vs_bit_flip(uint8_t *lane, size_t at)
{
    lane[at / 8] ^= (uint8_t)(1U << (at % 8));
}

/* Up to 56 bits from position `at`, the earliest in bit 0. */
static inline uint64_t vs_bits_get(const uint8_t *lane, size_t at, unsigned count)
{
    uint64_t word;
    __builtin_memcpy(&word, lane + at / 8, sizeof word);
    return word >> (at % 8) & ((UINT64_C(1) << count) - 1);
}

/* How many bits from position `at` are those of `period`, over and over and at most `times` times.
 * It is up to seven whole bytes long, so each repeat starts at the same bit of a byte. */
static inline size_t vs_bits_repeated(const uint8_t *lane, size_t at, uint64_t period, size_t bytes,
                                      size_t times)
{
    const uint64_t shifted = period << at % 8, mask = ((UINT64_C(1) << 8 * bytes) - 1) << at % 8;
#pragma GCC unroll 8
    for (size_t i = 0; i < times; i++) {
        uint64_t word;
        __builtin_memcpy(&word, lane + at / 8 + i * bytes, sizeof word);
        if ((word & mask) != shifted)
            return 8 * bytes * i + (size_t)__builtin_ctzll((word & mask) ^ shifted) - at % 8;
    }
    return 8 * bytes * times;
}

/* Appends up to 56 bits at position `at`. What followed them is lost. */
static inline void vs_bits_append(uint8_t *lane, size_t at, uint64_t bits)
{
    const unsigned used = at % 8;
    const uint64_t word = (lane[at / 8] & ((1U << used) - 1)) | bits << used;
    __builtin_memcpy(lane + at / 8, &word, sizeof word);
}

/* Replaces up to 56 bits at position `at`, and keeps those around them. */
static inline void vs_bits_set(uint8_t *lane, size_t at, unsigned count, uint64_t bits)
{
    const uint64_t mask = ((UINT64_C(1) << count) - 1) << (at % 8);
    uint64_t word;
    __builtin_memcpy(&word, lane + at / 8, sizeof word);
    word = (word & ~mask) | (bits << (at % 8) & mask);
    __builtin_memcpy(lane + at / 8, &word, sizeof word);
}

#endif
