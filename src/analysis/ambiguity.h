/* Whether some document has two mappings. If none has, it does not matter which one an engine would
 * prefer: greedy and lazy repetitions, and the order of alternatives, all come to the same. */
#ifndef SPANLAB_ANALYSIS_AMBIGUITY_H
#define SPANLAB_ANALYSIS_AMBIGUITY_H

#include "analysis/witness.h"

/* A shortest document with two mappings, `mapping` and `other`; NULL if there is none. It takes
 * time quadratic in the size of the normal form. */
const Witness *ambiguity_witness(const Automaton *automaton);

#endif
