/* Formulas as unions of functional ones, and what follows from that. */
#ifndef SPANLAB_CONVERT_PATHS_H
#define SPANLAB_CONVERT_PATHS_H

#include "automaton/automaton.h"

/* The subformula at fault for a class, and the variable and the reason. `node` is NULL if the
 * formula is in the class. */
typedef struct {
    const Node *node;
    const char *reason;
} Flaw;

Flaw sequential_flaw(const Node *formula);
Flaw functional_flaw(const Node *formula);
Flaw span_regex_flaw(const Node *formula);

/* An equivalent sequential formula: the same one if it is. */
const Node *sequential_formula(const Node *formula);
/* Functional formulas whose union is a sequential formula. In each, a union has no variables. */
Nodes functional_paths(const Node *sequential);
/* Calls of `project` and `join`, and unions, over formulas: the mappings of any automaton. */
const Node *algebra_expression(const Automaton *automaton, bool *whole_document);

#endif
