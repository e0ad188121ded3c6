#include "formats/display/tree.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { MOST_ITEMS = 200 * 1000 };

void vs_tree_init(vs_tree *tree)
{
    *tree = (vs_tree){.root.name = ""};
    tree->children.arena = tree->properties.arena = tree->labels.arena = &tree->arena;
}

void vs_tree_free(vs_tree *tree)
{
    vs_arena_free(&tree->arena);
}

vs_tree_node *vs_tree_open(vs_tree *tree, vs_tree_node *parent, const char *name, unsigned line)
{
    vs_tree_node *node = vs_tree_child(tree, parent, name);
    if (node)
        return node;
    node = VS_NEW(&tree->arena, vs_tree_node, 1);
    if (!node)
        return parent;
    *node = (vs_tree_node){.name = vs_arena_copy(&tree->arena, name),
                           .line = line,
                           .depth = parent->depth + 1,
                           .parent = parent};
    *(parent->last_child ? &parent->last_child->next_sibling : &parent->first_child) = node;
    parent->last_child = node;
    tree->items++;
    vs_index_put(&tree->children, parent, node->name, node);
    return node;
}

void vs_tree_label(vs_tree *tree, vs_tree_node *node, const char *label)
{
    node->label = vs_arena_copy(&tree->arena, label);
    vs_index_put(&tree->labels, NULL, node->label, node);
    tree->items++;
}

void vs_tree_set(vs_tree *tree, vs_tree_node *node, const vs_tree_property *property)
{
    const size_t size = VS_MIN(property->size, (size_t)VS_TREE_VALUE_BYTES);
    vs_tree_property *copy = VS_NEW(&tree->arena, vs_tree_property, 1);
    uint8_t *bytes = VS_NEW(&tree->arena, uint8_t, size + 1);
    if (!copy || !bytes)
        return;
    *copy = *property;
    copy->name = vs_arena_copy(&tree->arena, property->name);
    copy->bytes = memcpy(bytes, property->bytes, size);
    copy->size = size;
    copy->next = node->properties;
    node->properties = copy;
    tree->items++;
    vs_index_put(&tree->properties, node, copy->name, copy);
}

bool vs_tree_has_room(const vs_tree *tree, const vs_display_reader *reader)
{
    return tree->items <= MOST_ITEMS ||
           vs_fail(reader->job->err, "%s: the device tree has more than %d nodes and properties",
                   reader->file, MOST_ITEMS);
}

void vs_tree_unset(vs_tree *tree, vs_tree_node *node, const char *name)
{
    const vs_tree_property *property = vs_tree_get(tree, node, name);
    if (property)
        vs_index_put(&tree->properties, node, property->name, NULL);
}

void vs_tree_delete(vs_tree *tree, vs_tree_node *node)
{
    if (!node || !node->parent)
        return;
    node->deleted = true;
    vs_index_put(&tree->children, node->parent, node->name, NULL);
}

static vs_tree_node *first_live(vs_tree_node *node)
{
    while (node && node->deleted)
        node = node->next_sibling;
    return node;
}

vs_tree_node *vs_tree_next(const vs_tree_node *node)
{
    vs_tree_node *next = first_live(node->first_child);
    for (; !next && node; node = node->parent)
        next = first_live(node->next_sibling);
    return next;
}

vs_tree_node *vs_tree_child(const vs_tree *tree, const vs_tree_node *parent, const char *name)
{
    return vs_index_get(&tree->children, parent, name);
}

vs_tree_node *vs_tree_find(vs_tree *tree, const char *label_or_path)
{
    vs_tree_node *node = vs_index_get(&tree->labels, NULL, label_or_path);
    if (node && node->merged_into)
        node = node->merged_into;
    char path[256];
    if (node || label_or_path[0] != '/' || !vs_copy(path, sizeof path, label_or_path + 1))
        return node && !node->deleted ? node : NULL;
    node = &tree->root;
    for (char *name = path, *rest; node && name && *name; name = rest) {
        rest = vs_cut(name, "/");
        node = vs_tree_child(tree, node, name);
    }
    return node;
}

vs_tree_node *vs_tree_refer(vs_tree *tree, const char *label_or_path, unsigned line)
{
    vs_tree_node *node = vs_tree_find(tree, label_or_path);
    if (node)
        return node;
    const char *name = label_or_path[0] == '/'
                           ? vs_arena_printf(&tree->arena, "&{%s}", label_or_path)
                           : vs_arena_printf(&tree->arena, "&%s", label_or_path);
    node = vs_tree_open(tree, &tree->root, name, line);
    vs_tree_label(tree, node, label_or_path);
    return node;
}

/* A phandle is kept as a label that no source text can spell. */
static vs_words phandle_label(const vs_tree_property *property)
{
    vs_words label;
    snprintf(label.text, sizeof label.text, " %" PRIu32, vs_tree_cell(property, 0));
    return label;
}

vs_tree_node *vs_tree_target(vs_tree *tree, const vs_tree_property *property)
{
    if (!property)
        return NULL;
    return vs_tree_find(tree,
                        property->reference ? property->reference : phandle_label(property).text);
}

void vs_tree_link(vs_tree *tree)
{
    for (vs_tree_node *node = &tree->root; node; node = vs_tree_next(node)) {
        const vs_tree_property *phandle = vs_tree_get_any(tree, node, "phandle");
        if (phandle)
            vs_index_put(&tree->labels, NULL,
                         vs_arena_copy(&tree->arena, phandle_label(phandle).text), node);
    }
    vs_tree_apply_overlay(tree);
    for (vs_tree_node *node = &tree->root; node; node = vs_tree_next(node)) {
        vs_tree_node *remote = vs_tree_target(tree, vs_tree_get(tree, node, "remote-endpoint"));
        if (!remote)
            continue;
        node->remote = remote;
        if (!remote->remote)
            remote->remote = node;
    }
}

const vs_tree_property *vs_tree_get(const vs_tree *tree, const vs_tree_node *node, const char *name)
{
    return vs_index_get(&tree->properties, node, name);
}

const vs_tree_property *vs_tree_get_any(const vs_tree *tree, const vs_tree_node *node,
                                        const char *name)
{
    const vs_tree_property *found = vs_tree_get(tree, node, name);
    for (const vs_tree_property *other = node ? node->properties : NULL; other && !found;
         other = other->next) {
        const char *comma = strchr(other->name, ',');
        if (comma && strcmp(comma + 1, name) == 0)
            found = vs_tree_get(tree, node, other->name);
    }
    return found;
}

bool vs_tree_is_disabled(const vs_tree *tree, const vs_tree_node *node)
{
    for (; node; node = node->parent) {
        const char *status = vs_tree_text(vs_tree_get(tree, node, "status"));
        if (*status && !vs_after(status, "ok"))
            return true;
    }
    return false;
}

const char *vs_tree_text(const vs_tree_property *property)
{
    return property ? (const char *)property->bytes : "";
}

uint32_t vs_tree_cell(const vs_tree_property *property, size_t index)
{
    uint32_t cell = 0;
    if (property && 4 * index + 4 <= property->size)
        for (size_t i = 0; i < 4; i++)
            cell = cell << 8 | property->bytes[4 * index + i];
    return cell;
}

const char *vs_tree_path(vs_arena *arena, const vs_tree_node *node)
{
    if (!node->parent)
        return "/";
    if (!node->parent->parent)
        return vs_arena_printf(arena, "%s%s", node->name[0] == '&' ? "" : "/", node->name);
    return vs_arena_printf(arena, "%s/%s", vs_tree_path(arena, node->parent), node->name);
}
