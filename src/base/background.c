#include "base/background.h"

#include <signal.h>

static void wait_for(sem_t *event)
{
    while (sem_wait(event) != 0)
        continue; /* a signal came */
}

static void *serve(void *user)
{
    vs_background *background = user;
    for (wait_for(&background->started); !background->is_closing; wait_for(&background->started)) {
        background->work(background->user);
        sem_post(&background->finished);
    }
    return NULL;
}

static void destroy_events(vs_background *background)
{
    sem_destroy(&background->started);
    sem_destroy(&background->finished);
}

static void start_thread(vs_background *background)
{
    sem_init(&background->started, 0, 0);
    sem_init(&background->finished, 0, 0);
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    background->has_thread = pthread_create(&background->thread, NULL, serve, background) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!background->has_thread)
        destroy_events(background);
}

void vs_background_start(vs_background *background, bool apart)
{
    if (apart && !background->has_thread)
        start_thread(background);
    background->is_working = apart && background->has_thread;
    if (background->is_working)
        sem_post(&background->started);
}

void vs_background_finish(vs_background *background)
{
    if (background->is_working)
        wait_for(&background->finished);
    else
        background->work(background->user);
    background->is_working = false;
}

void vs_background_close(vs_background *background)
{
    if (!background->has_thread)
        return;
    if (background->is_working)
        vs_background_finish(background);
    background->is_closing = true;
    sem_post(&background->started);
    pthread_join(background->thread, NULL);
    destroy_events(background);
}
