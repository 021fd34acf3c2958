/* Removing the cycles of a functional rule. */
#ifndef SPANLAB_CONVERT_CYCLES_H
#define SPANLAB_CONVERT_CYCLES_H

#include "convert/rules.h"

/* Theorem 4.7: an equivalent functional dag-like rule, in polynomial time. The given rule must be
 * simple, and its formulas functional span regexes. NULL if a cycle makes it unsatisfiable. */
const Rule *acyclic_rule(const Rule *functional, Observer *observer);

#endif
