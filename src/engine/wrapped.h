/* The lazy DFAs of the wrappers (wrapper.h). Each is made in the current region, and owns the DFA
 * of its operand from then on. */
#ifndef SPANLAB_ENGINE_WRAPPED_H
#define SPANLAB_ENGINE_WRAPPED_H

#include "engine/dfa.h"
#include "engine/prefilter.h"

/* The DFA of the plan's automaton inside all the plan's wrappers. `prefilter` may be NULL. */
Dfa *wrapped_dfa_new(const Plan *plan, const Prefilter *prefilter);

/* For WRAP_LONGEST and WRAP_MAXIMAL. (rivals.c) */
Dfa *rival_dfa_new(Dfa *operand, WrapperKind kind);
/* For WRAP_ANYWHERE and WRAP_PROJECT. (merged.c) */
Dfa *merged_dfa_new(Dfa *operand, Wrapper wrapper);

typedef VEC(Ids) Descriptions;

/* Appends the descriptions of the members of a set, in an order that does not depend on how a cache
 * happens to number them. */
void describe_set(Descriptions members, Ids *out);

#endif
