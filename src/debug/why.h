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

/* Chooses, among the lines of a document, the one on which a failure is most worth explaining. It
 * works in the region that it was made in. */
typedef struct Judge Judge;

Judge *judge_new(const Spanner *spanner, const Text *document);
/* Greater where more operands have a mapping, and attempts get further through the others. */
uint64_t judge_promise(Judge *judge, const Question *question);

#endif
