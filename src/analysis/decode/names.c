#include "analysis/decode/names.h"

#include "base/macros.h"
#include "base/text.h"

#include <string.h>

enum { STEM_SIZE = 96 };

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static char lower(char c)
{
    return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c;
}

static bool is_letter(char c)
{
    return lower(c) >= 'a' && lower(c) <= 'z';
}

/* Compares the numbers that both start with, and moves past them. */
static int compare_numbers(const char **a, const char **b)
{
    *a += strspn(*a, "0");
    *b += strspn(*b, "0");
    const size_t a_digits = strspn(*a, "0123456789");
    const size_t b_digits = strspn(*b, "0123456789");
    if (a_digits != b_digits)
        return a_digits < b_digits ? -1 : 1;
    const int order = memcmp(*a, *b, a_digits);
    *a += a_digits;
    *b += b_digits;
    return order;
}

int vs_names_compare(const char *a, const char *b)
{
    while (*a && *b) {
        const int order =
            is_digit(*a) && is_digit(*b) ? compare_numbers(&a, &b) : lower(*a++) - lower(*b++);
        if (order != 0)
            return order;
    }
    return lower(*a) - lower(*b);
}

size_t vs_names_shared(const char *a, const char *b)
{
    size_t shared = 0;
    while (a[shared] && lower(a[shared]) == lower(b[shared]))
        shared++;
    return shared;
}

bool vs_names_are_mates(const char *p, const char *n)
{
    static const char *const marks[][2] = {
        {"p", "n"}, {"p", "m"}, {"+", "-"}, {"pos", "neg"}, {"plus", "minus"},
        {"", "_n"}, {"", "n"},  {"", "#"},  {"", "_bar"},
    };
    const size_t shared = vs_names_shared(p, n);
    for (size_t i = 0; i < VS_COUNT(marks); i++) {
        const char *p_rest = vs_after(p + shared, marks[i][0]);
        const char *n_rest = vs_after(n + shared, marks[i][1]);
        if (p_rest && n_rest && vs_same(p_rest, n_rest))
            return true;
    }
    return false;
}

const char *vs_name_leaf(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : name;
}

bool vs_names_share_scope(const char *a, const char *b)
{
    const size_t scope = (size_t)(vs_name_leaf(a) - a);
    return scope == (size_t)(vs_name_leaf(b) - b) && vs_names_shared(a, b) >= scope;
}

bool vs_names_share_vector(const char *a, const char *b)
{
    const char *index = strchr(vs_name_leaf(a), '[');
    return index && vs_names_shared(a, b) > (size_t)(index - a);
}

/* The letters of a name, without the words that only tell one link from the other. */
static void stem_of(const char *name, char stem[STEM_SIZE])
{
    static const char *const link_words[] = {"odd", "even", "_a", "_b"};
    size_t length = 0;
    while (*name && length + 1 < STEM_SIZE) {
        const char *rest = NULL;
        for (size_t i = 0; i < VS_COUNT(link_words) && !rest; i++)
            rest = vs_after(name, link_words[i]);
        if (rest && (*name != '_' || !is_letter(*rest))) {
            name = rest;
            continue;
        }
        if (is_letter(*name))
            stem[length++] = lower(*name);
        name++;
    }
    stem[length] = '\0';
}

/* Letters that count lanes or links: a to h, and e and o for even and odd. */
static bool is_counting_letter(char c)
{
    return (c >= 'a' && c <= 'h') || c == 'o';
}

bool vs_names_are_alike(const char *a, const char *b)
{
    char a_stem[STEM_SIZE];
    char b_stem[STEM_SIZE];
    stem_of(a, a_stem);
    stem_of(b, b_stem);
    const size_t at = vs_names_shared(a_stem, b_stem);
    if (!a_stem[at] || !b_stem[at])
        return a_stem[at] == b_stem[at];
    /* A lone letter is a name of its own, as the r, g and b of a parallel bus are. */
    return strlen(vs_name_leaf(a)) > 1 && vs_name_leaf(a)[1] != '[' &&
           is_counting_letter(a_stem[at]) && is_counting_letter(b_stem[at]) &&
           strcmp(a_stem + at + 1, b_stem + at + 1) == 0;
}

bool vs_name_holds(const char *name, const char *const *words)
{
    for (const char *at = vs_name_leaf(name); *at; at++)
        for (const char *const *word = words; *word; word++)
            if (vs_after(at, *word))
                return true;
    return false;
}

bool vs_name_is_clock(const char *name)
{
    return vs_name_holds(name, (const char *const[]){"clk", "clock", "ck", NULL});
}

bool vs_name_is_n_half(const char *name)
{
    for (const char *at = vs_name_leaf(name); *at; at++)
        if (((*at == '_' || is_digit(*at)) && lower(at[1]) == 'n' && !is_letter(at[2])) ||
            strcmp(at, "-") == 0)
            return true;
    return false;
}

bool vs_name_marks_second_link(const char *name)
{
    for (const char *at = name; *at; at++)
        if (vs_after(at, "even") || (vs_after(at, "_b") && !is_letter(at[2])))
            return true;
    return false;
}
