/* The normal form, which turns questions about mappings into questions about words.
 *
 * A run spells a word of letters and operations, but one mapping can have many words:
 * x{y{"a"}} | y{x{"a"}} has two for its only mapping, and a variable that is opened and never
 * closed leaves no trace in the mapping at all. An automaton in normal form
 *
 *   - is sequential, so every variable that a path opens is also closed;
 *   - does the operations between two letters in one fixed order;
 *   - is trim, and has no stack, no sets of operations, no assertions and no ε-transitions.
 *
 * Each mapping on each document is then spelt by exactly one word, though perhaps by several runs.
 * The proof of Theorem 4.5 of the paper calls automata with such an order lexicographic. Every
 * function here keeps the mappings on whole documents, and may take exponential time and space. */
#ifndef SPANLAB_AUTOMATON_NORMAL_H
#define SPANLAB_AUTOMATON_NORMAL_H

#include "automaton/automaton.h"

/* ---- Orders of operations (order.c, reorder.c) ---- */

/* For each operation, its place in the order. A variable opens before it closes. */
typedef const uint32_t *Ranks;

/* An order that suits a sequential automaton: one that it follows already, if there is any. */
Ranks natural_order(const Automaton *sequential);
/* Whether ranks increase along every stretch of a path that reads no letter. */
bool follows_order(const Automaton *sequential, Ranks ranks);
/* A sequential automaton without assertions, made to follow the order. The result has
 * ε-transitions. Past `most_states` it fails with FAULT_TOO_LARGE. */
const Automaton *reorder(const Automaton *source, Ranks ranks, size_t most_states);

/* ---- Normal forms (normal.c) ---- */

/* That of any automaton, in its natural order. */
const Automaton *normal_form(const Automaton *automaton);
/* That of a trim sequential automaton without assertions, in a given order. */
const Automaton *in_order(const Automaton *sequential, Ranks ranks);
/* Replaces any two automata by normal forms over one table of variables and in one order, which it
 * returns. The two then spell equal mappings by equal words. */
Ranks normal_forms(const Automaton **left, const Automaton **right);
/* Sequential and without assertions, over the variables that it uses, and with their operations in
 * order of their names. Equivalent automata then accept the same words. */
const Automaton *in_canonical_order(const Automaton *automaton);
/* The minimal deterministic automaton for those words. Equivalent automata give equal results. */
const Automaton *minimise(const Automaton *automaton);

/* ---- Sets of operations (extended.c) ---- */

/* With at most one set of operations between two letters, and nothing else but letters. */
const Automaton *operation_set_automaton(const Automaton *automaton);
/* The same, and deterministic: one run for each mapping. */
const Automaton *extended_automaton(const Automaton *automaton);

#endif
