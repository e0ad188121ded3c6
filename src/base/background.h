/* The same piece of work, over and over on another thread, while the caller does something else.
 * The thread lasts, so that it keeps its core and that core's caches. */
#ifndef VS_BASE_BACKGROUND_H
#define VS_BASE_BACKGROUND_H

#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>

/* Starts as {work, user}. */
typedef struct vs_background {
    void (*work)(void *user);
    void *user;
    bool has_thread, is_working, is_closing;
    pthread_t thread;
    sem_t started, finished;
} vs_background;

/* Unless `apart`, or where no thread can be started, the work is left for `finish` to do. Signals
 * stay with the caller's thread, whose reads and writes they must be able to end. */
void vs_background_start(vs_background *background, bool apart);
void vs_background_finish(vs_background *background);

/* Waits for work that is under way, and drops any that was left for `finish`. */
void vs_background_close(vs_background *background);

#endif
