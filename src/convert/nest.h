/* Hierarchical automata in stack order. */
#ifndef SPANLAB_CONVERT_NEST_H
#define SPANLAB_CONVERT_NEST_H

#include "automaton/automaton.h"

/* An equivalent sequential automaton without ε-transitions in which every close is of the variable
 * opened last, and each state has one stack. Mappings that are not hierarchical are lost. */
const Automaton *nested_automaton(const Automaton *automaton);
/* The same with bare closes. */
const Automaton *stack_automaton(const Automaton *automaton);

#endif
