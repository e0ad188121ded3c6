/* A device tree in memory, from a blob or from source text. */
#ifndef VS_FORMATS_DISPLAY_TREE_H
#define VS_FORMATS_DISPLAY_TREE_H

#include "formats/display/index.h"
#include "formats/display/reader.h"

enum { VS_TREE_VALUE_BYTES = 128 }; /* what is kept of a value: more than any that is read */

typedef struct vs_tree_property {
    const char *name;
    const uint8_t *bytes; /* as in a blob, with a zero byte after them */
    size_t size;
    const char *reference; /* source text: the first label or path that it points to, or NULL */
    const char *unknown;   /* source text: the first word that could not be worked out, or NULL */
    unsigned line;
    struct vs_tree_property *next;
} vs_tree_property;

typedef struct vs_tree_node {
    const char *name, *label;
    unsigned line, depth;
    bool deleted;
    struct vs_tree_node *parent, *first_child, *last_child, *next_sibling;
    struct vs_tree_node *remote;      /* an endpoint's other end */
    struct vs_tree_node *merged_into; /* where an overlay's node went, which its labels follow */
    vs_tree_property *properties;     /* the latest first, with those that were replaced */
} vs_tree_node;

typedef struct vs_tree {
    vs_arena arena;
    vs_index children, properties, labels;
    vs_tree_node root;
    const vs_tree_node *loose_channel; /* see vs_tree_loose_channel */
    unsigned includes;                 /* that the source text names */
    size_t items;                      /* nodes, properties and labels added */
} vs_tree;

void vs_tree_init(vs_tree *tree);
void vs_tree_free(vs_tree *tree);

/* Building. Names and values are copied, and the arena remembers a failed allocation. */

/* The child of this name, which is added if need be. */
vs_tree_node *vs_tree_open(vs_tree *tree, vs_tree_node *parent, const char *name, unsigned line);
void vs_tree_label(vs_tree *tree, vs_tree_node *node, const char *label);
void vs_tree_set(vs_tree *tree, vs_tree_node *node, const vs_tree_property *property);
void vs_tree_unset(vs_tree *tree, vs_tree_node *node, const char *name);
void vs_tree_delete(vs_tree *tree, vs_tree_node *node);

/* The node of a label or a path. One from another file is added to the root, as "&label". */
vs_tree_node *vs_tree_refer(vs_tree *tree, const char *label_or_path, unsigned line);

/* Moves what each fragment of an overlay holds to its target. */
void vs_tree_apply_overlay(vs_tree *tree);

/* Ask while building: false, with the job's error set, once it is far larger than any board's. */
bool vs_tree_has_room(const vs_tree *tree, const vs_display_reader *reader);

/* Once the tree is whole: makes phandles known, applies an overlay, and joins the endpoints. */
void vs_tree_link(vs_tree *tree);

/* Looking up. Each takes a NULL node or property, and gives NULL for what is not there. */

/* Every node that is not deleted, parents first, starting from the root. */
vs_tree_node *vs_tree_next(const vs_tree_node *node);
vs_tree_node *vs_tree_child(const vs_tree *tree, const vs_tree_node *parent, const char *name);
vs_tree_node *vs_tree_find(vs_tree *tree, const char *label_or_path);
vs_tree_node *vs_tree_target(vs_tree *tree, const vs_tree_property *property);

const vs_tree_property *vs_tree_get(const vs_tree *tree, const vs_tree_node *node,
                                    const char *name);

/* The same under any vendor's prefix, or none: "data-width" also finds "fsl,data-width". */
const vs_tree_property *vs_tree_get_any(const vs_tree *tree, const vs_tree_node *node,
                                        const char *name);

/* By its own status, or that of a node above it. */
bool vs_tree_is_disabled(const vs_tree *tree, const vs_tree_node *node);

/* A value's first string, or "". A cell past its end is 0. */
const char *vs_tree_text(const vs_tree_property *property);
uint32_t vs_tree_cell(const vs_tree_property *property, size_t index);

/* "/soc/ldb/lvds-channel@0", or "&ldb/lvds-channel@0" where the label's node is not at hand. */
const char *vs_tree_path(vs_arena *arena, const vs_tree_node *node);

/* Adds the timing of every panel in a linked tree. */
bool vs_tree_read_panels(vs_display_reader *reader, vs_tree *tree);

/* A figure that a timing must have: one cell, or a triplet of minimum, typical and maximum. */
bool vs_tree_read_figure(vs_display_reader *reader, const vs_tree *tree, const vs_tree_node *timing,
                         const char *name, double *typical, vs_range *range);

/* Allwinner's own spelling, which has the mode and the panel's end in one node. */
bool vs_tree_is_sunxi(const vs_tree *tree, const vs_tree_node *node);
bool vs_tree_read_sunxi(vs_display_reader *reader, const vs_tree *tree, const vs_tree_node *node,
                        vs_display *display);

/* The SoC's LVDS channel that is wired to nothing in this file, if there is just one. */
const vs_tree_node *vs_tree_loose_channel(const vs_tree *tree);

/* Fills in `panel`, `source` and `is_lvds` from the panel's node and what it is wired to. */
bool vs_tree_read_ends(vs_display_reader *reader, const vs_tree *tree, const vs_tree_node *panel,
                       vs_display *display);

#endif
