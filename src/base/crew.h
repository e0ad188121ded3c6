/* Tasks that other threads do while the caller does something else. The threads last, so that each
 * keeps its core and that core's caches. */
#ifndef VS_BASE_CREW_H
#define VS_BASE_CREW_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

enum { VS_CREW_HELPERS = 4 }; /* more would wait for the thread that uses their work */

/* Starts as {work, user}, and may be started again once it is finished. */
typedef struct vs_task {
    void (*work)(void *user);
    void *user;
    struct vs_task *next;
    bool is_left;   /* for `finish` to do, as there was no helper */
    bool is_shared; /* waiting or under way */
} vs_task;

/* Starts as {0}, with no helper. */
typedef struct vs_crew {
    unsigned helpers;
    pthread_t threads[VS_CREW_HELPERS];
    pthread_mutex_t lock;
    pthread_cond_t changed;
    atomic_uint changes;
    vs_task *waiting; /* oldest first */
    bool is_closing;
} vs_crew;

/* Gives a crew that has none as many of these threads as can be had. Signals stay with the caller's
 * thread, whose reads and writes they must be able to end. */
void vs_crew_hire(vs_crew *crew, unsigned helpers);

void vs_crew_start(vs_crew *crew, vs_task *task);

/* Until the task is done, the caller does those that no helper has begun. */
void vs_crew_finish(vs_crew *crew, vs_task *task);

/* Waits for the tasks that are under way, drops the rest, and leaves the crew as {0}. */
void vs_crew_close(vs_crew *crew);

#endif
