#include "base/text.h"

#include <string.h>

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

const char *vs_after(const char *text, const char *prefix)
{
    for (; *prefix; text++, prefix++)
        if (lower(*text) != lower(*prefix))
            return NULL;
    return text;
}

bool vs_same(const char *a, const char *b)
{
    const char *rest = vs_after(a, b);
    return rest && !*rest;
}

bool vs_ends_with(const char *text, const char *suffix)
{
    const size_t length = strlen(text), tail = strlen(suffix);
    return length >= tail && vs_same(text + length - tail, suffix);
}

const char *vs_skip_space(const char *text)
{
    while (is_space(*text))
        text++;
    return text;
}

char *vs_trim(char *text)
{
    text += vs_skip_space(text) - text;
    size_t length = strlen(text);
    while (length && is_space(text[length - 1]))
        text[--length] = '\0';
    return text;
}

char *vs_cut(char *text, const char *separator)
{
    char *at = strstr(text, separator);
    if (!at)
        return NULL;
    *at = '\0';
    return at + strlen(separator);
}

bool vs_copy(char *to, size_t size, const char *from)
{
    const size_t length = strnlen(from, size - 1);
    const bool whole = from[length] == '\0';
    memmove(to, from, length);
    to[length] = '\0';
    return whole;
}

const char *vs_plural(double count)
{
    return count == 1 ? "" : "s";
}

/* Levenshtein's distance, over the first 63 letters. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t row[64];
    const size_t a_length = strnlen(a, 63), b_length = strnlen(b, 63);
    for (size_t j = 0; j <= b_length; j++)
        row[j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t diagonal = row[0];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            const size_t replace = diagonal + (lower(a[i - 1]) != lower(b[j - 1]));
            const size_t skip = VS_MIN(row[j], row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = VS_MIN(replace, skip);
        }
    }
    return row[b_length];
}

void vs_nearest_offer(vs_nearest *near, const char *name)
{
    /* A name that was only cut short is as near as one with a wrong letter. */
    const size_t edits = edit_distance(near->typed, name);
    const size_t distance = vs_after(name, near->typed) ? 1 : edits;
    if (near->name[0] && distance >= near->distance)
        return;
    vs_copy(near->name, sizeof near->name, name);
    near->distance = distance;
}

void vs_error_unknown(vs_error *err, const char *what, const vs_nearest *near)
{
    if (near->name[0])
        vs_error_set(err, "unknown %s '%s'; did you mean '%s'?", what, near->typed, near->name);
    else
        vs_error_set(err, "unknown %s '%s'; there are none", what, near->typed);
}
