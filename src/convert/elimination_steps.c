/* The source of a step is the graph before it, and its result the graph after it. Gates are a
 * device of formula_graph.c, and are not drawn: an arc at a gate is shown at the state outside,
 * with the gate's operation in its label. */
#include "convert/elimination_steps.h"

#include "automaton/literal.h"
#include "syntax/printer.h"
#include "syntax/textbook.h"

EliminationLog elimination_log(Observer *observer, const FormulaGraph *graph) {
    EliminationLog log = {.observer = observer, .graph = graph};
    if (observer == NULL)
        return log;
    Interner taken = taken_names(graph->automaton);
    log.start_name = unique_name(&taken, "start");
    log.end_name = unique_name(&taken, "end");
    log.scene = observer_new_scene(observer);
    return log;
}

/* ---- Arcs as text ---- */

static VertexId shown_vertex(const FormulaGraph *graph, VertexId id) {
    const Vertex *vertex = &graph->vertices.at[id];
    return vertex_is_gate(vertex) ? vertex->outside : id;
}

static const char *vertex_name(const EliminationLog *log, VertexId id) {
    id = shown_vertex(log->graph, id);
    if (id == log->graph->start)
        return log->start_name;
    if (id == log->graph->end)
        return log->end_name;
    return state_caption(log->graph->automaton, (State)id);
}

static const char *formula_text(const Node *formula) {
    return formula->kind == NODE_EMPTY ? "ε" : node_text(formula);
}

/* Fit to stand in a concatenation. */
static const char *factor_text(const Node *formula) {
    return formula->kind == NODE_UNION ? textf("(%s)", node_text(formula)) : formula_text(formula);
}

static bool is_epsilon(const FormulaGraph *graph, const FormulaArc *arc) {
    return arc->formula->kind == NODE_EMPTY && !vertex_is_gate(&graph->vertices.at[arc->from]) &&
           !vertex_is_gate(&graph->vertices.at[arc->to]);
}

/* The formula between the operations of its gates. */
static const char *arc_text(const FormulaGraph *graph, const FormulaArc *arc, bool as_factor) {
    const Vertex *from = &graph->vertices.at[arc->from];
    const Vertex *to = &graph->vertices.at[arc->to];
    if (!vertex_is_gate(from) && !vertex_is_gate(to))
        return as_factor ? factor_text(arc->formula) : formula_text(arc->formula);
    Names parts = {0};
    if (vertex_is_gate(from))
        PUSH(parts, op_symbol(graph->automaton->variables, from->op));
    if (arc->formula->kind != NODE_EMPTY)
        PUSH(parts, factor_text(arc->formula));
    if (vertex_is_gate(to))
        PUSH(parts, op_symbol(graph->automaton->variables, to->op));
    return text_join(parts.at, parts.count, " ");
}

/* ---- Pictures and tables ---- */

/* Says whether a step is about an arc. */
typedef bool ArcTest(const FormulaGraph *graph, const FormulaArc *arc, VertexId subject);

static bool is_at_new_end(const FormulaGraph *graph, const FormulaArc *arc, VertexId subject) {
    (void)subject;
    return arc->from == graph->start || arc->to == graph->end;
}

static bool has_capture(const FormulaGraph *graph, const FormulaArc *arc, VertexId subject) {
    (void)graph;
    (void)subject;
    return arc->formula->has_variables;
}

static bool touches(const FormulaGraph *graph, const FormulaArc *arc, VertexId subject) {
    (void)graph;
    return arc->from == subject || arc->to == subject;
}

static bool went_through(const FormulaGraph *graph, const FormulaArc *arc, VertexId subject) {
    return graph_arc(graph, arc->from, subject) != NULL &&
           graph_arc(graph, subject, arc->to) != NULL;
}

/* The graph as it stands, in which the subject and the arcs that pass the test are fresh. Two arcs
 * that are shown between the same states, which only gates allow, stay two edges. */
static Figure figure_of(const EliminationLog *log, const char *title, ArcTest *test,
                        VertexId subject) {
    const FormulaGraph *graph = log->graph;
    Diagram *diagram = NEW(Diagram);
    Figure figure = {.title = title, .scene = log->scene, .diagram = diagram};
    uint32_t *node_of = NEW_ARRAY(uint32_t, graph->end + 1);
    for (VertexId id = 0; id <= graph->end; id++) {
        if (graph->vertices.at[id].eliminated)
            continue;
        node_of[id] = (uint32_t)diagram->nodes.count;
        PUSH(diagram->nodes, {.label = vertex_name(log, id),
                              .start = id == graph->start,
                              .final = id == graph->end});
        if (id == subject)
            PUSH(figure.fresh.states, node_of[id]);
    }
    EACH (arc, graph->arcs) {
        if (arc->formula == NULL)
            continue;
        if (test(graph, arc, subject))
            PUSH(figure.fresh.edges, (uint32_t)diagram->edges.count);
        PUSH(diagram->edges, {.from = node_of[shown_vertex(graph, arc->from)],
                              .to = node_of[shown_vertex(graph, arc->to)],
                              .label = arc_text(graph, arc, false),
                              .stroke = is_epsilon(graph, arc) ? STROKE_EPSILON : STROKE_LETTER});
    }
    return figure;
}

/* Adds a row for each edge of the result, and reports the step. */
static void report_with_table(const EliminationLog *log, Snapshot snapshot) {
    const Diagram *diagram = snapshot.result.diagram;
    snapshot.table.columns = 3;
    TABLE_ADD(snapshot.table, "from", "to", "formula");
    EACH (edge, diagram->edges)
        TABLE_ADD(snapshot.table, diagram->nodes.at[edge->from].label,
                  diagram->nodes.at[edge->to].label, edge->label);
    snapshot.fresh_rows = snapshot.result.fresh.edges;
    observer_report(log->observer, snapshot);
}

/* ---- The steps ---- */

void report_new_graph(const EliminationLog *log) {
    if (!observer_wants(log->observer))
        return;
    report_with_table(
        log, (Snapshot){.text = textf("add the states %s and %s, with ε to the old start and from "
                                      "each final state",
                                      log->start_name, log->end_name),
                        .source = {.title = "automaton", .automaton = log->graph->automaton},
                        .result = figure_of(log, "after", is_at_new_end, NO_VERTEX)});
}

void report_closed_scopes(const EliminationLog *log) {
    if (observer_wants(log->observer))
        report_with_table(log,
                          (Snapshot){.text = "an open, a formula and a close make a capture",
                                     .result = figure_of(log, "after", has_capture, NO_VERTEX)});
}

/* The working for one pair of arcs, before it is simplified: `p → r: old | in (loop)* out`. */
static const char *bypass_text(const EliminationLog *log, const FormulaArc *in,
                               const FormulaArc *loop, const FormulaArc *out) {
    const FormulaGraph *graph = log->graph;
    const FormulaArc *direct = graph_arc(graph, in->from, out->to);
    Buffer text = {0};
    putf(&text, "%s → %s: ", vertex_name(log, in->from), vertex_name(log, out->to));
    if (direct != NULL)
        putf(&text, "%s | ", arc_text(graph, direct, false));
    put(&text, arc_text(graph, in, true));
    if (loop != NULL)
        putf(&text, " (%s)*", formula_text(loop->formula));
    putf(&text, " %s", arc_text(graph, out, true));
    return buffer_text(&text);
}

static Names bypass_texts(const EliminationLog *log, VertexId middle) {
    const FormulaGraph *graph = log->graph;
    const Vertex *vertex = &graph->vertices.at[middle];
    const FormulaArc *loop = graph_arc(graph, middle, middle);
    Names texts = {0};
    EACH (in_id, vertex->in)
        EACH (out_id, vertex->out) {
            const FormulaArc *in = &graph->arcs.at[*in_id];
            const FormulaArc *out = &graph->arcs.at[*out_id];
            if (in->formula != NULL && out->formula != NULL && in != loop && out != loop)
                PUSH(texts, bypass_text(log, in, loop, out));
        }
    return texts;
}

void report_before_eliminating(EliminationLog *log, State state) {
    log->describing = observer_wants(log->observer);
    if (log->describing)
        log->half = (Snapshot){.details = bypass_texts(log, (VertexId)state),
                               .source = figure_of(log, "before", touches, (VertexId)state)};
}

void report_eliminated(const EliminationLog *log, State state) {
    if (!log->describing)
        return;
    Snapshot snapshot = log->half;
    snapshot.text = textf("eliminate %s: %s", vertex_name(log, (VertexId)state),
                          snapshot.details.count == 0
                              ? "no way leads through it, so nothing takes its place"
                              : "each way in, its loop any number of times, each way out");
    snapshot.result = figure_of(log, "after", went_through, (VertexId)state);
    report_with_table(log, snapshot);
}

void report_last_arc(const EliminationLog *log, const Node *formula) {
    if (log->observer == NULL)
        return;
    Diagram *diagram = NEW(Diagram);
    PUSH(diagram->nodes, {.label = log->start_name, .start = true});
    PUSH(diagram->nodes, {.label = log->end_name, .final = true});
    PUSH(diagram->edges, {.from = 0, .to = 1, .label = formula_text(formula)});
    Names details = {0};
    const char *in_a_book = textbook_text(formula);
    if (in_a_book != NULL)
        PUSH(details, textf("in textbook notation, %s", in_a_book));
    observer_conclude(
        log->observer,
        (Snapshot){.text = textf("done: %s", node_text(formula)),
                   .details = details,
                   .source = {.title = "automaton", .automaton = log->graph->automaton},
                   .result = {.title = "formula", .scene = log->scene, .diagram = diagram}});
}
