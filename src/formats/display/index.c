#include "formats/display/index.h"

#include "base/random.h"

#include <string.h>

enum { BUCKETS = 1 << 16 };

typedef struct vs_index_entry {
    const void *scope;
    const char *name;
    void *item;
    struct vs_index_entry *next;
} entry;

typedef entry *bucket;

static bucket *bucket_of(const vs_index *index, const void *scope, const char *name)
{
    uint64_t hash = (uintptr_t)scope;
    for (; *name; name++)
        hash = vs_random_mix(hash + (unsigned char)*name);
    return &index->buckets[hash % BUCKETS];
}

static entry *find(const vs_index *index, const void *scope, const char *name)
{
    entry *found = index->buckets ? *bucket_of(index, scope, name) : NULL;
    while (found && (found->scope != scope || strcmp(found->name, name) != 0))
        found = found->next;
    return found;
}

void vs_index_put(vs_index *index, const void *scope, const char *name, void *item)
{
    entry *found = find(index, scope, name);
    if (found) {
        found->item = item;
        return;
    }
    if (!index->buckets)
        index->buckets = VS_NEW(index->arena, bucket, BUCKETS);
    entry *added = VS_NEW(index->arena, entry, 1);
    if (!index->buckets || !added)
        return;
    bucket *head = bucket_of(index, scope, name);
    *added = (entry){scope, name, item, *head};
    *head = added;
}

void *vs_index_get(const vs_index *index, const void *scope, const char *name)
{
    const entry *found = find(index, scope, name);
    return found ? found->item : NULL;
}
