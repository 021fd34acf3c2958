/* Automata and rules as neutral diagrams and tables. */
#ifndef SPANLAB_PICTURE_DIAGRAM_H
#define SPANLAB_PICTURE_DIAGRAM_H

#include "automaton/observer.h"
#include "debug/stepper.h"

typedef struct {
    bool fold;      /* chains of letters become words, but never across a lit or cited state */
    bool subsets;   /* states show what they stand for */
    bool summarise; /* a legend implies the arrows that fall back; see fallback.h */
    bool classes;   /* a few letters are written [ab], and not a, b */
    Highlight lit, cited;
    const Ids *shown; /* sorted states, or NULL for all */
} DiagramOptions;

/* Parallel transitions become one edge. Without `fold` and `shown`, node n is state n. */
Diagram *automaton_diagram(const Automaton *automaton, DiagramOptions options);
/* A picture of a step, with what is fresh lit. The figure overrides all options but `summarise`. */
Diagram *figure_diagram(const Figure *figure, DiagramOptions options);
/* The diagram itself if it is within both bounds. Otherwise the part round its lit nodes, or its
 * start, with a caption that says so. */
const Diagram *diagram_neighbourhood(const Diagram *diagram, size_t most_nodes, size_t most_edges);
/* The graphs of the rules, one above the other, with each variable in its colour. */
Diagram *rules_diagram(const Rules *rules);

/* A row for each state, for people. `shown` and `lit` are sorted states, or NULL. */
Table transition_table(const Automaton *automaton, const Ids *shown, const Ids *lit);
/* A row for each transition, for programs. */
Table transition_list(const Automaton *automaton);
/* What stands in for a picture that cannot be drawn. It has the implied edges too. */
Table diagram_table(const Diagram *diagram);

#endif
