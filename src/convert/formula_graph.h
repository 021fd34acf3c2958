/* A generalised automaton: a graph whose arcs carry formulas, on which states are eliminated.
 * formula_graph.c explains how it deals with variables. */
#ifndef SPANLAB_CONVERT_FORMULA_GRAPH_H
#define SPANLAB_CONVERT_FORMULA_GRAPH_H

#include "automaton/automaton.h"

/* The automaton's states, under their own numbers; then the new start and end; then the gates. */
typedef enum VertexId { NO_VERTEX = INT32_MAX } VertexId;

/* Two vertices have at most one arc from the first to the second. */
typedef struct {
    VertexId from, to;
    const Node *formula; /* NULL once the arc is gone */
} FormulaArc;

typedef struct {
    Ids in, out;      /* its arcs, some of which may be gone */
    uint32_t depth;   /* how many variables are open here */
    VertexId outside; /* for a gate, the state that it stands in for; otherwise NO_VERTEX */
    Op op;            /* for a gate, the operation between it and that state */
    bool eliminated;
} Vertex;

typedef struct {
    const Automaton *automaton;
    VertexId start, end;
    uint32_t deepest; /* the greatest depth of a state */
    VEC(Vertex) vertices;
    VEC(FormulaArc) arcs;
    Interner arc_ends, gates;
} FormulaGraph;

/* The automaton must pass is_in_stack_order() (nest.h). */
FormulaGraph *formula_graph(const Automaton *nested);

static inline bool vertex_is_gate(const Vertex *vertex) {
    return vertex->outside != NO_VERTEX;
}

/* The arc between two vertices, even if it is gone; NULL if there has never been one. */
const FormulaArc *graph_arc(const FormulaGraph *graph, VertexId from, VertexId to);
/* An estimate of how much the formulas grow if this state is the next to be eliminated. */
double graph_elimination_cost(FormulaGraph *graph, State state);
/* Replaces the state by arcs that go round it. No deeper state or gate may have arcs left. */
void graph_eliminate(FormulaGraph *graph, State state);
/* Turns the arcs between the gates of this depth into captures. All its states must be gone. */
void graph_close_scopes(FormulaGraph *graph, uint32_t depth);
/* The formula from the start to the end, once all states are gone. */
const Node *graph_formula(const FormulaGraph *graph);

#endif
