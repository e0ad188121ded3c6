/* A tree of JSON-like values in an arena. Every function takes NULL, which is what a failed
 * allocation gives, and then does nothing: the arena remembers the failure. */
#ifndef VS_BASE_VALUE_H
#define VS_BASE_VALUE_H

#include "base/arena.h"

#include <stdint.h>

typedef enum vs_kind { VS_NULL, VS_BOOL, VS_NUMBER, VS_TEXT, VS_ARRAY, VS_OBJECT } vs_kind;

typedef struct vs_value {
    vs_kind kind;
    const char *key; /* in an object */
    double number;   /* also a boolean's 0 or 1 */
    const char *text;
    unsigned line; /* where a file had it */
    size_t count;  /* of children */
    struct vs_value *first, *last, *next;
    vs_arena *arena;
} vs_value;

/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is a name to declare. */
#define VS_EACH(item, parent)                                                                      \
    for (const vs_value *item = vs_value_first(parent); (item); (item) = (item)->next)
/* NOLINTEND(bugprone-macro-parentheses) */

vs_value *vs_value_new(vs_arena *arena, vs_kind kind);

/* Each adds a child: with a key to an object, where it replaces one of the same key, and with
 * NULL to an array. Keys and texts are copied. */
vs_value *vs_put(vs_value *parent, const char *key, vs_kind kind);
void vs_put_bool(vs_value *parent, const char *key, bool value);
void vs_put_number(vs_value *parent, const char *key, double value); /* null unless finite */
void vs_put_count(vs_value *parent, const char *key, uint64_t count);
vs_value *vs_put_text(vs_value *parent, const char *key, const char *format, ...) VS_PRINTF(3);
void vs_put_copy(vs_value *parent, const char *key, const vs_value *value);

const vs_value *vs_value_first(const vs_value *parent);

/* The child with this key, in any letter case, or NULL. */
vs_value *vs_get(const vs_value *object, const char *key);
const char *vs_get_text(const vs_value *object, const char *key);

/* The value at a path such as "findings.0.id", or NULL. */
const vs_value *vs_get_path(const vs_value *root, const char *path);

#endif
