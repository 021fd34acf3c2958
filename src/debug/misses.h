/* The lines of a document that a spanner has no mapping on, grouped by the place in the spanner at
 * which the best attempt (attempt.h) stops. */
#ifndef SPANLAB_DEBUG_MISSES_H
#define SPANLAB_DEBUG_MISSES_H

#include "convert/spanner.h"
#include "text/text.h"

typedef struct {
    uint64_t count;   /* of its lines */
    uint64_t example; /* the number of the first, from 1 */
    Span line;        /* that line, without its newline */
    Pos stop;         /* where its attempt stops, counted from the start of the line */
} MissGroup;

typedef struct {
    uint64_t lines, missed;
    VEC(MissGroup) groups; /* the largest first, and of equal ones the earliest */
} Misses;

/* One pass over the document, in memory that does not grow with it. A multi() must be
 * multi_unpicked(); same() is refused. */
Misses find_misses(const Spanner *spanner, const Text *document);

#endif
