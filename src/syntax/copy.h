/* Deep copies of formulas and rules.
 *
 * A copy is made in the current region and shares no memory with the original. Its ranges all point
 * into one new source, the copy's printed text. So what a conversion made, or what was put together
 * from several definitions, can be pointed at like anything that the user typed. */
#ifndef SPANLAB_SYNTAX_COPY_H
#define SPANLAB_SYNTAX_COPY_H

#include "syntax/tree.h"

/* Nested concatenations become one, as they do in print. */
const Node *formula_copy(const Node *formula);
const Rule *rule_copy(const Rule *rule);

#endif
