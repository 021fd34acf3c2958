/* Listing same(): the rows of a regular spanner in which some variables hold equal text. No
 * automaton can tell that, so each row of the operand is looked at, and a count takes as long as a
 * listing. */
#ifndef SPANLAB_ENGINE_SAME_LISTER_H
#define SPANLAB_ENGINE_SAME_LISTER_H

#include "convert/irregular.h"
#include "engine/equality.h"
#include "engine/lister.h"

/* `operand` lists the core's regular part, and need not sort. It lives in the current region. If
 * the core projects variables away, it remembers the rows of a document, so as to give none twice.
 */
Lister *same_lister(Lister *operand, const Core *core, EngineOptions options);

/* The first of the core's equations that a row of its regular part fails, or NULL. */
const Equation *failed_equation(const Core *core, Equality *equality, const Row *row);
/* The mapping of such a row over the core's own variables. */
void project_core_row(const Core *core, const Row *row, Span *projected);

#endif
