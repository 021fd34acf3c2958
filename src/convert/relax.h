/* Undoing the subset construction, as far as a greedy search can. */
#ifndef SPANLAB_CONVERT_RELAX_H
#define SPANLAB_CONVERT_RELAX_H

#include "automaton/automaton.h"

/* An equivalent automaton with few arrows, for a small, trim, deterministic one whose states are
 * numbered breadth first; NULL if it is not small. */
const Automaton *relaxed(const Automaton *deterministic);

#endif
