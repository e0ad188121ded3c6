#include "targets.h"

#include "base/text.h"
#include "link/fault.h"
#include "part/part.h"
#include "video/mode.h"
#include "vserdes/chip.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void require(bool condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "%s\n", what);
    abort();
}

static void add_words(vserdes_request *request, char *words, const char *path)
{
    vserdes_error err;
    for (char *word = words, *next; word; word = next) {
        next = vs_cut(word, " ");
        const char *value = vs_cut(word, "=");
        if (value)
            require(vserdes_request_option(request, word + 2, strcmp(value, "FILE") ? value : path,
                                           &err),
                    err.message);
        else
            require(vserdes_request_input(request, strcmp(word, "FILE") ? word : path, &err),
                    err.message);
    }
}

/* The whole verb runs, so that what was read is also used. */
static int run_verb(const fuzz_target *target, const uint8_t *bytes, size_t size)
{
    char words[128], path[64];
    FILE *file = tmpfile();
    require(file && fwrite(bytes, 1, size, file) == size && fflush(file) == 0, "no temporary file");
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    vs_copy(words, sizeof words, target->words);
    char *rest = vs_cut(words, " ");

    vserdes_error err = {""};
    vserdes_request *request = vserdes_request_new(words, &err);
    require(request, err.message);
    add_words(request, rest, path);
    vserdes_result *result = vserdes_run(request, &err);
    const int taken = result != NULL;
    require(result || err.message[0], "a refusal without a reason");
    vserdes_result_free(result);
    vserdes_request_free(request);
    fclose(file);
    return taken;
}

static int parse_cable(const fuzz_target *target, const uint8_t *bytes, size_t size)
{
    vs_job job;
    vs_error err;
    require(vs_job_init(&job, &err), err.message);
    const int taken = vs_cable_parse(&job, target->name, (const char *)bytes, size) != NULL;
    vs_job_release(&job);
    return taken;
}

/* The small languages of the options. */
static int parse_option(const fuzz_target *target, const uint8_t *bytes, size_t size)
{
    (void)target;
    char text[256] = "";
    memcpy(text, bytes, VS_MIN(size, sizeof text - 1));
    vs_error err;
    vs_fault fault;
    vs_mode mode;
    double number = 0;
    uint64_t count = 0;
    int width = 0, height = 0;
    const bool is_fault = vs_fault_parse(text, &fault, &err);
    if (is_fault)
        vs_fault_spell(&fault);
    const bool taken[] = {is_fault, vs_mode_parse_modeline(text, &mode, &err),
                          vs_mode_parse_size(text, &width, &height, &number),
                          vs_parse_quantity(text, "Hz", &number, &err),
                          vs_parse_count(text, 0, UINT64_MAX, &count, &err)};
    return memchr(taken, true, sizeof taken) != NULL;
}

/* The input says what to send and which bits to spoil, since random bits alone never give lock. */
static int run_receiver(const fuzz_target *target, const uint8_t *bytes, size_t size)
{
    enum { CLOCKS = 256, RECORD = 8, RECORDS_MAX = 200, SETTLE_BLOCKS = 70 };
    static uint32_t data[2 * CLOCKS + VSERDES_RECEIVE_SPARE], words[CLOCKS * VSERDES_LANES_MAX];
    static uint16_t control[VS_COUNT(data)];
    char part[64];
    vs_copy(part, sizeof part, target->words);
    const char *settings = vs_cut(part, " ");
    vserdes_error err;
    vserdes_chip *tx = vserdes_chip_new(part, VSERDES_TRANSMITTER, settings, &err);
    vserdes_chip *rx = vserdes_chip_new(part, VSERDES_RECEIVER, settings, &err);
    require(tx && rx, err.message);
    const size_t lanes = vserdes_chip_lanes(tx),
                 records = VS_MIN(size / RECORD, (size_t)RECORDS_MAX);
    for (size_t i = 0; i < SETTLE_BLOCKS + records; i++) {
        static const uint8_t idle[RECORD] = {CLOCKS - 1};
        const uint8_t *record = i < SETTLE_BLOCKS ? idle : bytes + (i - SETTLE_BLOCKS) * RECORD;
        const size_t clocks = record[0] + 1U;
        for (size_t k = 0; k < clocks; k++) {
            data[k] = (uint32_t)k * record[2] * 0x010305 & 0xFFFFFF;
            control[k] = record[1];
        }
        const size_t count = lanes * vserdes_chip_transmit(tx, data, control, clocks, words);
        uint32_t damage;
        memcpy(&damage, record + 4, sizeof damage);
        for (size_t k = record[3] & 0x7F; k < count; k += record[3] & 0x80 ? 1 : count)
            words[k] ^= damage;
        const size_t rows = count / lanes,
                     made = vserdes_chip_receive(rx, words, rows, data, control);
        require(made <= rows * vserdes_chip_links(rx) + VSERDES_RECEIVE_SPARE, "too many clocks");
    }
    vserdes_chip_free(tx);
    vserdes_chip_free(rx);
    return 1;
}

const fuzz_target fuzz_targets[] = {
    {"option", parse_option, NULL},
    {"part", run_verb, "check --part=FILE --mode=800x480"},
    {"cable", parse_cable, NULL},
    {"jpeg", run_verb, "info FILE"},
    {"ppm", run_verb, "info FILE"},
    {"bmp", run_verb, "info FILE"},
    {"y4m", run_verb, "info FILE"},
    {"edid", run_verb, "check --mode=FILE --part=vt1637"},
    {"dts", run_verb, "check --mode=FILE --part=vesa-24"},
    {"dtb", run_verb, "check --mode=FILE --part=vesa-24"},
    {"mode-text", run_verb, "check --mode=FILE --part=isl34341"},
    {"touchstone", run_verb, "info FILE --at=100MHz"},
    {"symbols", run_verb, "send FILE --part=8b10b --bit-rate=1Gbps"},
    {"vcd", run_verb, "decode FILE"},
    {"csv", run_verb, "decode FILE"},
    {"sr", run_verb, "decode FILE"},
    {"f32", run_verb, "decode FILE --sample-period=250ps"},
    {"wire", run_verb, "decode FILE"},
    {"hex", run_verb, "decode FILE"},
    {"lvds7-receiver", run_receiver, "vesa-30 links=2"},
    {"max9217-receiver", run_receiver, "max9217"},
    {"isl-receiver", run_receiver, "isl76322 clock=6MHz"},
    {NULL, NULL, NULL},
};
