#include "cli.h"

#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { BAR_COLUMNS = 30 };
static const double first_draw_s = 0.2, redraw_s = 0.1, patience_s = 2;

static volatile sig_atomic_t stopped_by;

static double now_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void obey_stop_signal(void)
{
    if (!stopped_by)
        return;
    signal(stopped_by, SIG_DFL);
    raise(stopped_by);
}

/* The run ends at its next report of progress and removes its files. A later signal does not wait
 * for that, but a prompt one does: `timeout` and a closing terminal each send theirs twice. */
static void note_signal(int number)
{
    static double first_s;
    if (!stopped_by) {
        stopped_by = number;
        first_s = now_s();
    } else if (now_s() > first_s + patience_s) {
        obey_stop_signal();
    }
}

/* One that our parent ignores, as under nohup, stays ignored. */
static void catch_signal(int number)
{
    struct sigaction action = {.sa_handler = note_signal}, before;
    sigfillset(&action.sa_mask);
    if (sigaction(number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
        sigaction(number, &action, NULL);
}

static void draw(const char *what, double fraction)
{
    fprintf(stderr, "\r%.40s", what);
    if (fraction >= 0) {
        char bar[BAR_COLUMNS + 1] = "";
        for (int i = 0; i < BAR_COLUMNS; i++)
            bar[i] = i < fraction * BAR_COLUMNS ? '#' : '.';
        fprintf(stderr, " [%s] %3.0f%%", bar, 100 * fraction);
    }
    fputs("\033[K", stderr);
}

static bool on_progress(void *user, const char *what, double fraction)
{
    progress_bar *bar = user;
    if (bar->enabled && now_s() >= bar->next_s) {
        draw(what, fraction);
        bar->drawn = true;
        bar->next_s = now_s() + redraw_s;
    }
    return !stopped_by;
}

void progress_start(progress_bar *bar, vserdes_request *request, bool show)
{
    *bar =
        (progress_bar){.enabled = show && isatty(STDERR_FILENO), .next_s = now_s() + first_draw_s};
    catch_signal(SIGINT);
    catch_signal(SIGTERM);
    catch_signal(SIGHUP);
    vserdes_request_progress(request, on_progress, bar);
}

void progress_clear(progress_bar *bar)
{
    if (bar->drawn)
        fputs("\r\033[K", stderr);
    bar->drawn = false;
}
