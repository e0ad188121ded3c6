/* A compiled device tree or overlay, through libfdt. */
#include "base/limits.h"
#include "base/text.h"
#include "formats/display/tree.h"

#include <libfdt.h>
#include <stdlib.h>
#include <string.h>

static bool match(const char *bytes, size_t size)
{
    return size >= 4 && memcmp(bytes, "\xD0\x0D\xFE\xED", 4) == 0;
}

/* These return 0, or one of libfdt's errors. */

static int copy_properties(vs_tree *tree, vs_tree_node *node, const void *blob, int offset)
{
    int at;
    for (at = fdt_first_property_offset(blob, offset); at >= 0;
         at = fdt_next_property_offset(blob, at)) {
        vs_tree_property property = {0};
        int size;
        property.bytes = fdt_getprop_by_offset(blob, at, &property.name, &size);
        if (!property.bytes)
            return size;
        property.size = (size_t)size;
        vs_tree_set(tree, node, &property);
    }
    return at == -FDT_ERR_NOTFOUND ? 0 : at;
}

static int copy_nodes(vs_tree *tree, const void *blob)
{
    vs_tree_node *path[VS_LIMIT_NESTING] = {&tree->root};
    int depth = 0;
    for (int at = 0; at >= 0 && depth >= 0; at = fdt_next_node(blob, at, &depth)) {
        const char *name = fdt_get_name(blob, at, NULL);
        if (!name || depth >= VS_LIMIT_NESTING)
            return -FDT_ERR_BADSTRUCTURE;
        if (depth > 0)
            path[depth] = vs_tree_open(tree, path[depth - 1], name, 0);
        const int error = copy_properties(tree, path[depth], blob, at);
        if (error)
            return error;
    }
    return 0;
}

/* A fixup lists the places that use a label of the base tree, as "/fragment@0:target:0". */
static void take_targets(vs_tree *tree, const vs_tree_property *fixup)
{
    const char *places = vs_tree_text(fixup);
    for (size_t at = 0; at < fixup->size; at += strlen(places + at) + 1) {
        char path[VS_TREE_VALUE_BYTES + 1];
        vs_copy(path, sizeof path, places + at);
        const char *property = vs_cut(path, ":");
        vs_tree_node *node =
            property && vs_same(property, "target:0") ? vs_tree_find(tree, path) : NULL;
        if (node)
            vs_tree_set(tree, node,
                        &(vs_tree_property){
                            .name = "target", .bytes = fixup->bytes, .reference = fixup->name});
    }
}

/* dtc's bookkeeping for overlays mirrors the real nodes, and names their labels. */
static void take_symbols(vs_tree *tree)
{
    const vs_tree_node *symbols = vs_tree_child(tree, &tree->root, "__symbols__");
    for (const vs_tree_property *symbol = symbols ? symbols->properties : NULL; symbol;
         symbol = symbol->next) {
        vs_tree_node *node = vs_tree_find(tree, vs_tree_text(symbol));
        if (node)
            vs_tree_label(tree, node, symbol->name);
    }
    const vs_tree_node *fixups = vs_tree_child(tree, &tree->root, "__fixups__");
    for (const vs_tree_property *fixup = fixups ? fixups->properties : NULL; fixup;
         fixup = fixup->next)
        take_targets(tree, fixup);
    static const char *const bookkeeping[] = {"__symbols__", "__fixups__", "__local_fixups__"};
    for (size_t i = 0; i < VS_COUNT(bookkeeping); i++)
        vs_tree_delete(tree, vs_tree_child(tree, &tree->root, bookkeeping[i]));
}

static bool read_blob(vs_display_reader *reader, const char *bytes, size_t size)
{
    /* libfdt wants the blob aligned, and reads a whole header before it looks at the size. */
    void *blob = calloc(size + sizeof(struct fdt_header), 1);
    if (!blob)
        return vs_fail_memory(reader->job->err);
    memcpy(blob, bytes, size);

    vs_tree tree;
    vs_tree_init(&tree);
    int error = fdt_check_full(blob, size);
    if (!error)
        error = copy_nodes(&tree, blob);
    free(blob);

    bool ok = !error ||
              vs_fail(reader->job->err, "%s: the device tree blob is %s (%s)", reader->file,
                      error == -FDT_ERR_TRUNCATED ? "cut short" : "damaged", fdt_strerror(error));
    ok = ok && vs_tree_has_room(&tree, reader);
    if (ok) {
        take_symbols(&tree);
        vs_tree_link(&tree);
        ok = vs_tree_read_panels(reader, &tree);
    }
    vs_tree_free(&tree);
    return ok;
}

const vs_display_format vs_dtb_format = {"device tree blob", false, match, read_blob};
