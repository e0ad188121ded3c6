/* The lcd0 node of Allwinner's own kernels, which has the timing and the link in properties of its
 * own. The numbers of its choices are those of the vendor's display driver. */
#include "formats/display/tree.h"

enum { INTERFACE_LVDS = 3, LINKS_DUAL = 1, DEPTH_6_BITS = 1, MODE_JEIDA = 1 };
enum { ACTIVE, TOTAL, SYNC, SYNC_AND_BACK, FIGURES };

static uint32_t choice(const vs_tree *tree, const vs_tree_node *node, const char *name)
{
    return vs_tree_cell(vs_tree_get(tree, node, name), 0);
}

bool vs_tree_is_sunxi(const vs_tree *tree, const vs_tree_node *node)
{
    return vs_tree_get(tree, node, "lcd_x") || vs_tree_get(tree, node, "lcd_dclk_freq");
}

static bool read_edges(vs_display_reader *reader, const vs_tree *tree, const vs_tree_node *node,
                       const char *const names[FIGURES], int edges[4])
{
    int figures[FIGURES];
    for (size_t i = 0; i < FIGURES; i++) {
        double cell;
        if (!vs_tree_read_figure(reader, tree, node, names[i], &cell, &(vs_range){0}))
            return false;
        figures[i] = (int)VS_MIN(cell, 1e8);
    }
    edges[0] = figures[ACTIVE];
    edges[1] = figures[TOTAL] - figures[SYNC_AND_BACK];
    edges[2] = edges[1] + figures[SYNC];
    edges[3] = figures[TOTAL];
    return true;
}

bool vs_tree_read_sunxi(vs_display_reader *reader, const vs_tree *tree, const vs_tree_node *node,
                        vs_display *display)
{
    static const char *const across[FIGURES] = {"lcd_x", "lcd_ht", "lcd_hspw", "lcd_hbp"};
    static const char *const down[FIGURES] = {"lcd_y", "lcd_vt", "lcd_vspw", "lcd_vbp"};
    int edges[8];
    double clock_mhz;
    if (!read_edges(reader, tree, node, across, edges) ||
        !read_edges(reader, tree, node, down, edges + 4) ||
        !vs_tree_read_figure(reader, tree, node, "lcd_dclk_freq", &clock_mhz, &(vs_range){0}))
        return false;
    vs_display_set_edges(&display->mode, edges);
    display->mode.clock_hz = clock_mhz * 1e6;
    display->disabled |= vs_tree_get(tree, node, "lcd_used") && !choice(tree, node, "lcd_used");
    display->is_lvds = choice(tree, node, "lcd_if") == INTERFACE_LVDS;
    if (!display->is_lvds)
        return true;

    display->depth = choice(tree, node, "lcd_lvds_colordepth") == DEPTH_6_BITS ? 6 : 8;
    display->panel = (vs_display_end){
        .origin = display->origin,
        .mapping = display->depth == 6                                 ? "jeida-18"
                   : choice(tree, node, "lcd_lvds_mode") == MODE_JEIDA ? "jeida-24"
                                                                       : "vesa-24",
        .links = choice(tree, node, "lcd_lvds_if") == LINKS_DUAL ? 2 : 1,
    };
    return true;
}
