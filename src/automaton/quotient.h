/* Merging states that behave alike. The automaton must be plain: without a stack and without sets
 * of operations. Both functions keep the words of letters and operations that it accepts, and so
 * its mappings and its normal form. Both drop names and origins. */
#ifndef SPANLAB_AUTOMATON_QUOTIENT_H
#define SPANLAB_AUTOMATON_QUOTIENT_H

#include "automaton/automaton.h"

/* The quotient by the coarsest bisimulation: for a trim deterministic automaton, the minimal one.
 * States are numbered breadth first, with edges in the order of their labels, so isomorphic
 * deterministic automata come out equal. `merged_into`, unless NULL, gets each old state's new one,
 * or NO_STATE if the start does not reach its block. */
const Automaton *quotient(const Automaton *automaton, const State **merged_into);
/* Without ε-transitions, useless states or bisimilar ones: fit to be drawn. */
const Automaton *tidy(const Automaton *automaton);

#endif
