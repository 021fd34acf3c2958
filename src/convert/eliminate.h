/* From hierarchical automata to formulas, by state elimination. */
#ifndef SPANLAB_CONVERT_ELIMINATE_H
#define SPANLAB_CONVERT_ELIMINATE_H

#include "automaton/observer.h"

/* A sequential formula with the automaton's hierarchical mappings. `whole_document` is set if
 * assertions were compiled away. */
const Node *formula_of_automaton(const Automaton *automaton, bool *whole_document,
                                 Observer *observer);

#endif
