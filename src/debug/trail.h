/* The run that the user steers with `run`: the transitions taken so far.
 *
 * On a large document a run may idle in a `.*` for millions of letters. So a trail is kept in
 * *legs*, each of which knows the place where it begins, and is either a few thousand transitions
 * or one way taken over and over. Any point of the trail is then reached at once. */
#ifndef SPANLAB_DEBUG_TRAIL_H
#define SPANLAB_DEBUG_TRAIL_H

#include "debug/walker.h"

typedef struct {
    uint64_t before; /* transitions in earlier legs */
    Place from;
    size_t first_edge; /* among the trail's `edges` */
    size_t period;     /* the number of edges that it repeats, or 0 if it is plain */
} Leg;

typedef struct {
    uint64_t before; /* transitions before the one that does it */
    Op op;
    Pos position;
} TrailOp;

/* A zeroed trail is empty. It grows in the current region. It holds nothing of a walker's, so it
 * outlasts one; the functions take any walker for the same subject and demands. */
typedef struct {
    VEC(Leg) legs;
    Ids edges; /* of the product */
    VEC(TrailOp) ops;
    uint64_t length; /* in transitions */
} Trail;

/* The edge of the product that a transition takes, by its number from 0. */
const Edge *trail_edge(const Walker *walker, const Trail *trail, uint64_t transition);
/* Where the run is after its first `length` transitions. */
Place trail_place(const Walker *walker, const Trail *trail, uint64_t length);
/* The fewest transitions, `length` at most, after which it has come to a position; else `length`.
 */
uint64_t trail_length_at(const Walker *walker, const Trail *trail, uint64_t length, Pos position);

/* Forgets all but the first `length` transitions. */
void trail_cut(Trail *trail, uint64_t length);
/* Adds an edge that can be taken at `*end`, the end of the trail, and moves that on. After a
 * failure the trail must be cut, to any length that it had. */
void trail_take(const Walker *walker, Trail *trail, Place *end, uint32_t edge);
/* The same for rounds of a way without operations that leads back to its state, up to a position.
 */
void trail_repeat(const Walker *walker, Trail *trail, Place *end, IdSlice way, Pos until);

/* What `run` shows after `length` transitions: the place, the last transition, the mapping so far
 * and the ways on. */
void trail_report(Walker *walker, const Trail *trail, uint64_t length, Report *report);
/* The state there, and the transition into it. */
Highlight trail_highlight(const Walker *walker, const Trail *trail, uint64_t length);

#endif
