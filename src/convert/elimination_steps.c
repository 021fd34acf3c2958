/* Gates are a device of formula_graph.c, and are not drawn. An arc at a gate is shown at the state
 * outside, with the gate's operation in its label. */
#include "convert/elimination_steps.h"

#include "automaton/literal.h"
#include "syntax/printer.h"

static const char *vertex_name(const FormulaGraph *graph, VertexId id) {
    if (id == graph->start)
        return "start";
    if (id == graph->end)
        return "end";
    return state_text(graph->automaton, (State)id);
}

static VertexId shown_vertex(const FormulaGraph *graph, VertexId id) {
    const Vertex *vertex = &graph->vertices.at[id];
    return vertex_is_gate(vertex) ? vertex->outside : id;
}

/* NULL for an arc that neither reads nor does anything. */
static const char *arc_label(const FormulaGraph *graph, const FormulaArc *arc) {
    const Vertex *from = &graph->vertices.at[arc->from];
    const Vertex *to = &graph->vertices.at[arc->to];
    const bool beside_operation = vertex_is_gate(from) || vertex_is_gate(to);
    Names parts = {0};
    if (vertex_is_gate(from))
        PUSH(parts, op_symbol(graph->automaton->variables, from->op));
    if (arc->formula->kind == NODE_UNION && beside_operation)
        PUSH(parts, textf("(%s)", node_text(arc->formula)));
    else if (arc->formula->kind != NODE_EMPTY)
        PUSH(parts, node_text(arc->formula));
    if (vertex_is_gate(to))
        PUSH(parts, op_symbol(graph->automaton->variables, to->op));
    return parts.count == 0 ? NULL : text_join(parts.at, parts.count, " ");
}

/* Whether the arc now has a way through the eliminated vertex in it. */
static bool went_through(const FormulaGraph *graph, const FormulaArc *arc, VertexId eliminated) {
    return graph_arc(graph, arc->from, eliminated) != NULL &&
           graph_arc(graph, eliminated, arc->to) != NULL;
}

static void report(Observer *observer, const FormulaGraph *graph, const char *text,
                   VertexId eliminated) {
    Diagram *diagram = NEW(Diagram);
    Snapshot snapshot = {.text = text, .table = {.columns = 3}, .diagram = diagram};
    uint32_t *node_of = NEW_ARRAY(uint32_t, graph->end + 1);
    for (VertexId id = 0; id <= graph->end; id++) {
        node_of[id] = (uint32_t)diagram->nodes.count;
        if (!graph->vertices.at[id].eliminated)
            PUSH(diagram->nodes, {.label = vertex_name(graph, id),
                                  .start = id == graph->start,
                                  .final = id == graph->end});
    }
    TABLE_ADD(snapshot.table, "from", "to", "formula");
    EACH (arc, graph->arcs) {
        if (arc->formula == NULL)
            continue;
        const VertexId from = shown_vertex(graph, arc->from);
        const VertexId to = shown_vertex(graph, arc->to);
        DiagramEdge edge = {.from = node_of[from], .to = node_of[to]};
        edge.label = arc_label(graph, arc);
        if (edge.label == NULL) {
            edge.label = "ε";
            edge.stroke = STROKE_EPSILON;
        }
        if (went_through(graph, arc, eliminated))
            edge.emphasis = EMPHASIS_LIT;
        PUSH(diagram->edges, edge);
        TABLE_ADD(snapshot.table, vertex_name(graph, from), vertex_name(graph, to), edge.label);
    }
    observer_report(observer, snapshot);
}

void report_new_graph(Observer *observer, const FormulaGraph *graph) {
    if (observer_wants(observer))
        report(observer, graph,
               "remove ε, close variables in stack order, and add a new start and end", NO_VERTEX);
}

void report_eliminated(Observer *observer, const FormulaGraph *graph, State state) {
    if (observer_wants(observer))
        report(observer, graph,
               textf("eliminate %s: each way in, its loop any number of times, each way out",
                     state_text(graph->automaton, state)),
               (VertexId)state);
}

void report_closed_scopes(Observer *observer, const FormulaGraph *graph) {
    if (observer_wants(observer))
        report(observer, graph, "an open, a formula and a close make a capture", NO_VERTEX);
}
