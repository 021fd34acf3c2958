/* Shortest documents that show something about an automaton's mappings. Each function takes any
 * automaton, and gives NULL if there is no such document. "Shortest" counts letters. */
#ifndef SPANLAB_ANALYSIS_WITNESS_H
#define SPANLAB_ANALYSIS_WITNESS_H

#include "automaton/automaton.h"
#include "text/text.h"

typedef struct {
    const Text *document;
    const Variables *variables;
    const Span *mapping;
    const Span *other; /* a second mapping, if it takes two to show something; or NULL */
    Var first, second; /* the variables at fault; NO_VAR as far as there are none */
    bool in_right;     /* of two spanners, it is the second that has the mapping */
} Witness;

/* Any mapping: this decides satisfiability (Theorems 6.1 and 6.2). */
const Witness *satisfying_witness(const Automaton *automaton);
/* Spans (i₁, j₁) of `first` and (i₂, j₂) of `second` with i₁ < i₂ < j₁ < j₂: not hierarchical. */
const Witness *overlap_witness(const Automaton *automaton);
/* Spans of `first` and `second` that share an end point: not point-disjoint. */
const Witness *touching_witness(const Automaton *automaton);
/* A mapping without `first`, which some other mapping assigns: not relational. */
const Witness *partial_witness(const Automaton *automaton);
/* A mapping of `left` that `right` lacks, which decides containment (Theorem 6.4). With `both_ways`
 * it may also be one of `right` that `left` lacks, which decides equivalence. */
const Witness *difference_witness(const Automaton *left, const Automaton *right, bool both_ways);

/* The document and the mapping that the labels of a run spell. They are given from the last to the
 * first, as a search finds them when it follows its parents. */
Witness *witness_of_labels(const Variables *variables, const Label *reversed, size_t count);

typedef enum { ASSIGNED_NEVER, ASSIGNED_SOMETIMES, ASSIGNED_ALWAYS } Assignment;

/* For each variable, over all mappings on all documents. */
const Assignment *variable_assignments(const Automaton *automaton);

#endif
