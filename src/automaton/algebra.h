/* The algebra of partial mappings. Operands are any automata; results are trim and sequential. */
#ifndef SPANLAB_AUTOMATON_ALGEBRA_H
#define SPANLAB_AUTOMATON_ALGEBRA_H

#include "automaton/automaton.h"

/* Unions of compatible mappings. The variable `tied`, unless NULL, must be assigned on both sides
 * or on neither. */
const Automaton *automaton_join(const Automaton *left, const Automaton *right, const char *tied);
const Automaton *automaton_minus(const Automaton *left, const Automaton *right);
/* Keeps the variables that `kept` names. */
const Automaton *automaton_project(const Automaton *automaton, const Variables *kept);
/* NULL if some mapping assigns both names. Only this result need not be trim or sequential. */
const Automaton *automaton_rename(const Automaton *automaton, const char *old, const char *new);
/* The mappings that assign the variable, or those that do not. */
const Automaton *automaton_where(const Automaton *automaton, const char *variable, bool assigned);
const Automaton *automaton_total(const Automaton *automaton);
const Automaton *automaton_maximal(const Automaton *automaton);
const Automaton *automaton_longest(const Automaton *automaton);

#endif
