/* 32 symbols at a time, with a byte for each sub-block. A disparity is a byte of 0 or 0xFF.
 *
 * The way from a byte to its symbol is long, and leads through a general register. So a batch of
 * vectors takes each leg together, which lets the processor overlap them. */
#include "code/8b10b_run.h"

#include "base/macros.h"

#include <immintrin.h>

enum { SYMBOLS = 32, VECTORS = 16, LANE_BYTES = SYMBOLS * VS_SYMBOL_BITS / 8 };

typedef struct sub_blocks {
    __m256i six, four;
} sub_blocks;

static inline __m256i every(int byte)
{
    return _mm256_set1_epi8((char)byte);
}

/* Entry `index` of 16. An index with its top bit set gives 0. */
static inline __m256i look_up(const uint8_t *table, __m256i index)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table)),
                               index);
}

/* The same of 32, by the index's low five bits. */
static inline __m256i look_up_32(const uint8_t *table, __m256i index)
{
    return _mm256_blendv_epi8(look_up(table, index), look_up(table + 16, index),
                              _mm256_slli_epi16(index, 3));
}

static inline __m256i top_bit(__m256i bytes)
{
    return _mm256_cmpgt_epi8(_mm256_setzero_si256(), bytes);
}

/* The sub-block of a table's entry for this disparity. */
static inline __m256i in_form(__m256i entry, __m256i disparity, int bits)
{
    return (entry ^ (top_bit(_mm256_add_epi8(entry, entry)) & disparity)) & every(bits);
}

/* A vector of symbols whose forms are still to be chosen. */
typedef struct pending {
    __m256i six_entry, y;
    uint32_t before; /* the disparity before each, a bit for a symbol */
} pending;

static inline pending follow_disparity(__m256i bytes, uint32_t *disparity)
{
    const vs_sub_blocks *code = &vs_8b10b_sub_blocks;
    const __m256i y = _mm256_srli_epi16(bytes, 5) & every(7);
    const __m256i six_entry = look_up_32(code->six, bytes & every(0x1F));
    uint32_t flipped = (uint32_t)_mm256_movemask_epi8(six_entry ^ look_up(code->four, y));
    for (unsigned shift = 1; shift < SYMBOLS; shift *= 2)
        flipped ^= flipped << shift;
    const uint32_t before = flipped << 1 ^ -*disparity;
    *disparity ^= flipped >> 31;
    return (pending){six_entry, y, before};
}

static inline __m256i byte_for_each(uint32_t bits)
{
    const __m256i own_byte =
        _mm256_setr_epi64x(0, 0x0101010101010101, 0x0202020202020202, 0x0303030303030303);
    const __m256i own_bit = _mm256_set1_epi64x((long long)0x8040201008040201U);
    return _mm256_cmpeq_epi8(_mm256_shuffle_epi8(_mm256_set1_epi32((int)bits), own_byte) & own_bit,
                             own_bit);
}

static inline sub_blocks choose_forms(const pending *p)
{
    const __m256i before = byte_for_each(p->before), between = before ^ top_bit(p->six_entry);
    const __m256i six = in_form(p->six_entry, before, 0x3F);

    /* A7 follows 7 in the table, so a true comparison, which is -1, steps on to it. */
    const __m256i takes_a7 = _mm256_cmpeq_epi8(((six ^ between) & every(0x30)) | p->y, every(0x37));
    const __m256i four_entry = look_up(vs_8b10b_sub_blocks.four, _mm256_sub_epi8(p->y, takes_a7));
    return (sub_blocks){six, in_form(four_entry, between, 0x0F)};
}

/* Eight symbols in each half, as pairs of sub-blocks, to ten bytes in each half. */
static inline __m256i pack(__m256i pairs)
{
    const __m256i tens = _mm256_maddubs_epi16(pairs, _mm256_set1_epi16(1 | 64 << 8));
    const __m256i twenties = _mm256_madd_epi16(tens, _mm256_set1_epi32(1 | 1024 << 16));
    const __m256i forties =
        _mm256_srli_epi64(_mm256_sllv_epi32(twenties, _mm256_set1_epi64x(12)), 12);
    return _mm256_shuffle_epi8(
        forties, _mm256_broadcastsi128_si256(
                     _mm_setr_epi8(0, 1, 2, 3, 4, 8, 9, 10, 11, 12, -1, -1, -1, -1, -1, -1)));
}

static inline void store_symbols(uint8_t *to, sub_blocks sent)
{
    const __m256i low = pack(_mm256_unpacklo_epi8(sent.six, sent.four));
    const __m256i high = pack(_mm256_unpackhi_epi8(sent.six, sent.four));
    _mm_storeu_si128((__m128i *)to, _mm256_castsi256_si128(low));
    _mm_storeu_si128((__m128i *)(to + 10), _mm256_castsi256_si128(high));
    _mm_storeu_si128((__m128i *)(to + 20), _mm256_extracti128_si256(low, 1));
    _mm_storeu_si128((__m128i *)(to + 30), _mm256_extracti128_si256(high, 1));
}

void vs_8b10b_encode_run_avx2(const uint8_t *bytes, size_t count, uint8_t *lane, size_t at,
                              vs_disparity *disparity)
{
    /* Up to three symbols reach the start of a byte. From an odd bit, none ever do. */
    size_t done = at % 2 || count < SYMBOLS ? count : (8 - at % 8) % 8 / 2;
    vs_8b10b_encode_run_c(bytes, done, lane, at, disparity);

    uint32_t rd = *disparity;
    uint8_t *to = lane + (at + done * VS_SYMBOL_BITS) / 8;
    for (size_t vectors; (vectors = VS_MIN((count - done) / SYMBOLS, (size_t)VECTORS));) {
        pending batch[VECTORS];
        for (size_t i = 0; i < vectors; i++, done += SYMBOLS)
            batch[i] = follow_disparity(_mm256_loadu_si256((const __m256i *)(bytes + done)), &rd);
        for (size_t i = 0; i < vectors; i++, to += LANE_BYTES)
            store_symbols(to, choose_forms(&batch[i]));
    }
    *disparity = (vs_disparity)rd;
    vs_8b10b_encode_run_c(bytes + done, count - done, lane, at + done * VS_SYMBOL_BITS, disparity);
}

/* Eight symbols from `from` and eight from 20 bytes on, each at the top of 16 bits. */
static inline __m256i unpack(const uint8_t *from, __m256i shift)
{
    const __m256i fours = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 1, 2, 3, 4, 5, -1, -1, 5, 6, 7, 8, 9, 10, -1, -1));
    const __m256i pairs = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 1, 1, 2, 2, 3, 3, 4, 8, 9, 9, 10, 10, 11, 11, 12));
    const __m256i raw = _mm256_loadu2_m128i((const __m128i *)(from + 20), (const __m128i *)from);
    const __m256i forties = _mm256_srlv_epi64(_mm256_shuffle_epi8(raw, fours), shift);
    return _mm256_mullo_epi16(_mm256_shuffle_epi8(forties, pairs),
                              _mm256_set1_epi64x(0x0001000400100040));
}

static inline sub_blocks load_symbols(const uint8_t *from, __m256i shift)
{
    const __m256i low = unpack(from, shift), high = unpack(from + 10, shift);
    const __m256i six_bits = _mm256_set1_epi16(0x3F);
    return (sub_blocks){
        _mm256_packus_epi16(_mm256_srli_epi16(low, 6) & six_bits,
                            _mm256_srli_epi16(high, 6) & six_bits),
        _mm256_packus_epi16(_mm256_srli_epi16(low, 12), _mm256_srli_epi16(high, 12))};
}

static inline __m256i guess_bytes(sub_blocks got)
{
    const vs_sub_blocks *code = &vs_8b10b_sub_blocks;
    const __m256i x =
        _mm256_blendv_epi8(look_up_32(code->x, got.six), look_up_32(code->x + 32, got.six),
                           _mm256_slli_epi16(got.six, 2));
    return x | _mm256_slli_epi16(look_up(code->y, got.four), 5);
}

/* Each symbol is guessed from its sub-blocks and encoded again. Only a data symbol in the right
 * disparity comes back the same. Returns how many of the vectors were faultless. */
static size_t decode_batch(const uint8_t *lane, size_t at, size_t vectors, uint8_t *bytes,
                           uint32_t *disparity)
{
    const __m256i shift = _mm256_set1_epi64x((long long)(at % 8));
    sub_blocks got[VECTORS];
    __m256i guesses[VECTORS];
    pending batch[VECTORS];
    uint32_t rd = *disparity;
    for (size_t i = 0; i < vectors; i++) {
        got[i] = load_symbols(lane + at / 8 + i * LANE_BYTES, shift);
        guesses[i] = guess_bytes(got[i]);
    }
    for (size_t i = 0; i < vectors; i++)
        batch[i] = follow_disparity(guesses[i], &rd);
    for (size_t i = 0; i < vectors; i++) {
        const sub_blocks again = choose_forms(&batch[i]);
        const __m256i differs = (again.six ^ got[i].six) | (again.four ^ got[i].four);
        if (!_mm256_testz_si256(differs, differs)) {
            *disparity = batch[i].before & 1;
            return i;
        }
        _mm256_storeu_si256((__m256i *)(bytes + i * SYMBOLS), guesses[i]);
    }
    *disparity = rd;
    return vectors;
}

size_t vs_8b10b_decode_run_avx2(const uint8_t *lane, size_t at, size_t count, uint8_t *bytes,
                                vs_disparity *disparity)
{
    uint32_t rd = *disparity;
    size_t done = 0;
    for (size_t good = VECTORS; good == VECTORS; done += good * SYMBOLS)
        good = decode_batch(lane, at + done * VS_SYMBOL_BITS,
                            VS_MIN((count - done) / SYMBOLS, (size_t)VECTORS), bytes + done, &rd);
    *disparity = (vs_disparity)rd;
    return done + vs_8b10b_decode_run_c(lane, at + done * VS_SYMBOL_BITS, count - done,
                                        bytes + done, disparity);
}
