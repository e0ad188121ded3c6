#include "families/max9217/chip/deserializer.h"

#include "wire/drive.h"

enum {
    WORD = VS_CODE20_BITS,
    SYNCS = VS_HSYNC | VS_VSYNC,
    /* Each bit that must be wrong adds to the doubt, and a good word takes 1 away. So noise ends
     * lock in about seven video words or two control words, while an error rate of 1e-4 does not.
     */
    DOUBT_OF_WRONG_BIT = 4,
    DOUBT_LIMIT = 16,
    /* That many repeats make 80 equal bits, which is more than any legal run. */
    FLAT_LIMIT = 3,
};

void vs_max9218_init(vs_max9218 *rx)
{
    __builtin_memset(rx, 0, sizeof *rx);
    vs_code20_decoder_init(&rx->decoder);
}

void vs_max9218_hold(vs_max9218 *rx, bool held, uint32_t settle_clocks)
{
    rx->held = held;
    rx->settling = held ? 1 : settle_clocks;
}

static bool refclk_fits(const vs_max9218 *rx)
{
    return rx->refclk_offset >= -rx->refclk_tolerance && rx->refclk_offset <= rx->refclk_tolerance;
}

static void lose_lock(vs_max9218 *rx)
{
    rx->phase = VS_MAX9218_HUNTING;
    rx->skip = rx->doubt = rx->flat_words = 0;
    rx->out = (vs_bus){0};
}

/* "Transition Timing": both kinds of output hold through the two transition words. */
static void take_transition(vs_max9218 *rx, vs_code20_transition transition)
{
    rx->phase = transition == VS_TO_VIDEO ? VS_MAX9218_VIDEO : VS_MAX9218_CONTROL;
    rx->skip = 1;
    rx->flat_words = 0;
    rx->out.control &= (uint16_t)~VS_DE;
    rx->counts.transitions++;
}

/* Looks for a transition sequence at every offset, and starts afresh from one. */
static bool align(vs_max9218 *rx)
{
    for (unsigned boundary = 0; boundary < WORD; boundary++) {
        const vs_code20_transition found =
            vs_code20_match(rx->history >> boundary, VS_CODE20_SEARCH_ERRORS);
        if (found) {
            lose_lock(rx);
            rx->boundary = boundary;
            take_transition(rx, found);
            return true;
        }
    }
    return false;
}

/* Table 1. Like take_control, it returns the fewest bits that must be wrong. */
static unsigned take_video(vs_max9218 *rx, uint32_t word)
{
    rx->out.data = vs_code20_pixel(word);
    rx->out.control |= VS_DE | VS_LOCKED;
    rx->counts.video_words++;

    /* A wrong bit makes two edges at most. */
    const unsigned edges = vs_code20_edges(word);
    return edges > VS_CODE20_MOST_EDGES ? (edges - VS_CODE20_MOST_EDGES + 1) / 2 : 0;
}

static void count_control(vs_max9218_counts *counts, unsigned controls, size_t words)
{
    counts->control_words += words;
    for (unsigned input = 2; controls >> input; input++) {
        uint64_t *high = VS_CODE20_VOTED >> input ? &counts->voted_high : &counts->unvoted_high;
        *high += (controls >> input & 1) * words;
    }
}

/* Table 2. The syncs hold through a pair that had to be guessed, so no guess makes an edge. */
static unsigned take_control(vs_max9218 *rx, uint32_t word, uint32_t next)
{
    const bool is_partner = rx->phase == VS_MAX9218_PARTNER;
    const bool en0_wrong = !is_partner && !((word ^ next) & VS_CODE20_EN0);
    const unsigned before = vs_max9217_cntl(rx->out.control), split = vs_code20_split_triples(word);
    if (!is_partner)
        rx->pair = vs_code20_read_pair(word, next, before);

    unsigned controls = vs_code20_controls(word, rx->pair.inverted != is_partner);
    if (rx->pair.guessed)
        controls = (controls & ~(unsigned)SYNCS) | (before & SYNCS);
    rx->out.control = vs_max9217_control(controls) | VS_LOCKED;
    rx->phase = is_partner ? VS_MAX9218_CONTROL : VS_MAX9218_PARTNER;

    count_control(&rx->counts, controls, 1);
    rx->counts.outvoted += split > 0;
    rx->counts.en0_repaired += en0_wrong;
    return split + en0_wrong;
}

static void keep_or_lose_lock(vs_max9218 *rx, unsigned wrong_bits, bool flat)
{
    rx->counts.bad_words += wrong_bits > 0;
    if (wrong_bits)
        rx->doubt += wrong_bits * DOUBT_OF_WRONG_BIT;
    else if (rx->doubt)
        rx->doubt--;
    rx->flat_words = flat ? rx->flat_words + 1 : 0;
    if (rx->doubt >= DOUBT_LIMIT || rx->flat_words >= FLAT_LIMIT)
        lose_lock(rx);
}

static void follow(vs_max9218 *rx)
{
    const uint64_t bits = rx->history >> rx->boundary;
    const uint32_t word = bits & VS_CODE20_ONES, next = bits >> WORD & VS_CODE20_ONES;

    const vs_code20_transition transition = vs_code20_match(bits, VS_CODE20_ALIGNED_ERRORS);
    if (transition) {
        take_transition(rx, transition);
        return;
    }
    /* A sequence at another offset would fill one of the two words with edges. */
    const bool busy = vs_code20_edges(word) > VS_CODE20_MOST_EDGES ||
                      vs_code20_edges(next) > VS_CODE20_MOST_EDGES;
    if (busy && align(rx))
        return;

    const unsigned wrong_bits =
        rx->phase == VS_MAX9218_VIDEO ? take_video(rx, word) : take_control(rx, word, next);
    keep_or_lose_lock(rx, wrong_bits, vs_code20_flat(word, next));
}

static void take_clock(vs_max9218 *rx, uint32_t bits)
{
    rx->history = rx->history >> WORD | (uint64_t)bits << 2 * WORD;
    if (rx->settling || !refclk_fits(rx))
        lose_lock(rx);
    else if (rx->skip)
        rx->skip--;
    else if (rx->phase == VS_MAX9218_HUNTING)
        align(rx);
    else
        follow(rx);
    rx->settling -= rx->settling && !rx->held;
}

vs_bus vs_max9218_step(vs_max9218 *rx, uint32_t bits)
{
    take_clock(rx, bits);
    return rx->out;
}

/* Blocks. A span reads the history from the block itself, so it starts three clocks in. */

typedef struct block_run {
    vs_max9218 *rx;
    const uint8_t *lane;
    vs_bus_block out;
} block_run;

/* Where in the lane a clock's bits start. The first clock's may start in the block before. */
static size_t first_bit(const block_run *run, size_t at)
{
    return at * WORD - run->rx->spare_bits;
}

static uint32_t word_at(const block_run *run, size_t bit)
{
    return (uint32_t)vs_bits_get(run->lane, bit, WORD);
}

static void step_at(void *user, size_t at)
{
    const block_run *run = user;
    vs_max9218 *rx = run->rx;
    const uint32_t bits = at ? word_at(run, first_bit(run, at))
                             : (rx->spare | word_at(run, 0) << rx->spare_bits) & VS_CODE20_ONES;
    take_clock(rx, bits);
    run->out.data[at] = rx->out.data;
    run->out.control[at] = rx->out.control;
}

static size_t video_span(const block_run *run, size_t bit, vs_bus_block out)
{
    vs_max9218 *rx = run->rx;
    const size_t good =
        VS_KERNEL(rx->cpu, vs_code20_decode)(&rx->decoder, run->lane, bit, out.data, out.clocks);
    if (good < 2)
        return 0;

    /* The last good word is left to `step`, since the one after it may not be. */
    const size_t clocks = good - 1;
    rx->out.data = out.data[clocks - 1];
    rx->out.control |= VS_DE | VS_LOCKED;
    rx->counts.video_words += clocks;
    return clocks;
}

/* A flawless pair of equal control words, for as long as another like it follows. */
static size_t control_span(const block_run *run, size_t bit, vs_bus_block out)
{
    vs_max9218 *rx = run->rx;
    const uint32_t word = word_at(run, bit);
    const uint64_t pair = word | (uint64_t)vs_code20_invert(word, true) << WORD;
    if (word & VS_CODE20_EN0 || vs_code20_split_triples(word))
        return 0;

    const size_t same_bits = vs_bits_repeated(run->lane, bit, pair, 2 * WORD / 8, out.clocks / 2);
    const size_t same = same_bits / WORD / 2 * 2;
    if (same < 4)
        return 0;

    const size_t clocks = same - 2;
    const unsigned controls = vs_code20_controls(word, false);
    rx->out.control = vs_max9217_control(controls) | VS_LOCKED;
    count_control(&rx->counts, controls, clocks);

    const uint32_t held = rx->out.data;
#pragma GCC unroll 4
    for (size_t i = 0; i < clocks; i++)
        out.data[i] = held;
    return clocks;
}

/* A line that nothing drives. */
static size_t silent_span(const block_run *run, size_t bit, vs_bus_block out)
{
    size_t clocks = 0;
    if (run->rx->history == 0) {
        while (clocks < out.clocks && word_at(run, bit + clocks * WORD) == 0)
            out.data[clocks++] = 0;
    }
    return clocks;
}

static size_t span_at(void *user, size_t at, size_t count)
{
    const block_run *run = user;
    vs_max9218 *rx = run->rx;
    if (at <= VS_MAX9218_DELAY || rx->skip || rx->doubt || rx->flat_words || rx->settling)
        return 0;

    const vs_bus_block out = vs_bus_slice(run->out, at, count);
    const size_t bit = first_bit(run, at - VS_MAX9218_DELAY) + rx->boundary;
    size_t done = 0;
    if (rx->phase == VS_MAX9218_VIDEO)
        done = video_span(run, bit, out);
    else if (rx->phase == VS_MAX9218_CONTROL)
        done = control_span(run, bit, out);
    else if (rx->phase == VS_MAX9218_HUNTING)
        done = silent_span(run, first_bit(run, at), out);

    if (done) {
        vs_bus_fill(rx->cpu, out.control, rx->out.control, done);
        const size_t oldest = first_bit(run, at + done - 3);
        rx->history = word_at(run, oldest) | vs_bits_get(run->lane, oldest + WORD, 2 * WORD)
                                                 << WORD;
    }
    return done;
}

size_t vs_max9218_run(vs_max9218 *rx, const vs_wire *wire, vs_bus_block out)
{
    block_run run = {rx, wire->lane[VS_SERIAL_LANE], out};
    const size_t bits = rx->spare_bits + wire->bits;
    const size_t clocks = bits / WORD;
    const unsigned left = (unsigned)(bits % WORD);
    vs_drive_clocks(&run, clocks, step_at, span_at);

    if (clocks)
        rx->spare = (uint32_t)vs_bits_get(run.lane, wire->bits - left, left);
    else
        rx->spare |= (uint32_t)vs_bits_get(run.lane, 0, (unsigned)wire->bits) << rx->spare_bits;
    rx->spare_bits = left;
    return clocks;
}
