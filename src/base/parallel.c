#include "base/parallel.h"

#include "base/macros.h"

#include <pthread.h>
#include <stdatomic.h>

enum { MOST_THREADS = 256 };

typedef struct queue {
    atomic_size_t next;
    size_t count;
    vs_piece_of_work *work;
    void *user;
} queue;

static void *drain(void *argument)
{
    queue *q = argument;
    for (size_t index; (index = atomic_fetch_add(&q->next, 1)) < q->count;)
        q->work(q->user, index);
    return NULL;
}

void vs_parallel_for(unsigned threads, size_t count, vs_piece_of_work *work, void *user)
{
    queue q = {0, count, work, user};
    pthread_t others[MOST_THREADS];
    const size_t wanted = VS_MIN(VS_MIN(threads, count), MOST_THREADS);
    size_t started = 0;
    while (started + 1 < wanted && pthread_create(&others[started], NULL, drain, &q) == 0)
        started++;
    drain(&q);
    while (started > 0)
        pthread_join(others[--started], NULL);
}
