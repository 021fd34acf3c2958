/* Every way in which a formula can be tried on a document, by brute force on the oracle's tree,
 * with all the places at which a try is stopped. It knows nothing of automata. */
#ifndef SPANLAB_TESTS_ATTEMPTS_H
#define SPANLAB_TESTS_ATTEMPTS_H

#include "oracle.h"

/* What is demanded of the variables; positions count letters from 0. */
typedef struct {
    enum { WISH_NOTHING, WISH_UNASSIGNED, WISH_SPAN } kind[VARS];
    int start[VARS], end[VARS];
} Wishes;

bool wishes_met(const Wishes *wishes, Map map);

typedef enum {
    READS,    /* a class reads the letter */
    MISREADS, /* it cannot */
    ANCHOR_FAILS,
    OPENS,
    CLOSES,
    REOPENS, /* the variable has been used */
    MUST_NOT_OPEN,
    MUST_NOT_CLOSE,
    ENDS, /* the whole formula has matched up to here */
} EventKind;

typedef struct {
    EventKind kind;
    int position;
    const Expr *part;  /* the class, anchor or capture; NULL for ENDS */
    size_t begin, end; /* its bytes in expr_text() of the formula */
    int factor;        /* which factor of the outermost concatenation it is in */
} Event;

typedef VEC(Event) Events;

/* All that happens to tries which have kept to the wishes so far. */
Events all_attempts(const Expr *formula, const Doc *doc, const Wishes *wishes);

#endif
