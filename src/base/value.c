#include "base/value.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

vs_value *vs_value_new(vs_arena *arena, vs_kind kind)
{
    vs_value *value = VS_NEW(arena, vs_value, 1);
    if (value)
        *value = (vs_value){.kind = kind, .text = "", .arena = arena};
    return value;
}

vs_value *vs_put(vs_value *parent, const char *key, vs_kind kind)
{
    if (!parent)
        return NULL;
    vs_value *child = key ? vs_get(parent, key) : NULL;
    if (child) {
        *child = (vs_value){.kind = kind,
                            .key = child->key,
                            .text = "",
                            .next = child->next,
                            .arena = child->arena};
        return child;
    }
    child = vs_value_new(parent->arena, kind);
    if (!child)
        return NULL;
    child->key = key ? vs_arena_copy(parent->arena, key) : NULL;
    *(parent->last ? &parent->last->next : &parent->first) = child;
    parent->last = child;
    parent->count++;
    return child;
}

static void put_figure(vs_value *parent, const char *key, vs_kind kind, double number)
{
    vs_value *child = vs_put(parent, key, kind);
    if (child)
        child->number = number;
}

void vs_put_bool(vs_value *parent, const char *key, bool value)
{
    put_figure(parent, key, VS_BOOL, value);
}

void vs_put_number(vs_value *parent, const char *key, double value)
{
    put_figure(parent, key, isfinite(value) ? VS_NUMBER : VS_NULL, value);
}

void vs_put_count(vs_value *parent, const char *key, uint64_t count)
{
    put_figure(parent, key, VS_NUMBER, (double)count);
}

vs_value *vs_put_text(vs_value *parent, const char *key, const char *format, ...)
{
    vs_value *child = vs_put(parent, key, VS_TEXT);
    if (child) {
        va_list args;
        va_start(args, format);
        child->text = vs_arena_vprintf(parent->arena, format, args);
        va_end(args);
    }
    return child;
}

void vs_put_copy(vs_value *parent, const char *key, const vs_value *value)
{
    vs_value *copy = value ? vs_put(parent, key, value->kind) : NULL;
    if (!copy)
        return;
    copy->number = value->number;
    copy->line = value->line;
    if (value->kind == VS_TEXT)
        copy->text = vs_arena_copy(copy->arena, value->text);
    VS_EACH (child, value)
        vs_put_copy(copy, child->key, child);
}

const vs_value *vs_value_first(const vs_value *parent)
{
    return parent ? parent->first : NULL;
}

vs_value *vs_get(const vs_value *object, const char *key)
{
    for (vs_value *child = object ? object->first : NULL; child; child = child->next)
        if (child->key && vs_same(child->key, key))
            return child;
    return NULL;
}

const char *vs_get_text(const vs_value *object, const char *key)
{
    const vs_value *child = vs_get(object, key);
    return child && child->kind == VS_TEXT ? child->text : NULL;
}

static const vs_value *item_at(const vs_value *array, const char *index)
{
    char *end = NULL;
    unsigned long left = strtoul(index, &end, 10);
    if (end == index || *end)
        return NULL;
    VS_EACH (item, array)
        if (left-- == 0)
            return item;
    return NULL;
}

const vs_value *vs_get_path(const vs_value *root, const char *path)
{
    char step[128];
    if (!root || !vs_copy(step, sizeof step, path))
        return NULL;
    /* A key may itself hold a point, as "tx.EQ" does. */
    if (vs_get(root, path))
        return vs_get(root, path);
    const char *rest = vs_cut(step, ".");
    const vs_value *child = root->kind == VS_ARRAY ? item_at(root, step) : vs_get(root, step);
    return rest ? vs_get_path(child, rest) : child;
}
