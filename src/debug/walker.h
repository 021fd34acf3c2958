/* One run, a transition at a time. A backward sweep tells which ways can still accept. */
#ifndef SPANLAB_DEBUG_WALKER_H
#define SPANLAB_DEBUG_WALKER_H

#include "automaton/walk.h"
#include "debug/stepper.h"

typedef struct {
    Pos position;
    State state;   /* of the product */
    uint32_t done; /* of the operations demanded at this position */
} Place;

typedef struct {
    uint32_t edge, parent;
    Place place;
} WalkerVisit;

/* It works in the region that it was made in. */
typedef struct {
    const Subject *subject;
    Sweep *guide;
    Region *region;
    Visited visited;
    VEC(WalkerVisit) visits;
    Ids way;
} Walker;

/* Runs must agree with `demands`, which may be NULL. */
Walker *walker_new(const Subject *subject, const Demand *demands);

static inline Place walker_start(const Walker *walker) {
    return (Place){0, walker->subject->product->start, 0};
}

bool walker_can_accept(Walker *walker, Place place);
bool walker_accepts(const Walker *walker, Place place);
/* Moves over an edge of the product; false if it cannot be taken there. */
bool walker_take(const Walker *walker, Place *place, const Edge *edge);
/* Edges on, up to and with the next letter, that can still accept if any can; if no letter can be
 * read, up to where the run gets stuck. Empty at either end. Valid until the next call. */
IdSlice walker_way(Walker *walker, Place place);
/* The edges that can be taken. */
Ids walker_choices(const Walker *walker, Place place);

/* Follows an accepting run, which must exist, and returns its mapping. `each`, unless NULL, sees
 * every edge with the position before it. */
Span *walker_follow(Walker *walker, void (*each)(void *, const Edge *, Pos), void *context);

/* A run that the user steers: the edges taken so far, of which `length` count. */
typedef struct {
    Ids edges;
    size_t length;
} Trail;

/* Where the trail ends; `mapping`, unless NULL, gets its operations. */
Place trail_end(const Walker *walker, const Trail *trail, Span *mapping);
void trail_report(Walker *walker, const Trail *trail, Report *report);
Highlight trail_highlight(const Walker *walker, const Trail *trail);

#endif
