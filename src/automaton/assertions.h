/* Compiling assertions, such as ^ and \b, into letters. The paper's automata have none. */
#ifndef SPANLAB_AUTOMATON_ASSERTIONS_H
#define SPANLAB_AUTOMATON_ASSERTIONS_H

#include "automaton/automaton.h"

/* An automaton without assertions that has the same mappings on whole documents. If the given one
 * has none, that is the result. Otherwise the result is trim and marked `whole_document`, and it is
 * sequential if the given one is. It is larger by a constant factor at most. */
const Automaton *resolve_assertions(const Automaton *automaton);

#endif
