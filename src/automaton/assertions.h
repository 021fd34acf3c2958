/* Compiling assertions into letters. */
#ifndef SPANLAB_AUTOMATON_ASSERTIONS_H
#define SPANLAB_AUTOMATON_ASSERTIONS_H

#include "automaton/automaton.h"

/* An automaton without assertions that has the same mappings on whole documents, and is marked so.
 * It is trim if the given one was. */
const Automaton *resolve_assertions(const Automaton *automaton);

#endif
