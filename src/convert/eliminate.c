/* Edges carry formulas. States go scope by scope, innermost first, where a scope is the set of
 * states with one stack. An edge that opens a scope starts at a gate, a stand-in for its source;
 * one that closes it ends at a gate for its target. When the scope is empty, each edge from gate
 * to gate, r, becomes x{r} between the real states outside. */
#include "convert/eliminate.h"

#include "automaton/literal.h"
#include "automaton/quotient.h"
#include "automaton/subsets.h"
#include "convert/nest.h"
#include "convert/relax.h"
#include "convert/simplify.h"
#include "syntax/printer.h"
#include "text/spelling.h"

typedef struct {
    uint32_t from, to;
    const Node *formula; /* NULL once it is gone */
} Arc;

typedef struct {
    Ids in, out;     /* arcs */
    uint32_t depth;  /* of its stack */
    uint32_t behind; /* for a gate: the state outside; otherwise NO_ID */
    Op op;           /* for a gate */
    bool gone;
} Vertex;

typedef struct {
    const Automaton *automaton;
    VEC(Vertex) vertices; /* the states, a new start, a new end, then gates */
    VEC(Arc) arcs;
    Interner arc_ids, gates;
    Observer *observer;
} Graph;

static void add_arc(Graph *graph, uint32_t from, uint32_t to, const Node *formula) {
    const uint32_t ends[] = {from, to};
    const uint32_t id = intern(&graph->arc_ids, ends, sizeof ends);
    if (id < graph->arcs.count) {
        graph->arcs.at[id].formula = simple_union(graph->arcs.at[id].formula, formula);
        return;
    }
    PUSH(graph->arcs, {from, to, formula});
    PUSH(graph->vertices.at[from].out, id);
    PUSH(graph->vertices.at[to].in, id);
}

static uint32_t gate(Graph *graph, State behind, Op op) {
    const uint32_t key[] = {behind, op};
    const uint32_t id = graph->automaton->state_count + 2 + intern(&graph->gates, key, sizeof key);
    if (id == graph->vertices.count)
        PUSH(graph->vertices,
             {.depth = graph->vertices.at[behind].depth + 1, .behind = behind, .op = op});
    return id;
}

static const Node *atom_of(const Label *label) {
    if (label->kind == LABEL_LETTERS)
        return node_letters(label->letters, NOWHERE);
    return node_new((Node){.kind = NODE_ASSERT, .assertion = label->assertion});
}

/* Returns the greatest depth. */
static uint32_t fill(Graph *graph) {
    const Automaton *automaton = graph->automaton;
    const uint32_t count = automaton->state_count;
    for (uint32_t i = 0; i < count + 2; i++)
        PUSH(graph->vertices, {.behind = NO_ID});
    add_arc(graph, count, automaton->start, node_empty(NOWHERE));
    uint32_t deepest = 0;
    const Ids order = postorder(automaton);
    for (size_t i = order.count; i-- > 0;) {
        const uint32_t depth = graph->vertices.at[order.at[i]].depth;
        deepest = MAX(deepest, depth);
        if (automaton->final[order.at[i]])
            add_arc(graph, order.at[i], count + 1, node_empty(NOWHERE));
        EACH_EDGE (edge, automaton, order.at[i]) {
            const Op op = edge->label.kind == LABEL_OP ? edge->label.op : NO_OP;
            graph->vertices.at[edge->to].depth = op == NO_OP     ? depth
                                                 : op_closes(op) ? depth - 1
                                                                 : depth + 1;
            if (op == NO_OP)
                add_arc(graph, edge->from, edge->to, atom_of(&edge->label));
            else if (op_closes(op))
                add_arc(graph, edge->from, gate(graph, edge->to, op), node_empty(NOWHERE));
            else
                add_arc(graph, gate(graph, edge->from, op), edge->to, node_empty(NOWHERE));
        }
    }
    return deepest;
}

static const char *vertex_name(const Graph *graph, uint32_t id) {
    const uint32_t count = graph->automaton->state_count;
    return id < count ? state_text(graph->automaton, (State)id) : id == count ? "start" : "end";
}

/* Arcs at gates are shown with their operation, at the state behind. */
static DiagramEdge shown_arc(const Graph *graph, const Arc *arc) {
    const Vertex *from = &graph->vertices.at[arc->from];
    const Vertex *to = &graph->vertices.at[arc->to];
    Names parts = {0};
    if (from->behind != NO_ID)
        PUSH(parts, op_symbol(graph->automaton->variables, from->op));
    if (arc->formula->kind != NODE_EMPTY)
        PUSH(parts,
             textf(arc->formula->kind == NODE_UNION && (from->behind & to->behind) != NO_ID ? "(%s)"
                                                                                            : "%s",
                   node_text(arc->formula)));
    if (to->behind != NO_ID)
        PUSH(parts, op_symbol(graph->automaton->variables, to->op));
    return (DiagramEdge){.from = from->behind == NO_ID ? arc->from : from->behind,
                         .to = to->behind == NO_ID ? arc->to : to->behind,
                         .label = parts.count == 0 ? "ε" : text_join(parts.at, parts.count, " "),
                         .stroke = parts.count == 0 ? STROKE_EPSILON : STROKE_LETTER};
}

static void report(const Graph *graph, const char *text, uint32_t removed) {
    const uint32_t count = graph->automaton->state_count;
    Diagram *diagram = NEW(Diagram);
    Snapshot snapshot = {.text = text, .table = {.columns = 3}, .diagram = diagram};
    uint32_t *place = NEW_ARRAY(uint32_t, count + 2);
    for (uint32_t id = 0; id < count + 2; id++) {
        place[id] = (uint32_t)diagram->nodes.count;
        if (!graph->vertices.at[id].gone)
            PUSH(diagram->nodes,
                 {.label = vertex_name(graph, id), .start = id == count, .final = id == count + 1});
    }
    TABLE_ADD(snapshot.table, "from", "to", "formula");
    for (size_t i = 0; i < graph->arcs.count; i++) {
        const Arc *arc = &graph->arcs.at[i];
        if (arc->formula == NULL)
            continue;
        DiagramEdge edge = shown_arc(graph, arc);
        const uint32_t ends[2][2] = {{arc->from, removed}, {removed, arc->to}};
        if (interner_find(&graph->arc_ids, ends[0], sizeof ends[0]) != NO_ID &&
            interner_find(&graph->arc_ids, ends[1], sizeof ends[1]) != NO_ID)
            edge.emphasis = EMPHASIS_LIT;
        TABLE_ADD(snapshot.table, vertex_name(graph, edge.from), vertex_name(graph, edge.to),
                  edge.label);
        edge.from = place[edge.from];
        edge.to = place[edge.to];
        PUSH(diagram->edges, edge);
    }
    observer_report(graph->observer, snapshot);
}

static void drop_gone(const Graph *graph, Ids *arcs) {
    size_t kept = 0;
    for (size_t i = 0; i < arcs->count; i++)
        if (graph->arcs.at[arcs->at[i]].formula != NULL)
            arcs->at[kept++] = arcs->at[i];
    arcs->count = kept;
}

/* How much the formulas grow if the state goes now, and then how large they are. */
static double elimination_cost(Graph *graph, uint32_t id) {
    Vertex *vertex = &graph->vertices.at[id];
    Ids *lists[] = {&vertex->in, &vertex->out};
    double arcs[2] = {0};
    double size[2] = {0};
    double loop = 0;
    for (size_t side = 0; side < 2; side++) {
        drop_gone(graph, lists[side]);
        for (size_t i = 0; i < lists[side]->count; i++) {
            const Arc *arc = &graph->arcs.at[lists[side]->at[i]];
            loop = arc->from == arc->to ? arc->formula->size : loop;
            arcs[side] += arc->from != arc->to;
            size[side] += arc->from != arc->to ? arc->formula->size : 0;
        }
    }
    return size[0] * (arcs[1] - 1) + size[1] * (arcs[0] - 1) + loop * (arcs[0] * arcs[1] - 1) +
           (size[0] + size[1]) * 1e-7;
}

static void eliminate(Graph *graph, uint32_t id) {
    const Vertex vertex = graph->vertices.at[id];
    const Node *loop = node_empty(NOWHERE);
    for (size_t i = 0; i < vertex.out.count; i++)
        if (graph->arcs.at[vertex.out.at[i]].to == id)
            loop = simple_repeat(graph->arcs.at[vertex.out.at[i]].formula, 0, UNBOUNDED);
    for (size_t i = 0; i < vertex.in.count; i++) {
        const Arc in = graph->arcs.at[vertex.in.at[i]];
        for (size_t k = 0; k < vertex.out.count && in.from != id; k++) {
            const Arc out = graph->arcs.at[vertex.out.at[k]];
            if (out.to != id)
                add_arc(graph, in.from, out.to,
                        simple_concat(simple_concat(in.formula, loop), out.formula));
        }
        graph->arcs.at[vertex.in.at[i]].formula = NULL;
    }
    for (size_t i = 0; i < vertex.out.count; i++)
        graph->arcs.at[vertex.out.at[i]].formula = NULL;
    graph->vertices.at[id].gone = true;
    if (observer_wants(graph->observer))
        report(graph,
               textf("eliminate %s: each way in, its loop any number of times, each way out",
                     vertex_name(graph, id)),
               id);
}

/* The cheapest goes first. Among many, a window of them is looked at, which keeps this linear. */
static void eliminate_depth(Graph *graph, uint32_t depth) {
    enum { WINDOW = 256 };
    Ids left = {0};
    for (uint32_t id = 0; id < graph->automaton->state_count; id++)
        if (graph->vertices.at[id].depth == depth)
            PUSH(left, id);
    for (size_t offset = 0; left.count > 0;
         offset = left.count > WINDOW ? offset + WINDOW + 1 : 0) {
        size_t best = offset % left.count;
        double least = elimination_cost(graph, left.at[best]);
        for (size_t i = 1; i < MIN(left.count, WINDOW); i++) {
            const size_t place = (offset + i) % left.count;
            const double cost = elimination_cost(graph, left.at[place]);
            best = cost < least ? place : best;
            least = MIN(cost, least);
        }
        eliminate(graph, left.at[best]);
        left.at[best] = LAST(left);
        left.count--;
    }
}

static void close_scopes(Graph *graph, uint32_t depth) {
    for (size_t id = graph->automaton->state_count + 2; id < graph->vertices.count; id++) {
        const Vertex entry = graph->vertices.at[id];
        for (size_t i = 0; entry.depth == depth && i < entry.out.count; i++) {
            const Arc arc = graph->arcs.at[entry.out.at[i]];
            if (arc.formula == NULL)
                continue;
            graph->arcs.at[entry.out.at[i]].formula = NULL;
            const char *name = variable_name(graph->automaton->variables, op_var(entry.op));
            add_arc(graph, entry.behind, graph->vertices.at[arc.to].behind,
                    simple_capture(name, arc.formula));
        }
    }
    if (observer_wants(graph->observer))
        report(graph, "an open, a formula and a close make a capture", NO_ID);
}

static const Node *eliminate_all(const Automaton *nested, Observer *observer) {
    Graph graph = {.automaton = nested, .observer = observer};
    const uint32_t deepest = fill(&graph);
    if (observer_wants(observer))
        report(&graph, "remove ε, close variables in stack order, and add a new start and end",
               NO_ID);
    for (uint32_t depth = deepest; depth > 0; depth--) {
        eliminate_depth(&graph, depth);
        close_scopes(&graph, depth);
    }
    eliminate_depth(&graph, 0);
    const uint32_t ends[] = {nested->state_count, nested->state_count + 1};
    const uint32_t id = interner_find(&graph.arc_ids, ends, sizeof ends);
    return id == NO_ID ? node_nothing() : simplified(graph.arcs.at[id].formula);
}

/* The minimal deterministic automaton, unless the subset construction makes it much larger. */
static const Automaton *deterministic_rival(const Automaton *nested) {
    Subsets *subsets = subsets_new(nested);
    subsets_start(subsets, nested->start);
    for (uint32_t id = 1; id < interner_count(&subsets->members); id++) {
        if (id > 2 * nested->state_count + 8)
            return NULL;
        subsets_moves(subsets, (Subset)id);
    }
    return quotient(determinise(nested, false, NULL), NULL, NULL);
}

typedef struct {
    const Automaton *automaton;
    const Node *formula;
} Attempt;

static void eliminate_quietly(void *context) {
    Attempt *trial = context;
    trial->formula = eliminate_all(trial->automaton, NULL);
}

/* Three equivalent automata are tried, since their formulas can differ greatly in length. */
const Node *formula_of_automaton(const Automaton *automaton, bool *whole_document,
                                 Observer *observer) {
    enum { RIVAL_BYTES = 64 << 20 };
    const Automaton *nested = nested_automaton(automaton);
    const Automaton *deterministic = deterministic_rival(nested);
    Attempt attempts[] = {
        {nested, NULL},
        {deterministic != NULL && deterministic->state_count <= nested->state_count ? deterministic
                                                                                    : NULL,
         NULL},
        {deterministic != NULL ? relaxed(deterministic) : NULL, NULL}};
    *whole_document = nested->whole_document;
    Attempt best = attempts[0];
    size_t shortest = SIZE_MAX;
    for (Attempt *trial = attempts; deterministic != NULL && trial < attempts + COUNT_OF(attempts);
         trial++) {
        if (trial->automaton == NULL || !within_budget(RIVAL_BYTES, eliminate_quietly, trial))
            continue;
        const size_t length = trial->formula->size > 100000 ? 100 * (size_t)trial->formula->size
                                                            : text_width(node_text(trial->formula));
        best = length < shortest ? *trial : best;
        shortest = MIN(length, shortest);
    }
    return best.formula != NULL && observer == NULL ? best.formula
                                                    : eliminate_all(best.automaton, observer);
}
