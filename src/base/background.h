/* One piece of work on another thread, while the caller does something else. */
#ifndef VS_BASE_BACKGROUND_H
#define VS_BASE_BACKGROUND_H

#include <pthread.h>
#include <stdbool.h>

typedef struct vs_background {
    void (*work)(void *user);
    void *user;
    pthread_t thread;
    bool is_running;
} vs_background;

/* Unless `apart`, or where no thread can be started, the work is left for `finish` to do. Signals
 * stay with the caller's thread, whose reads and writes they must be able to end. */
void vs_background_start(vs_background *background, bool apart, void (*work)(void *user),
                         void *user);
void vs_background_finish(vs_background *background);

#endif
