#include "base/crew.h"

#include "base/macros.h"

#include <sched.h>
#include <signal.h>

/* A thread that sleeps is slow to wake, and often wakes on the core of the one that woke it. So it
 * first yields this often, for about as long as a task takes. */
enum { YIELDS = 2000 };

/* These three are called with the lock. */

static void tell(vs_crew *crew)
{
    crew->changes++;
    pthread_cond_broadcast(&crew->changed);
}

static void await_change(vs_crew *crew)
{
    const unsigned seen = crew->changes;
    pthread_mutex_unlock(&crew->lock);
    for (int i = 0; i < YIELDS && crew->changes == seen; i++)
        sched_yield();
    pthread_mutex_lock(&crew->lock);
    if (crew->changes == seen)
        pthread_cond_wait(&crew->changed, &crew->lock);
}

static void work_or_wait(vs_crew *crew)
{
    vs_task *task = crew->waiting;
    if (!task) {
        await_change(crew);
        return;
    }
    crew->waiting = task->next;
    pthread_mutex_unlock(&crew->lock);
    task->work(task->user);
    pthread_mutex_lock(&crew->lock);
    task->is_shared = false;
    tell(crew);
}

static void *serve(void *user)
{
    vs_crew *crew = user;
    pthread_mutex_lock(&crew->lock);
    while (!crew->is_closing)
        work_or_wait(crew);
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

void vs_crew_hire(vs_crew *crew, unsigned helpers)
{
    if (crew->helpers > 0 || helpers == 0)
        return;
    crew->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    crew->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (crew->helpers < VS_MIN(helpers, (unsigned)VS_CREW_HELPERS) &&
           pthread_create(&crew->threads[crew->helpers], NULL, serve, crew) == 0)
        crew->helpers++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void vs_crew_start(vs_crew *crew, vs_task *task)
{
    task->is_left = crew->helpers == 0;
    if (task->is_left)
        return;
    pthread_mutex_lock(&crew->lock);
    vs_task **end = &crew->waiting;
    while (*end)
        end = &(*end)->next;
    *end = task;
    task->next = NULL;
    task->is_shared = true;
    tell(crew);
    pthread_mutex_unlock(&crew->lock);
}

void vs_crew_finish(vs_crew *crew, vs_task *task)
{
    if (task->is_left) {
        task->work(task->user);
        return;
    }
    pthread_mutex_lock(&crew->lock);
    while (task->is_shared)
        work_or_wait(crew);
    pthread_mutex_unlock(&crew->lock);
}

void vs_crew_close(vs_crew *crew)
{
    if (crew->helpers == 0)
        return;
    pthread_mutex_lock(&crew->lock);
    crew->is_closing = true;
    tell(crew);
    pthread_mutex_unlock(&crew->lock);
    while (crew->helpers > 0)
        pthread_join(crew->threads[--crew->helpers], NULL);
    pthread_cond_destroy(&crew->changed);
    pthread_mutex_destroy(&crew->lock);
    *crew = (vs_crew){0};
}
