#include "support/support.h"

#include "base/crew.h"

enum { TASKS = 7, ROUNDS = 300 };

static void count_up(void *user)
{
    ++*(int *)user;
}

static void each_task_is_done_once_by_the_time_it_is_finished(void **state)
{
    (void)state;
    for (unsigned helpers = 0; helpers <= VS_CREW_HELPERS + 1; helpers++) {
        vs_crew crew = {0};
        vs_task tasks[TASKS];
        int counts[TASKS] = {0};
        for (int i = 0; i < TASKS; i++) {
            tasks[i] = (vs_task){.work = count_up, .user = &counts[i]};
            vs_crew_hire(&crew, i < 2 ? 0 : helpers); /* so some are started with no helper */
            vs_crew_start(&crew, &tasks[i]);
        }
        for (int turn = 0; turn < ROUNDS * TASKS; turn++) {
            vs_crew_finish(&crew, &tasks[turn % TASKS]);
            assert_int_equal(counts[turn % TASKS], turn / TASKS + 1);
            vs_crew_start(&crew, &tasks[turn % TASKS]);
        }
        vs_crew_close(&crew);
        for (int i = 0; i < TASKS; i++)
            assert_in_range(counts[i], ROUNDS, ROUNDS + (helpers > 0));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_task_is_done_once_by_the_time_it_is_finished),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
