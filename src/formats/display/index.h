/* Finding things by name in constant time, so that a huge file cannot make reading it quadratic. */
#ifndef VS_FORMATS_DISPLAY_INDEX_H
#define VS_FORMATS_DISPLAY_INDEX_H

#include "base/arena.h"

/* Start from {.arena = arena}. A failed allocation is remembered by the arena. */
typedef struct vs_index {
    vs_arena *arena;
    struct vs_index_entry **buckets;
} vs_index;

/* A name counts within its `scope`, which may be NULL, and must outlive the index. A later item of
 * the same name hides the earlier one, and a NULL item removes it. */
void vs_index_put(vs_index *index, const void *scope, const char *name, void *item);
void *vs_index_get(const vs_index *index, const void *scope, const char *name);

#endif
