/* From hierarchical automata to formulas, by state elimination: Theorems 4.3 and 4.4. */
#ifndef SPANLAB_CONVERT_ELIMINATE_H
#define SPANLAB_CONVERT_ELIMINATE_H

#include "automaton/observer.h"

/* A sequential formula with the automaton's hierarchical mappings; any others are lost. It can be
 * exponentially larger than the automaton. `whole_document` is set if assertions were compiled
 * away, so that the formula is right on whole documents only. */
const Node *formula_of_automaton(const Automaton *automaton, bool *whole_document);
/* The same without any preparation or contest, for an automaton that is_in_stack_order() (nest.h).
 * Each of its states is eliminated in a step of its own, useless ones too. */
const Node *formula_by_elimination(const Automaton *nested, Observer *observer);

#endif
