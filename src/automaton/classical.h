/* The constructions of a first course on automata that the paper has no need of. Each keeps the
 * states of an automaton under their names as far as it can, so that its result is the one that a
 * student would draw.
 *
 * `letters` is the alphabet: the documents that count are those over these letters. */
#ifndef SPANLAB_AUTOMATON_CLASSICAL_H
#define SPANLAB_AUTOMATON_CLASSICAL_H

#include "automaton/automaton.h"

/* ---- complete.c ---- */

/* The same mappings on the documents over `letters`, and none on any other. Transitions lose their
 * other letters, and a state goes if the start reached it only by those. Names stay. The automaton
 * is its own result if it reads no other letter. */
const Automaton *automaton_within(const Automaton *automaton, const CharSet *letters);
/* A formula of the same shape, whose classes keep only these letters. Another engine's regex is
 * left as it is, since it prints as it was written. */
const Node *formula_within(const Node *formula, const CharSet *letters);
/* Those of `letters` on which a state has no transition. */
const CharSet *missing_letters(const Automaton *automaton, State state, const CharSet *letters);
/* automaton_within(), in which each state gets a transition to a sink for its missing letters. A
 * sink is added only if one is needed and the automaton has none. */
const Automaton *automaton_complete(const Automaton *automaton, const CharSet *letters);
/* On each document over `letters`, the mappings over the automaton's variables that it lacks,
 * partial ones included. For an automaton that is_classical() and deterministic, that is the
 * complete one with its final states swapped. */
const Automaton *automaton_complement(const Automaton *automaton, const CharSet *letters);

/* Whether it has no variables and no assertions, and so just accepts words. */
bool is_classical(const Automaton *automaton);
/* Whether it is plain, has no ε-transition, and has one target at most for each state and symbol.
 */
bool is_plain_deterministic(const Automaton *automaton);
/* With the final states not final, and all others final. */
const Automaton *automaton_swapped(const Automaton *automaton);

/* ---- reverse.c ---- */

/* On the reversed document, the mirrored spans. A new start leads to the old final states, unless
 * there is exactly one. */
const Automaton *automaton_reverse(const Automaton *automaton);
/* The same for a formula that is not `beyond_thompson`. */
const Node *formula_reverse(const Node *formula);

#endif
