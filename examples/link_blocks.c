/* The test card through a transmitter and a receiver of any part, a block of clocks at a time.
 * Your own model of either chip could take its place.
 *
 *     cc link_blocks.c $(pkg-config --cflags --libs vserdes) && ./a.out jeida-18 */
#include <vserdes/video.h>

#include <stdio.h>

enum { BLOCK = 1024, LEAD_LINES = 400 }; /* time for the slowest PLL to lock */

typedef struct bench {
    vserdes_source *source;
    vserdes_chip *tx, *rx;
    vserdes_checker *checker;
} bench;

static bool set_up(bench *b, const char *part, vserdes_error *err)
{
    vserdes_request *send = vserdes_request_new("send", err);
    vserdes_request *decode = vserdes_request_new("decode", err);
    if (send && decode && vserdes_request_input(send, "card", err) &&
        vserdes_request_option(send, "part", part, err) &&
        vserdes_request_option(decode, "part", part, err) &&
        vserdes_request_option(decode, "expect", "card", err)) {
        b->source = vserdes_source_new(send, LEAD_LINES, err);
        b->checker = vserdes_checker_new(decode, err);
        b->tx = vserdes_chip_new(part, VSERDES_TRANSMITTER, NULL, err);
        b->rx = vserdes_chip_new(part, VSERDES_RECEIVER, NULL, err);
    }
    vserdes_request_free(send);
    vserdes_request_free(decode);
    return b->source && b->checker && b->tx && b->rx;
}

static bool run(const bench *b, vserdes_error *err)
{
    uint32_t data[BLOCK + VSERDES_RECEIVE_SPARE], words[BLOCK * VSERDES_LANES_MAX];
    uint16_t control[BLOCK + VSERDES_RECEIVE_SPARE];
    const double period_s = 1 / vserdes_source_clock_hz(b->source);
    for (size_t clocks = BLOCK, done = 0; clocks == BLOCK; done += clocks) {
        if (!vserdes_source_read(b->source, data, control, &clocks, err))
            return false;
        const size_t rows = vserdes_chip_transmit(b->tx, data, control, clocks, words);
        const size_t out = vserdes_chip_receive(b->rx, words, rows, data, control);
        vserdes_checker_write(b->checker, data, control, out, (double)done * period_s, period_s);
    }
    return true;
}

int main(int argc, char **argv)
{
    vserdes_error err;
    bench b = {0};
    vserdes_result *result = NULL;
    if (set_up(&b, argc > 1 ? argv[1] : "vesa-24", &err) && run(&b, &err))
        result = vserdes_checker_finish(b.checker, &err);
    else
        vserdes_checker_free(b.checker);
    vserdes_source_free(b.source);
    vserdes_chip_free(b.tx);
    vserdes_chip_free(b.rx);

    puts(result ? vserdes_result_text(result) : err.message);
    const bool passed = result && vserdes_result_passed(result);
    vserdes_result_free(result);
    return passed ? 0 : 1;
}
