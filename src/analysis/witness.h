/* Shortest documents that show something about an automaton's mappings. Each function gives NULL
 * if there is none, and takes any automaton. */
#ifndef SPANLAB_ANALYSIS_WITNESS_H
#define SPANLAB_ANALYSIS_WITNESS_H

#include "automaton/automaton.h"
#include "text/text.h"

typedef struct {
    const Text *document;
    const Variables *variables;
    const Span *mapping;
    Var first, second; /* the variables at fault, as far as there are any */
    bool in_right;     /* of two spanners, it is the second that has the mapping */
} Witness;

const Witness *satisfying_witness(const Automaton *automaton);
/* Spans of `first` and `second` with i₁ < i₂ < j₁ < j₂. */
const Witness *overlap_witness(const Automaton *automaton);
/* Spans of `first` and `second` that share an end point. */
const Witness *touching_witness(const Automaton *automaton);
/* A mapping without `first`, which some other mapping assigns. */
const Witness *partial_witness(const Automaton *automaton);
/* A mapping of `left` that `right` lacks; with `both_ways`, or the other way round. */
const Witness *difference_witness(const Automaton *left, const Automaton *right, bool both_ways);

/* The document and mapping that labels spell, given from the last to the first. */
Witness *witness_of_labels(const Variables *variables, const Label *reversed, size_t count);

typedef enum { ASSIGNED_NEVER, ASSIGNED_SOMETIMES, ASSIGNED_ALWAYS } Assignment;

/* For each variable, over all mappings on all documents. */
const Assignment *variable_assignments(const Automaton *automaton);

#endif
