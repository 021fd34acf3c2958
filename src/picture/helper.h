/* The helper program, spanlab-graphviz, which lays out, paints and reads DOT. graphviz/helper.h has
 * what is said to it and what it answers. Every function here fails with the helper's complaint. */
#ifndef SPANLAB_PICTURE_HELPER_H
#define SPANLAB_PICTURE_HELPER_H

#include "base/view.h"
#include "picture/geometry.h"

typedef enum {
    HELPER_DONE,
    HELPER_TOO_SLOW,
    HELPER_LACKS_ENGINE, /* this Graphviz has no plugin for the layout engine */
} HelperOutcome;

/* `output` is valid only if it is done. */
HelperOutcome run_helper(const char *action, const char *engine, const Buffer *input,
                         double seconds, Buffer *output);

typedef struct {
    Curve curve;      /* up to the arrowhead; empty if Graphviz found no way */
    Point tip, label; /* the label's centre */
} GraphvizEdge;

typedef struct {
    HelperOutcome outcome;
    Point *nodes; /* their centres */
    GraphvizEdge *edges;
} GraphvizLayout;

/* For DOT whose nodes and edges have the ids n0, n1, … and e0, e1, …. Every picture needs the
 * engine `dot`, so it fails without that. */
GraphvizLayout graphviz_layout(const Buffer *dot, const char *engine, size_t node_count,
                               size_t edge_count, double seconds);

/* Boxes of given sizes, to be put in ranks so that every link leads onwards and few links cross. */
typedef struct {
    uint32_t from, to;
    unsigned weight; /* the more, the straighter and shorter */
} BoxLink;

typedef struct {
    PointList sizes;
    VEC(BoxLink) links;
    uint32_t upper, lower; /* two boxes to have in this order, if the picture can be mirrored so */
    bool downward;         /* rather than to the right */
    double rank_gap;       /* at least 2 */
    double neighbour_gap;  /* within a rank; at least 2 */
} BoxGraph;

/* Several graphs in one diagram stand in their order from the top. Box n must be node n. */
void order_by_starts(BoxGraph *graph, const Diagram *diagram);
/* The centre of each box, or NULL if that takes too long. */
Point *place_boxes(const BoxGraph *graph);

#endif
