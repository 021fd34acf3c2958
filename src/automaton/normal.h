/* The normal form: sequential, trim, and doing the operations between two letters in one fixed
 * order. Each mapping on each document is then spelt by exactly one word of letters and
 * operations, so algorithms on plain automata answer questions about mappings. */
#ifndef SPANLAB_AUTOMATON_NORMAL_H
#define SPANLAB_AUTOMATON_NORMAL_H

#include "automaton/observer.h"

/* For each operation, its place in the order. A variable opens before it closes. */
typedef const uint32_t *Ranks;

/* An order that a sequential automaton follows already, if there is any. */
Ranks natural_order(const Automaton *sequential);
bool follows_order(const Automaton *sequential, Ranks ranks);
/* A sequential automaton without assertions, made to follow the order. Past `most_states` it
 * fails with FAULT_TOO_LARGE. */
const Automaton *reorder(const Automaton *source, Ranks ranks, size_t most_states);

/* The normal form in any automaton's natural order, without ε-transitions or assertions. */
const Automaton *normal_form(const Automaton *automaton);
/* That of a trim sequential automaton without assertions, in a given order. */
const Automaton *in_order(const Automaton *sequential, Ranks ranks);
/* Those of two automata, over one table of variables and in one order, which it returns. */
Ranks normal_forms(const Automaton **left, const Automaton **right);

/* The minimal deterministic normal form, with variables and operations in order of their names. */
const Automaton *minimise(const Automaton *automaton, Observer *observer);
/* With at most one set of operations between two letters, and nothing else but letters. */
const Automaton *operation_set_automaton(const Automaton *automaton);
/* The same, and deterministic: one run for each mapping. */
const Automaton *extended_automaton(const Automaton *automaton);

#endif
