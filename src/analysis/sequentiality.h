/* Whether an automaton is sequential (section 5.2), and whether it is functional. A failed verdict
 * comes with a shortest path that shows it. Both take any automaton, with or without a stack. */
#ifndef SPANLAB_ANALYSIS_SEQUENTIALITY_H
#define SPANLAB_ANALYSIS_SEQUENTIALITY_H

#include "analysis/verdict.h"

/* On every path from the start to a final state, each variable is either left alone, or opened once
 * and later closed once. */
Verdict sequential_verdict(const Automaton *automaton);
/* Moreover, no such path leaves alone a variable that the automaton opens anywhere. */
Verdict functional_verdict(const Automaton *automaton);

#endif
