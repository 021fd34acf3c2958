/* From a formula to an automaton. A run that reuses a variable is not valid, which is exactly
 * Table 2's demand for disjoint domains; so neither construction needs a sequential formula. */
#ifndef SPANLAB_AUTOMATON_THOMPSON_H
#define SPANLAB_AUTOMATON_THOMPSON_H

#include "automaton/observer.h"

/* The textbook construction, with states numbered from left to right and edges that know their
 * origin. Embedded automata must be sequential. */
const Automaton *thompson(const Node *formula, Observer *observer);
/* A smaller automaton for the same formula, in which alternatives share their prefixes. */
const Automaton *compact_automaton(const Node *formula);
/* In order of appearance, those of embedded automata too. */
const Variables *formula_variables(const Node *formula);
/* Fails at once if the unrolled formula cannot fit the memory budget. */
void check_unrolled_size(const Node *formula);

#endif
