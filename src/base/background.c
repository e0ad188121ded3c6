#include "base/background.h"

#include <signal.h>

static void *run(void *background)
{
    const vs_background *its = background;
    its->work(its->user);
    return NULL;
}

void vs_background_start(vs_background *background, bool apart, void (*work)(void *user),
                         void *user)
{
    *background = (vs_background){.work = work, .user = user};
    if (!apart)
        return;
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    background->is_running = pthread_create(&background->thread, NULL, run, background) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void vs_background_finish(vs_background *background)
{
    if (background->is_running)
        pthread_join(background->thread, NULL);
    else
        run(background);
}
