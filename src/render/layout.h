/* Where the parts of a diagram go, in points, with y growing upwards. Graphviz decides, in the
 * helper program; see graphviz/main.c. */
#ifndef SPANLAB_RENDER_LAYOUT_H
#define SPANLAB_RENDER_LAYOUT_H

#include "base/buffer.h"
#include "base/view.h"

typedef struct {
    double x, y;
} Point;

typedef struct {
    Point centre;
    double width, height;
} PlacedNode;

typedef struct {
    VEC(Point) curve; /* cubic Bézier segments from the source to the arrowhead */
    Point tip, label;
} PlacedEdge;

typedef struct {
    PlacedNode *nodes;
    PlacedEdge *edges;
} Layout;

/* Runs the helper; fails with its complaint. False if it took longer than `seconds`. */
bool run_graphviz(const char *action, const char *engine, const Buffer *input, double seconds,
                  Buffer *output);
/* For DOT whose nodes and edges have the ids n0, n1, … and e0, e1, …; NULL if that took too long.
 */
Layout *layout_of_dot(const Buffer *dot, const char *engine, size_t node_count, size_t edge_count,
                      double seconds);

/* With the engine that suits the diagram's size. A long chain is folded into rows. */
Layout *layout_diagram(const Diagram *diagram);
Layout *layout_grid(const Diagram *diagram);
void wrap_into_rows(const Diagram *diagram, Layout *layout);

#endif
