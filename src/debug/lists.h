/* The debugger on multi(), whose runs may use a variable again.
 *
 * A demand means something wider here: x=(i,j) asks that the span be among those of x, and x=_ that
 * x have none. */
#ifndef SPANLAB_DEBUG_LISTS_H
#define SPANLAB_DEBUG_LISTS_H

#include "debug/why.h"
#include "text/span_lists.h"

/* A subject of multi() whose runs can be given the question's demands: in its product, a variable
 * of which a span is demanded is assigned just one span of its list. */
Subject *subject_asked(const Subject *subject, const Question *question);

/* A multi() that has a mapping on the same documents, and no order among its ways: first() and
 * each() within it become searches. Their failures are those of the search. */
const Spanner *multi_unpicked(const Spanner *multi);

/* `x = "a" (1,2), "b" (3,4); y = ⊥`, with the spans that are still open too, if `with_open`. */
const char *lists_text(const Subject *subject, ListBuilder *lists, bool with_open);

typedef struct {
    bool accepts;
    Mapping mapping; /* if it does */
    Pos furthest;    /* if not: the last position that a run reaches */
    Report report;   /* its first block is the mapping, or else says where the runs stop */
} ListExplanation;

/* As explain(). */
ListExplanation explain_lists(const Spanner *multi, const Question *question);

#endif
