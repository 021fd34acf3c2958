/* Whether an automaton is complete, and whether it is minimal. Both take any automaton. */
#ifndef SPANLAB_ANALYSIS_MINIMALITY_H
#define SPANLAB_ANALYSIS_MINIMALITY_H

#include "analysis/verdict.h"

/* Every state has a transition on each of these letters. Operations are not asked for. */
Verdict complete_verdict(const Automaton *automaton, const CharSet *letters);
/* It is deterministic, the start reaches every state, and no two states accept the same words of
 * letters and operations. So one sink is allowed, but not needed. With variables or assertions,
 * other words can spell the same mappings, and then minimise() must not find fewer states either.
 */
Verdict minimal_verdict(const Automaton *automaton);

#endif
