/* Automata as neutral diagrams and tables. */
#ifndef SPANLAB_RENDER_DIAGRAM_H
#define SPANLAB_RENDER_DIAGRAM_H

#include "debug/stepper.h"

typedef struct {
    bool fold;    /* chains of letters become words */
    bool subsets; /* states show what they stand for */
    Highlight lit;
    const Ids *shown; /* sorted states, or NULL for all */
} DiagramOptions;

/* Parallel edges are merged. Without `fold` and `shown`, node n is state n. */
Diagram *automaton_diagram(const Automaton *automaton, DiagramOptions options);
/* The diagram itself if it is within both bounds. Otherwise the part round its lit nodes, or its
 * start, with a caption that says so. */
const Diagram *diagram_neighbourhood(const Diagram *diagram, size_t most_nodes, size_t most_edges);
/* The graphs of the rules, side by side. */
Diagram *rules_diagram(const Rules *rules);
/* For each edge, whether it closes a cycle in a depth-first search from the start. */
const bool *diagram_back_edges(const Diagram *diagram);

/* A row for each state, for people. */
Table transition_table(const Automaton *automaton, const Ids *shown, const Ids *lit);
/* A row for each transition, for programs. */
Table transition_list(const Automaton *automaton);
/* What stands in for a picture that cannot be drawn. */
Table diagram_table(const Diagram *diagram);

#endif
