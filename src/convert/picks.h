/* first(E) and each(E) as spanners. They are deferred (spanner.h): listing them needs no automaton.
 */
#ifndef SPANLAB_CONVERT_PICKS_H
#define SPANLAB_CONVERT_PICKS_H

#include "convert/spanner.h"
#include "priority/pick.h"

/* `operand` is a formula. The result still needs its derivation. */
Spanner *spanner_picked(Pick pick, const Spanner *operand);
/* The projection of such a spanner, which needs its derivation too. */
Spanner *spanner_picked_onto(const Spanner *picked, const Variables *kept);

/* How a spanner is listed without an automaton. */
typedef struct {
    Pick pick;
    const Node *formula; /* a pick_formula() */
    const Variables
        *variables; /* the spanner's, which are fewer than the formula's in a projection */
} Picking;

/* Whether a spanner is first(E) or each(E), or a projection of one. `picking` may be NULL. */
bool spanner_is_picked(const Spanner *spanner, Picking *picking);

#endif
