/* Why a spanner has a mapping that meets some demands on a document, or has none. */
#ifndef SPANLAB_DEBUG_WHY_H
#define SPANLAB_DEBUG_WHY_H

#include "debug/question.h"

typedef struct {
    const Span *mapping; /* over the spanner's variables, or NULL */
    Pos furthest;        /* without a mapping: the last position that a run reaches */
    Report report;
} Explanation;

/* With a mapping, the report shows a run that yields it. Without one, it says what is in the way,
 * and points at the place. */
Explanation explain(const Spanner *spanner, const Question *question);

/* The same for a `longest` or `maximal`, perhaps within `project` or `anywhere`, without its own
 * automaton. The caller has found its `mapping`, or NULL, in some other way. */
Explanation explain_filter_by_operand(const Spanner *spanner, const Question *question,
                                      const Span *mapping);

/* Chooses, among the lines of a document, the one on which a failure is most worth explaining. It
 * works in the region that it was made in. */
typedef struct Judge Judge;

Judge *judge_new(const Spanner *spanner, const Text *document);
/* Greater where more operands have a mapping, and attempts get further through the others. */
uint64_t judge_promise(Judge *judge, const Question *question);
/* The last position that a run of the first operand has reached in the latest judge_promise(). */
Pos judge_reach(const Judge *judge);

#endif
