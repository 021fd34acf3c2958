/* What each arrow of a diagram is to its layout. */
#ifndef SPANLAB_PICTURE_BACKBONE_H
#define SPANLAB_PICTURE_BACKBONE_H

#include "base/view.h"

typedef enum {
    ROLE_SPINE,  /* on the longest path from the start, which is drawn straight */
    ROLE_BRANCH, /* the only path between its ends */
    ROLE_SKIP,   /* leads onwards, beside another path */
    ROLE_BACK,   /* closes a cycle */
    ROLE_LOOP,
    ROLE_STUB, /* the legend implies it */
} EdgeRole;

/* The spine and the branches are the backbone: they have no cycle, and they place the states. */
static inline bool is_backbone(EdgeRole role) {
    return role == ROLE_SPINE || role == ROLE_BRANCH;
}

/* One for each edge. With `shortest`, the backbone is a tree of shortest paths, which keeps a dense
 * automaton compact. */
const EdgeRole *edge_roles(const Diagram *diagram, bool shortest);

/* How many edges of the backbone leave and enter a node. */
typedef struct {
    uint32_t out, in;
} Junctions;

/* One for each node. */
const Junctions *backbone_junctions(const Diagram *diagram, const EdgeRole *roles);
/* How much it matters that an edge of the backbone is straight and short, as a weight for Graphviz.
 */
unsigned backbone_weight(const DiagramEdge *edge, EdgeRole role, const Junctions *junctions);

/* For each node, the edges that leave it and are drawn as arrows. */
const Ids *edges_leaving(const Diagram *diagram);

#endif
