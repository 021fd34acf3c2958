/* The part of a large diagram that is worth drawing. */
#include "picture/diagram.h"

#include "picture/backbone.h"

enum { NEAR_NODES = 40, NEAR_EDGES = 110 };

/* The lit nodes, or else the start. */
static Ids centre_of(const Diagram *diagram) {
    Ids centre = {0};
    for (uint32_t i = 0; i < diagram->nodes.count && centre.count < NEAR_NODES; i++)
        if (diagram->nodes.at[i].emphasis == EMPHASIS_LIT)
            PUSH(centre, i);
    for (uint32_t i = 0; i < diagram->nodes.count && centre.count == 0; i++)
        if (diagram->nodes.at[i].start)
            PUSH(centre, i);
    if (centre.count == 0)
        PUSH(centre, 0);
    return centre;
}

/* Extends `near` breadth first. Returns each node's place in it, or NO_ID. */
static const uint32_t *grow(const Diagram *diagram, Ids *near) {
    const Ids *leaving = edges_leaving(diagram);
    uint32_t *places = NEW_ARRAY(uint32_t, diagram->nodes.count);
    for (size_t i = 0; i < diagram->nodes.count; i++)
        places[i] = NO_ID;
    for (uint32_t i = 0; i < near->count; i++)
        places[near->at[i]] = i;
    for (size_t i = 0; i < near->count; i++)
        EACH (edge, leaving[near->at[i]]) {
            const uint32_t target = diagram->edges.at[*edge].to;
            if (places[target] == NO_ID && near->count < NEAR_NODES) {
                places[target] = (uint32_t)near->count;
                PUSH(*near, target);
            }
        }
    return places;
}

static void add_ellipsis(Diagram *part, uint32_t from) {
    const uint32_t ellipsis = (uint32_t)part->nodes.count;
    PUSH(part->nodes, {.label = "…", .shape = SHAPE_TEXT, .emphasis = EMPHASIS_FAINT});
    PUSH(part->edges, {.from = from, .to = ellipsis, .label = "", .emphasis = EMPHASIS_FAINT});
}

const Diagram *diagram_neighbourhood(const Diagram *diagram, size_t most_nodes, size_t most_edges) {
    if (diagram->nodes.count <= most_nodes && diagram->edges.count <= most_edges)
        return diagram;
    Ids near = centre_of(diagram);
    const bool round_lit = diagram->nodes.at[near.at[0]].emphasis == EMPHASIS_LIT;
    const uint32_t *places = grow(diagram, &near);
    Diagram *part = NEW(Diagram);
    EACH (node, near)
        PUSH(part->nodes, diagram->nodes.at[*node]);
    bool *goes_on = NEW_ARRAY(bool, near.count);
    for (size_t i = 0; i < diagram->edges.count; i++) {
        DiagramEdge edge = diagram->edges.at[i];
        edge.from = places[edge.from];
        edge.to = places[edge.to];
        if (edge.from == NO_ID)
            continue;
        if (edge.to == NO_ID || part->edges.count >= NEAR_EDGES) {
            goes_on[edge.from] = true;
            continue;
        }
        if (edge.implied)
            part->legend = diagram->legend;
        PUSH(part->edges, edge);
    }
    for (uint32_t i = 0; i < near.count; i++)
        if (goes_on[i])
            add_ellipsis(part, i);
    part->caption = textf("%zu of %zu states, round %s; … marks transitions left out", near.count,
                          diagram->nodes.count, round_lit ? "the active ones" : "the start");
    if (diagram->caption != NULL)
        part->caption = textf("%s; %s", part->caption, diagram->caption);
    return part;
}
