/* Hierarchical automata in stack order, as Theorem 4.4 needs them. */
#ifndef SPANLAB_CONVERT_NEST_H
#define SPANLAB_CONVERT_NEST_H

#include "automaton/automaton.h"

/* A trim sequential automaton without ε-transitions, in *stack order*: every close is of the
 * variable that was opened last, and all runs reach a state with the same variables open. It has
 * the hierarchical mappings of the given automaton; any others are lost. If operations had to be
 * reordered, assertions are compiled away. */
const Automaton *nested_automaton(const Automaton *automaton);
/* Whether state elimination can take the automaton as it is: it is plain, and either does no
 * operation at all, or is trim, sequential and in stack order. It may have ε-transitions. */
bool is_in_stack_order(const Automaton *automaton);
/* nested_automaton() with bare closes: a variable-stack automaton. */
const Automaton *stack_automaton(const Automaton *automaton);

#endif
