/* Determinism as section 6 defines it: no ε-transition, and from each state at most one transition
 * for each letter and for each operation. A failed verdict names the transitions at fault. */
#ifndef SPANLAB_ANALYSIS_DETERMINISM_H
#define SPANLAB_ANALYSIS_DETERMINISM_H

#include "analysis/verdict.h"

Verdict deterministic_verdict(const Automaton *automaton);

#endif
