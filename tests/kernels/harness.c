/* Usage: kernels [--time]
 *
 * Checks each vector kernel against its plain C definition, on random input at every length and
 * alignment, and with --time times both. It needs only the C library, so that it can be built for
 * another machine and run under an emulator. */
#include "kernels.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Past two of the longest batches that any kernel works in. */
enum { COUNT_MAX = 560, OFFSETS = 8, SKIPPED = 77 };

static inputs in;
static outputs plain, vector;

static void randomize(void *bytes, size_t size, vs_random *random)
{
    for (size_t at = 0; at < size; at += 8) {
        const uint64_t bits = vs_random_bits(random);
        memcpy((uint8_t *)bytes + at, &bits, size - at < 8 ? size - at : 8);
    }
}

static void make_inputs(const kernel *k, size_t count, size_t offset, unsigned choice,
                        vs_random *random)
{
    in.count = count;
    in.offset = offset;
    in.choice = choice;
    randomize(in.pixels, (count + OFFSETS) * sizeof *in.pixels, random);
    randomize(in.control, (count + OFFSETS) * sizeof *in.control, random);
    for (size_t lane = 0; lane < VS_MAPPING_LANES; lane++)
        randomize(in.lanes[lane], 4 * count + VS_WIRE_SLACK, random);
    if (k->prepare)
        k->prepare(&in);
}

static bool check(const kernel *k, vs_random *random)
{
    for (size_t count = 0; count <= COUNT_MAX; count++)
        for (size_t offset = 0; offset < OFFSETS; offset++) {
            make_inputs(k, count, offset, (unsigned)vs_random_bits(random), random);
            memset(&plain, 0, sizeof plain);
            memset(&vector, 0, sizeof vector);
            k->run(VS_CPU_SCALAR, &in, &plain);
            k->run(VS_CPU_VECTOR, &in, &vector);
            if (memcmp(&plain, &vector, sizeof plain) != 0) {
                printf("%s differs for %zu items at offset %zu\n", k->name, count, offset);
                return false;
            }
        }
    return true;
}

static double ns_per_item(const kernel *k, vs_cpu cpu)
{
    enum { ROUNDS = 1000 };
    const clock_t began = clock();
    for (int round = 0; round < ROUNDS; round++)
        k->run(cpu, &in, &plain);
    return 1e9 * (double)(clock() - began) / CLOCKS_PER_SEC / ROUNDS / ITEMS_MAX;
}

static void time_both(const kernel *k, vs_random *random)
{
    /* This choice is vesa-24, with no lane missing and no wrong bit. */
    make_inputs(k, ITEMS_MAX, 0, 2, random);
    const double plain_ns = ns_per_item(k, VS_CPU_SCALAR),
                 vector_ns = ns_per_item(k, VS_CPU_VECTOR);
    printf("%-14s C %6.2f ns, vector %5.2f ns: %5.1f times\n", k->name, plain_ns, vector_ns,
           plain_ns / vector_ns);
}

int main(int argc, char **argv)
{
    if (vs_cpu_detect() != VS_CPU_VECTOR) {
        printf("skipped: this machine runs no vector kernels\n");
        return SKIPPED;
    }
    vs_random random = vs_random_seed(1, 0);
    vs_code20_encoder_init(&in.encoder);
    vs_code20_decoder_init(&in.decoder);
    int passed = 0, failed = 0;
    for (const kernel *k = kernels; k->name; k++) {
        ++*(check(k, &random) ? &passed : &failed);
        if (argc > 1 && !strcmp(argv[1], "--time"))
            time_both(k, &random);
    }
    printf("kernels: %d passed, %d failed\n", passed, failed);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
