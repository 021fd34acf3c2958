/* Undoing the subset construction, as far as a greedy search can, for the sake of a short formula.
 */
#ifndef SPANLAB_CONVERT_RELAX_H
#define SPANLAB_CONVERT_RELAX_H

#include "automaton/automaton.h"

/* An automaton with the same words of letters and operations, and with few transitions. The given
 * one must be trim and deterministic, with its states numbered breadth first from the start, as
 * quotient() leaves them. NULL if it has too many states or symbols for the search. */
const Automaton *relaxed(const Automaton *deterministic);

#endif
