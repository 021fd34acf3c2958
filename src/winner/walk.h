/* The forward walk: along the winning path, which the marks show, and never back. */
#ifndef SPANLAB_WINNER_WALK_H
#define SPANLAB_WINNER_WALK_H

#include "winner/looks.h"

/* The region that it was made in must be current in every call. */
typedef struct {
    Steps steps;
    Looks *looks; /* NULL if the captures inside look-aheads are not wanted */
    Span *spans;  /* the caller's room for the survey's; a match leaves its mapping first there */
} Walk;

/* Its cache takes about `bytes`. */
Walk *walk_new(Chart *chart, size_t bytes, bool into_looks);
/* Must follow each change of the chart. */
void walk_forget_view(Walk *walk);

/* Tries a match from a position of the chart: STEP_MATCHES, STEP_FAILS or STEP_UNDECIDED. The last
 * two take one look-up. With `must_read`, an empty match does not count. */
StepOutcome walk_from(Walk *walk, Pos start, bool must_read);
/* The first position of the chart after this one from which a match does not fail; or NO_POS. */
Pos walk_next_start(Walk *walk, Pos position);

#endif
