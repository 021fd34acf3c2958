/* State elimination with variables, for Theorem 4.3.
 *
 * To eliminate a state s with the loop S, each pair of arcs q -Q-> s -P-> p is replaced by one arc
 * q -Q S* P-> p, in union with what led from q to p already. The words from the start to the end
 * stay the same, so when no state is left, the one remaining arc is the formula.
 *
 * Operations cannot be treated as letters, since x⊢ on its own is no formula. The paper therefore
 * keeps the states at operations and lists all paths through them. Here the brackets are matched
 * first, which shares what those paths have in common. A *scope* is the part of the automaton
 * between an open and its closes. It is cut loose from the states outside by *gates*: an open
 * leaves from a gate that stands in for its source, and a close arrives at one that stands in for
 * its target. When the states of a scope are gone, its arcs lead from gate to gate, and each is the
 * body of a capture. So the deepest scopes go first.
 *
 *     the automaton           p -x⊢-> q -a-> r -⊣x-> s,   with a loop b on r
 *     with gates              [p x⊢] -ε-> q -a-> r -ε-> [⊣x s]
 *     without q and r         [p x⊢] -"a" "b"*-> [⊣x s]
 *     with the scope closed   p -x{"a" "b"*}-> s */
#include "convert/formula_graph.h"

#include "automaton/walk.h"
#include "convert/simplify.h"

typedef struct {
    VertexId from, to;
} ArcKey;

typedef struct {
    VertexId outside;
    Op op;
} GateKey;

static VertexId vertex_of(State state) {
    return (VertexId)state;
}

static VertexId first_gate(const FormulaGraph *graph) {
    return (VertexId)(graph->end + 1);
}

const FormulaArc *graph_arc(const FormulaGraph *graph, VertexId from, VertexId to) {
    const uint32_t id = interner_find(&graph->arc_ends, &(ArcKey){from, to}, sizeof(ArcKey));
    return id == NO_ID ? NULL : &graph->arcs.at[id];
}

/* Adds the formula as one more way from one vertex to the other. */
static void add_arc(FormulaGraph *graph, VertexId from, VertexId to, const Node *formula) {
    const uint32_t id = intern(&graph->arc_ends, &(ArcKey){from, to}, sizeof(ArcKey));
    if (id < graph->arcs.count) {
        FormulaArc *arc = &graph->arcs.at[id];
        INVARIANT(arc->formula != NULL); /* an arc goes only with one of its ends */
        arc->formula = simple_union(arc->formula, formula);
        return;
    }
    PUSH(graph->arcs, {from, to, formula});
    PUSH(graph->vertices.at[from].out, id);
    PUSH(graph->vertices.at[to].in, id);
}

static VertexId gate_for(FormulaGraph *graph, VertexId outside, Op op) {
    const uint32_t number = intern(&graph->gates, &(GateKey){outside, op}, sizeof(GateKey));
    const VertexId gate = (VertexId)(first_gate(graph) + number);
    if (gate == graph->vertices.count)
        PUSH(graph->vertices,
             {.depth = graph->vertices.at[outside].depth + 1, .outside = outside, .op = op});
    return gate;
}

static const Node *atom_of(const Label *label) {
    if (label->kind == LABEL_LETTERS)
        return node_letters(label->letters, NOWHERE);
    if (label->kind == LABEL_EPSILON)
        return node_empty(NOWHERE);
    INVARIANT(label->kind == LABEL_ASSERT);
    return node_assert(label->assertion, NOWHERE);
}

/* The depth of the edge's source must be known. That of its target follows. */
static void add_transition(FormulaGraph *graph, const Edge *edge) {
    const VertexId from = vertex_of(edge->from);
    const VertexId to = vertex_of(edge->to);
    const uint32_t depth = graph->vertices.at[from].depth;
    if (edge->label.kind != LABEL_OP) {
        graph->vertices.at[to].depth = depth;
        add_arc(graph, from, to, atom_of(&edge->label));
    } else if (op_closes(edge->label.op)) {
        INVARIANT(depth > 0);
        graph->vertices.at[to].depth = depth - 1;
        add_arc(graph, from, gate_for(graph, to, edge->label.op), node_empty(NOWHERE));
    } else {
        graph->vertices.at[to].depth = depth + 1;
        add_arc(graph, gate_for(graph, from, edge->label.op), to, node_empty(NOWHERE));
    }
}

static void add_state_arcs(FormulaGraph *graph, State state) {
    graph->deepest = MAX(graph->deepest, graph->vertices.at[state].depth);
    if (graph->automaton->final[state])
        add_arc(graph, vertex_of(state), graph->end, node_empty(NOWHERE));
    EACH_EDGE (edge, graph->automaton, state)
        add_transition(graph, edge);
}

FormulaGraph *formula_graph(const Automaton *nested) {
    FormulaGraph *graph = NEW(FormulaGraph);
    graph->automaton = nested;
    graph->start = (VertexId)nested->state_count;
    graph->end = (VertexId)(nested->state_count + 1);
    while (graph->vertices.count < first_gate(graph))
        PUSH(graph->vertices, {.outside = NO_VERTEX});
    add_arc(graph, graph->start, vertex_of(nested->start), node_empty(NOWHERE));
    /* In reverse postorder, some edge into a state comes before the state, and gives its depth. */
    const Ids order = postorder(nested);
    Visited added = visited_new(nested->state_count);
    for (size_t i = order.count; i-- > 0;) {
        add_state_arcs(graph, (State)order.at[i]);
        visit(&added, order.at[i]);
    }
    /* Only an automaton without operations has states out of reach, and all its depths are 0. */
    for (State state = 0; state < nested->state_count; state++)
        if (!was_visited(&added, state))
            add_state_arcs(graph, state);
    return graph;
}

static void forget_gone_arcs(const FormulaGraph *graph, Ids *arcs) {
    size_t kept = 0;
    EACH (id, *arcs)
        if (graph->arcs.at[*id].formula != NULL)
            arcs->at[kept++] = *id;
    arcs->count = kept;
}

/* The arcs on one side of a vertex. Sizes are those of formulas, in nodes. */
typedef struct {
    double count, size; /* without the loop */
    double loop_size;
} Bundle;

static Bundle bundle_of(const FormulaGraph *graph, Ids *arcs) {
    forget_gone_arcs(graph, arcs);
    Bundle bundle = {0};
    EACH (id, *arcs) {
        const FormulaArc *arc = &graph->arcs.at[*id];
        if (arc->from == arc->to) {
            bundle.loop_size = arc->formula->size;
        } else {
            bundle.count++;
            bundle.size += arc->formula->size;
        }
    }
    return bundle;
}

double graph_elimination_cost(FormulaGraph *graph, State state) {
    Vertex *vertex = &graph->vertices.at[state];
    const Bundle in = bundle_of(graph, &vertex->in);
    const Bundle out = bundle_of(graph, &vertex->out);
    /* Each way in is copied for each way out, and the other way round, and the loop for each pair.
     * One copy of each is there already. */
    const double growth = in.size * (out.count - 1) + out.size * (in.count - 1) +
                          in.loop_size * (in.count * out.count - 1);
    /* Among equals the state with the smaller formulas wins, so a chain is joined in halves and not
     * letter by letter. The factor keeps this below 1 for any formulas that fit a tree. */
    const double tie_breaker = (in.size + out.size) * 1e-7;
    return growth + tie_breaker;
}

static void remove_arcs(FormulaGraph *graph, const Ids *arcs) {
    EACH (id, *arcs)
        graph->arcs.at[*id].formula = NULL;
}

void graph_eliminate(FormulaGraph *graph, State state) {
    const VertexId middle = vertex_of(state);
    Vertex *vertex = &graph->vertices.at[middle];
    INVARIANT(!vertex->eliminated);
    forget_gone_arcs(graph, &vertex->in);
    forget_gone_arcs(graph, &vertex->out);
    const FormulaArc *loop = graph_arc(graph, middle, middle);
    const Node *rounds =
        loop == NULL ? node_empty(NOWHERE) : simple_repeat(loop->formula, 0, UNBOUNDED);
    EACH (in_id, vertex->in)
        EACH (out_id, vertex->out) {
            /* These are copies, since a new arc may move the others. */
            const FormulaArc in = graph->arcs.at[*in_id];
            const FormulaArc out = graph->arcs.at[*out_id];
            if (in.from != middle && out.to != middle)
                add_arc(graph, in.from, out.to,
                        simple_concat(simple_concat(in.formula, rounds), out.formula));
        }
    remove_arcs(graph, &vertex->in);
    remove_arcs(graph, &vertex->out);
    vertex->eliminated = true;
}

static void make_captures(FormulaGraph *graph, const Vertex *entry) {
    const Var var = op_var(entry->op);
    const char *name = variable_name(graph->automaton->variables, var);
    EACH (id, entry->out) {
        const FormulaArc body = graph->arcs.at[*id];
        if (body.formula == NULL)
            continue;
        const Vertex *exit = &graph->vertices.at[body.to];
        INVARIANT(vertex_is_gate(exit) && exit->op == op_close(var));
        add_arc(graph, entry->outside, exit->outside, simple_capture(name, body.formula));
    }
    remove_arcs(graph, &entry->out);
}

void graph_close_scopes(FormulaGraph *graph, uint32_t depth) {
    for (VertexId id = first_gate(graph); id < graph->vertices.count; id++) {
        const Vertex *gate = &graph->vertices.at[id];
        if (gate->depth == depth && !op_closes(gate->op))
            make_captures(graph, gate);
    }
}

const Node *graph_formula(const FormulaGraph *graph) {
    const FormulaArc *arc = graph_arc(graph, graph->start, graph->end);
    return arc == NULL ? node_nothing() : simplified(arc->formula);
}
