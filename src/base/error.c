#include "base/error.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A message that is too long loses its middle, which is a path or a quotation, not its cause. */
static void store(vs_error *err, const char *text)
{
    const size_t room = sizeof err->message - 1, length = strlen(text), half = room / 2 - 2;
    if (length <= room)
        memcpy(err->message, text, length + 1);
    else
        snprintf(err->message, room + 1, "%.*s...%.*s", (int)half, text, (int)half,
                 text + length - half);
    for (char *c = err->message; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7F)
            *c = '?';
}

void vs_error_set(vs_error *err, const char *format, ...)
{
    char text[8192];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    store(err, text);
}

void vs_error_locate(vs_error *err, const char *format, ...)
{
    char place[4096];
    va_list args;
    va_start(args, format);
    vsnprintf(place, sizeof place, format, args);
    va_end(args);
    vs_error_set(err, "%s: %s", place, err->message);
}

static const char out_of_memory[] = "out of memory";

void vs_error_memory(vs_error *err)
{
    store(err, out_of_memory);
}

bool vs_error_is_memory(const vs_error *err)
{
    return vs_ends_with(err->message, out_of_memory);
}
