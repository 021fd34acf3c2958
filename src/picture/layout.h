/* Where the parts of a diagram go. A layout serves every format, and every step of a slide show:
 * emphasis plays no part in it. */
#ifndef SPANLAB_PICTURE_LAYOUT_H
#define SPANLAB_PICTURE_LAYOUT_H

#include "picture/backbone.h"
#include "picture/theme.h"

/* A box with rounded corners; a circle is one whose corners meet. */
typedef struct {
    Point centre;
    double width, height, corner; /* of the outer outline */
} PlacedNode;

typedef struct {
    Curve curve; /* from the source to the arrowhead; it has one segment at least */
    Point tip;
    Point label; /* the middle of its baseline */
} PlacedEdge;

/* A line of the legend or of the caption. */
typedef struct {
    const char *text;
    Point start; /* of its baseline */
    bool of_legend;
    bool after_stub; /* a sample of a stub goes before it */
} PlacedNote;

typedef struct {
    Theme theme;
    PlacedNode *nodes;
    PlacedEdge *edges;
    VEC(PlacedNote) notes;
    Box bounds; /* of all ink */
    double
        tangle; /* how much it cost to cut it into rows: about 1 for each arrow that is led round */
} Layout;

typedef VEC(Layout *) Layouts;

/* The diagram in one row, and in more and more rows as far as it can be cut. There is at least
 * one. This runs the helper, and fails if that finds no layout in time. */
Layouts layouts_of(const Diagram *diagram, const Theme *theme);
/* The factor by which a layout must be scaled to just fit. */
double layout_scale(const Layout *layout, double width, double height);
/* That which comes out largest there, of those with the least tangle. Being scaled by more than
 * `enough` counts for nothing. */
Layout *best_layout(const Layouts *layouts, double width, double height, double enough);

/* A picture on its own is made to suit a screen or a slide of about this size. */
enum { SCREEN_WIDTH = 1000, SCREEN_HEIGHT = 560 };
/* Its layout, in the house style. */
const Layout *layout_diagram(const Diagram *diagram);

/* For those who make layouts: */

/* The nodes have their sizes, and nothing has a place yet. */
Layout *layout_new(const Diagram *diagram, const Theme *theme);
/* Finds the bounds, and places for the legend and the caption. */
void layout_finish(const Diagram *diagram, Layout *layout);
Box node_box(const PlacedNode *node);
/* How far a point is outside a node; negative inside. */
double node_distance(const PlacedNode *node, Point point);
/* Where a ray from the centre leaves the node. */
Point node_border(const PlacedNode *node, Point direction);
Box label_box(const Diagram *diagram, const Layout *layout, size_t edge);
/* All ink of a node or of an edge. */
Box node_extent(const Diagram *diagram, const Layout *layout, size_t node);
Box edge_extent(const Diagram *diagram, const Layout *layout, size_t edge);
/* The arrow that marks a start state, and the sample before a line of the legend. */
PlacedEdge start_arrow(const Theme *theme, const PlacedNode *node);
PlacedEdge sample_stub(const Theme *theme, const PlacedNote *note);
/* An arrow from one point to the other. */
PlacedEdge straight_arrow(const Theme *theme, Point from, Point tip);

/* The lines of text in a node, each with the middle of its baseline. */
typedef struct {
    const char *text;
    Font font;
    Point anchor;
} NodeLine;
typedef VEC(NodeLine) NodeLines;
NodeLines node_lines(const DiagramNode *node, const Theme *theme, Point centre);

#endif
