#include "instance.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { INSTANCES_MAX = 4096, COULD_NOT_RUN = 2 };

static void *instances[INSTANCES_MAX];
static _Atomic int instance_count;

void give_up(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    fputs("vserdes: ", stderr);
    vfprintf(stderr, format, args);
    fputs("\n", stderr);
    va_end(args);
    fflush(NULL);
    _Exit(COULD_NOT_RUN); /* it may be exiting already */
}

void *instance_new(size_t size, int *handle)
{
    *handle = ++instance_count;
    if (*handle >= INSTANCES_MAX)
        give_up("a simulation may have %d of our modules", INSTANCES_MAX - 1);
    instances[*handle] = calloc(1, size);
    if (!instances[*handle])
        give_up("out of memory");
    return instances[*handle];
}

void *instance_of(int handle)
{
    if (handle < 1 || handle >= INSTANCES_MAX || !instances[handle])
        give_up("%d is no handle", handle);
    return instances[handle];
}

int vserdes_dpi_data(int handle)
{
    return (int)((const pixel_clock *)instance_of(handle))->data;
}

int vserdes_dpi_control(int handle)
{
    return ((const pixel_clock *)instance_of(handle))->control;
}
