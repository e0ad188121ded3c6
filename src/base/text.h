/* Names and words as people type them. ASCII only, whatever the locale. */
#ifndef VS_BASE_TEXT_H
#define VS_BASE_TEXT_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

/* These three ignore letter case. */
bool vs_same(const char *a, const char *b);
const char *vs_after(const char *text, const char *prefix); /* what follows the prefix, or NULL */
bool vs_ends_with(const char *text, const char *suffix);

const char *vs_skip_space(const char *text);
char *vs_trim(char *text);

/* Cuts `text` at the first `separator` and returns what follows it, or NULL if it has none. */
char *vs_cut(char *text, const char *separator);

/* Copies as much as fits. False if that was not all. */
bool vs_copy(char *to, size_t size, const char *from);

/* "s" unless `count` is 1. */
const char *vs_plural(double count);

/* Finds the nearest of the names offered to one that was not recognised:
 *     vs_nearest near = {.typed = name};
 *     for (...) vs_nearest_offer(&near, known);
 *     return vs_fail_unknown(err, "part", &near); */
typedef struct vs_nearest {
    const char *typed;
    char name[64];
    size_t distance;
} vs_nearest;

void vs_nearest_offer(vs_nearest *near, const char *name);
void vs_error_unknown(vs_error *err, const char *what, const vs_nearest *near);
#define vs_fail_unknown(err, what, near) (vs_error_unknown(err, what, near), false)

#endif
