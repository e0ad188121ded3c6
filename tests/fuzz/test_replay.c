/* Runs the corpus through its targets. A file named bad-* must be refused and any other taken, and
 * every target must live through each of them cut short and with a byte changed. */
#include "support/support.h"

#include "base/random.h"
#include "base/text.h"
#include "targets.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

static void replay(const fuzz_target *target, const char *path)
{
    static uint8_t bytes[1 << 16];
    FILE *file = fopen(path, "rb");
    assert_ok(file, &(vs_error){"a file of the corpus cannot be read"});
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    const bool is_bad = vs_after(strrchr(path, '/'), "/bad-") != NULL;
    if (target->run(target, bytes, size) == is_bad)
        fail_test(__FILE__, __LINE__, path);

    vs_random random = vs_random_seed(size, 0);
    for (int round = 0; size && round < 8; round++) {
        target->run(target, bytes, vs_random_below(&random, (uint32_t)size));
        bytes[vs_random_below(&random, (uint32_t)size)] = (uint8_t)vs_random_bits(&random);
        target->run(target, bytes, size);
    }
}

static void every_target_has_a_corpus_and_lives_through_it(void **state)
{
    (void)state;
    for (const fuzz_target *target = fuzz_targets; target->name; target++) {
        char pattern[4096];
        snprintf(pattern, sizeof pattern, "%s/%s/*", FUZZ_CORPUS, target->name);
        glob_t found;
        assert_int_equal(glob(pattern, 0, NULL, &found), 0);
        for (size_t i = 0; i < found.gl_pathc; i++)
            replay(target, found.gl_pathv[i]);
        globfree(&found);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_target_has_a_corpus_and_lives_through_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
