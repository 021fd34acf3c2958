/* The lazy DFA whose states are subsets: each groups all runs of the plan's automaton that have
 * read the same letters and done the same operations at the same positions. */
#ifndef SPANLAB_ENGINE_RUNS_H
#define SPANLAB_ENGINE_RUNS_H

#include "engine/dfa.h"
#include "engine/prefilter.h"

/* In the current region. `prefilter` may be NULL, and then no state is `waiting`. */
Dfa *subset_dfa_new(const Plan *plan, const Prefilter *prefilter);

#endif
