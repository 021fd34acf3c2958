/* The algebra of spanners with partial mappings (Theorem 4.5 of the paper), and some filters.
 *
 * ⟦A⟧ is the set of mappings that A gives on a document; each contract holds on every document.
 * Operands are any automata. Results are trim and sequential unless said otherwise, and may be
 * exponentially larger than their operands. Union is automaton_union() in walk.h. */
#ifndef SPANLAB_AUTOMATON_ALGEBRA_H
#define SPANLAB_AUTOMATON_ALGEBRA_H

#include "automaton/automaton.h"

/* ⟦left⟧ ⋈ ⟦right⟧: the unions of two mappings that agree wherever both are defined. The variable
 * `tied`, unless NULL, must moreover be assigned on both sides or on neither. (join.c) */
const Automaton *automaton_join(const Automaton *left, const Automaton *right, const char *tied);
/* The mappings that both have. (join.c) */
const Automaton *automaton_intersect(const Automaton *left, const Automaton *right);
/* The mappings of `left` that are not mappings of `right`. (minus.c) */
const Automaton *automaton_minus(const Automaton *left, const Automaton *right);

/* Each mapping, restricted to the variables that `kept` names. (This and the next: project.c) */
const Automaton *automaton_project(const Automaton *automaton, const Variables *kept);
/* Each mapping, with the variable `old` called `new`; NULL if some mapping assigns both. This
 * result need not be trim or sequential. */
const Automaton *automaton_rename(const Automaton *automaton, const char *old, const char *new);
/* The mappings that assign the variable, or those that do not. */
const Automaton *automaton_where(const Automaton *automaton, const char *variable, bool assigned);
/* Each mapping, completed in every way: its unassigned variables take any span. */
const Automaton *automaton_total(const Automaton *automaton);

/* The mappings that no other mapping extends to more variables. (maximal.c) */
const Automaton *automaton_maximal(const Automaton *automaton);
/* The mappings for which no other one has the same variables, and for each of them a span that
 * contains theirs. (longest.c) */
const Automaton *automaton_longest(const Automaton *automaton);

#endif
