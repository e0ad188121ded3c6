/* What the fuzzer feeds: every parser of ours, and every receiver. scripts/fuzz runs them, and the
 * tests replay tests/fuzz/corpus through them. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include <stddef.h>
#include <stdint.h>

typedef struct fuzz_target {
    const char *name; /* also its folder in the corpus */
    /* Returns 1 if the input was taken, and 0 if it was refused. Anything else aborts. */
    int (*run)(const struct fuzz_target *target, const uint8_t *bytes, size_t size);
    const char *words; /* a command line in which FILE holds the input, or a part's name */
} fuzz_target;

/* Ends with a NULL name. */
extern const fuzz_target fuzz_targets[];

#endif
