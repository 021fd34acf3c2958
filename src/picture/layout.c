/* A picture is laid out in the first of these ways that suits it.
 *
 * 1. As on a blackboard. Graphviz's `dot` places the states by the backbone alone (backbone.c), and
 *    the other arrows are added as arcs (arcs.c). This suits what formulas give: a path with
 *    branches and a few ways back.
 * 2. By `dot` alone, if the arcs found no clear way.
 * 3. By Graphviz's `sfdp`, which pushes states apart as springs would, if there are too many arrows
 *    for `dot`. That engine is in a plugin that may be missing; then the first way must do.
 *
 * The result is one row, which wrap.c cuts into several. */
#include "picture/layout.h"

#include "picture/arcs.h"
#include "picture/dot.h"
#include "picture/helper.h"
#include "picture/wrap.h"

static double label_width(const DiagramEdge *edge, const Theme *theme) {
    return measure_text(shown_edge_label(edge), theme->label);
}

/* A backbone edge is long enough for its own label, for that of an arrow between the same states,
 * and for the labels of their loops not to meet. */
static double edge_length(const Diagram *diagram, const Layout *layout, const Ids *leaving,
                          const DiagramEdge *edge) {
    const Theme *theme = &layout->theme;
    /* A label is above the line, where the outlines curve away, so it needs little margin. */
    double length = label_width(edge, theme) + theme->label_margin;
    double loops = 0;
    const uint32_t ends[] = {edge->from, edge->to};
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        EACH (index, leaving[ends[i]]) {
            const DiagramEdge *other = &diagram->edges.at[*index];
            const double overhang = label_width(other, theme) - layout->nodes[ends[i]].width;
            if (other->to == other->from)
                loops += MAX(overhang, 0) / 2 + theme->padding;
            else if (other->to == edge->from)
                length = MAX(length, overhang);
        }
    return MAX(MAX(length, loops), theme->shortest_edge);
}

/* A box for each state, and one for each label of the backbone, which keeps two states apart. */
static BoxGraph backbone_boxes(const Diagram *diagram, const Layout *layout, const EdgeRole *roles,
                               double roominess) {
    const Theme *theme = &layout->theme;
    const double rank_gap = 1;
    BoxGraph graph = {.rank_gap = rank_gap,
                      .neighbour_gap = (theme->clearance + theme->padding) * roominess};
    for (size_t i = 0; i < diagram->nodes.count; i++)
        PUSH(graph.sizes, {layout->nodes[i].width, layout->nodes[i].height});
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const DiagramEdge *edge = &diagram->edges.at[i];
        if (!is_backbone(roles[i]) && roles[i] != ROLE_STUB) { /* room for the loop or the arc */
            const double room = (2 * theme->radius + theme->label.size) * roominess;
            graph.sizes.at[edge->from].y = layout->nodes[edge->from].height + room;
        }
    }
    const Ids *leaving = edges_leaving(diagram);
    const Junctions *junctions = backbone_junctions(diagram, roles);
    for (size_t i = 0; i < diagram->edges.count; i++) {
        if (!is_backbone(roles[i]))
            continue;
        const DiagramEdge *edge = &diagram->edges.at[i];
        const double slack = (roominess - 1) * theme->radius;
        const double length = edge_length(diagram, layout, leaving, edge) + slack;
        const uint32_t label = (uint32_t)graph.sizes.count;
        const unsigned weight = backbone_weight(edge, roles[i], junctions);
        PUSH(graph.sizes, {length - 2 * rank_gap, theme->label.size});
        PUSH(graph.links, {edge->from, label, weight});
        PUSH(graph.links, {label, edge->to, weight});
    }
    order_by_starts(&graph, diagram);
    return graph;
}

/* With places for the states only; NULL if Graphviz took too long. */
static Layout *placed_by_backbone(const Diagram *diagram, const Theme *theme, const EdgeRole *roles,
                                  double roominess) {
    Layout *layout = layout_new(diagram, theme);
    const BoxGraph graph = backbone_boxes(diagram, layout, roles, roominess);
    const Point *centres = place_boxes(&graph);
    if (centres == NULL)
        return NULL;
    for (size_t i = 0; i < diagram->nodes.count; i++)
        layout->nodes[i].centre = centres[i];
    return layout;
}

/* Where Graphviz finds no room for a curve, it gives up on it, or ends it anywhere. */
static bool joins_its_states(const GraphvizEdge *found, const Layout *layout,
                             const DiagramEdge *edge) {
    const double slack = 0.4 * layout->theme.radius;
    return found->curve.count > 1 &&
           fabs(node_distance(&layout->nodes[edge->from], found->curve.at[0])) < slack &&
           fabs(node_distance(&layout->nodes[edge->to], found->tip)) < slack;
}

/* Graphviz ends a curve only near the outline, and a cut between rows could slip through the gap.
 */
static Point on_outline(const PlacedNode *node, Point near) {
    return node_border(node, direction_between(node->centre, near));
}

/* `layout` is NULL unless the outcome is HELPER_DONE. */
static HelperOutcome layout_by_graphviz(const Diagram *diagram, const Theme *theme, bool by_force,
                                        Layout **layout) {
    enum { SECONDS_FOR_DOT = 4, SECONDS_FOR_SFDP = 20 };
    Layout *made = layout_new(diagram, theme);
    const Buffer dot = dot_for_layout(diagram, made, by_force);
    const GraphvizLayout found =
        graphviz_layout(&dot, by_force ? "sfdp" : "dot", diagram->nodes.count, diagram->edges.count,
                        by_force ? SECONDS_FOR_SFDP : SECONDS_FOR_DOT);
    *layout = NULL;
    if (found.outcome != HELPER_DONE)
        return found.outcome;
    for (size_t i = 0; i < diagram->nodes.count; i++)
        made->nodes[i].centre = found.nodes[i];
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const GraphvizEdge *edge = &found.edges[i];
        const Point anchor = {edge->label.x, edge->label.y + 0.25 * theme->label.size};
        const DiagramEdge *ends = &diagram->edges.at[i];
        if (!joins_its_states(edge, made, ends))
            continue;
        made->edges[i] =
            (PlacedEdge){edge->curve, on_outline(&made->nodes[ends->to], edge->tip), anchor};
        made->edges[i].curve.at[0] = on_outline(&made->nodes[ends->from], edge->curve.at[0]);
    }
    draw_arcs(diagram, edge_roles(diagram, false), made); /* the stubs, and any that failed */
    *layout = made;
    return HELPER_DONE;
}

static size_t count_arcs(const Diagram *diagram, const EdgeRole *roles) {
    size_t arcs = 0;
    for (size_t i = 0; i < diagram->edges.count; i++)
        if (roles[i] == ROLE_SKIP || roles[i] == ROLE_BACK)
            arcs++;
    return arcs;
}

/* NULL unless one comes out clean. Of those, it is the first with the fewest crossings. */
static Layout *blackboard_layout(const Diagram *diagram, const Theme *theme) {
    enum { MOST_ARCS_IN_A_SMALL_ONE = 24, FEW_NODES = 7 };
    static const struct {
        bool shortest;
        double roominess;
    } ways[] = {{false, 1}, {false, 1.9}, {true, 2.4}, {false, 3.2}};
    Layout *best = NULL;
    size_t least_crossings = SIZE_MAX;
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        const EdgeRole *roles = edge_roles(diagram, ways[i].shortest);
        const size_t arcs = count_arcs(diagram, roles);
        if (arcs > MOST_ARCS_IN_A_SMALL_ONE && 4 * arcs > 3 * diagram->nodes.count)
            break;
        /* A few states with many arcs need room, and can have it. */
        const bool small_and_dense =
            diagram->nodes.count <= FEW_NODES && 2 * arcs >= diagram->nodes.count;
        const double roominess = ways[i].roominess + (small_and_dense ? 1 : 0);
        Layout *layout = placed_by_backbone(diagram, theme, roles, roominess);
        if (layout == NULL)
            break;
        const size_t most_crossings =
            MIN(1 + MIN(arcs, MOST_ARCS_IN_A_SMALL_ONE) / 3 + diagram->nodes.count / 16,
                least_crossings - 1);
        const Blemishes blemishes = draw_clean_arcs(diagram, roles, layout, most_crossings);
        if (blemishes.collisions > 0 || blemishes.crossings > most_crossings)
            continue;
        best = layout;
        least_crossings = blemishes.crossings;
        if (least_crossings <= diagram->nodes.count / 8)
            break;
    }
    return best;
}

/* `dot` takes seconds beyond these sizes. */
static bool suits_dot(const Diagram *diagram) {
    enum { DENSE_EDGES = 150, SPARSE_EDGES = 450 };
    size_t edges = 0;
    for (size_t i = 0; i < diagram->edges.count; i++)
        if (!diagram->edges.at[i].implied)
            edges++;
    const bool sparse = 2 * edges <= 3 * diagram->nodes.count;
    return edges <= (sparse ? SPARSE_EDGES : DENSE_EDGES);
}

/* A tree of shortest paths has few ranks and many states in each, so its ranks are moved apart
 * until the picture is square. NULL if Graphviz took too long. */
static Layout *layout_as_tree(const Diagram *diagram, const Theme *theme) {
    const EdgeRole *roles = edge_roles(diagram, true);
    Layout *layout = placed_by_backbone(diagram, theme, roles, 1);
    if (layout == NULL)
        return NULL;
    Box spread = NO_BOX;
    for (size_t i = 0; i < diagram->nodes.count; i++)
        spread = box_union(spread, node_box(&layout->nodes[i]));
    for (size_t i = 0; i < diagram->nodes.count; i++)
        layout->nodes[i].centre.x *= MAX(box_height(spread) / box_width(spread), 1);
    draw_arcs(diagram, roles, layout);
    return layout;
}

static Layout *crowded_layout(const Diagram *diagram, const Theme *theme) {
    Layout *layout;
    if (layout_by_graphviz(diagram, theme, true, &layout) == HELPER_LACKS_ENGINE) {
        task_note(
            "a picture this dense is clearer with Graphviz's engine `sfdp`, which is missing: "
            "install its plugin neato_layout (Debian: libgvplugin-neato-layout8)");
        layout = layout_as_tree(diagram, theme);
    }
    if (layout == NULL)
        fail("Graphviz found no layout in time\n`show` gives the table");
    return layout;
}

Layouts layouts_of(const Diagram *diagram, const Theme *theme) {
    INVARIANT(!diagram->grid && diagram->nodes.count > 0);
    Layout *row = blackboard_layout(diagram, theme);
    if (row == NULL && suits_dot(diagram))
        layout_by_graphviz(diagram, theme, false, &row);
    Layouts layouts = {0};
    if (row != NULL) {
        layouts = wrappings_of(diagram, row);
    } else {
        PUSH(layouts, crowded_layout(diagram, theme));
    }
    EACH (layout, layouts)
        layout_finish(diagram, *layout);
    return layouts;
}

double layout_scale(const Layout *layout, double width, double height) {
    return MIN(width / box_width(layout->bounds), height / box_height(layout->bounds));
}

Layout *best_layout(const Layouts *layouts, double width, double height, double enough) {
    const double loss_for_tangle = 0.97;
    Layout *best = NULL;
    double best_merit = -1;
    for (size_t i = 0; i < layouts->count; i++) {
        Layout *layout = layouts->at[i];
        const double scale = MIN(layout_scale(layout, width, height), enough);
        const double merit = scale * pow(loss_for_tangle, layout->tangle);
        if (merit > best_merit) {
            best = layout;
            best_merit = merit;
        }
    }
    INVARIANT(best != NULL);
    return best;
}

const Layout *layout_diagram(const Diagram *diagram) {
    const Layouts layouts = layouts_of(diagram, &house_theme);
    return best_layout(&layouts, SCREEN_WIDTH, SCREEN_HEIGHT, 1);
}
