/* One run, a transition at a time.
 *
 * The automaton is not deterministic, so a run has choices, and most of them lead nowhere. A sweep
 * from the end of the document backwards, the *guide*, tells for each position the states from
 * which the rest can still be accepted. With it a run finds its way without ever backing up. */
#ifndef SPANLAB_DEBUG_WALKER_H
#define SPANLAB_DEBUG_WALKER_H

#include "automaton/walk.h"
#include "debug/stepper.h"

/* Where a run stands: the paper's pair (q, i), and what it has done there. */
typedef struct {
    Pos position;
    State state;   /* of the product */
    uint32_t done; /* how many of the operations demanded at this position */
} Place;

/* A place that the search for a way has come to, and how. */
typedef struct {
    uint32_t edge;   /* the last one taken */
    uint32_t parent; /* the visit that it was taken from */
    Place place;
} WalkerVisit;

/* What steers a run up to a position: a backward sweep from there. */
typedef struct {
    Sweep *sweep;
    Pos end;
} Guide;

/* It works in the region that it was made in. Of its subject it needs only `product` and `text`. */
typedef struct {
    const Subject *subject;
    const Demand *demands; /* or NULL */
    Sweep *guide;
    VEC(Guide) lures; /* for a run that cannot accept, the nearest first */
    Region *region;
    /* Room for walker_way(), kept so that a long run does not allocate at each letter. */
    Visited visited;
    VEC(WalkerVisit) visits;
    Ids way;
} Walker;

/* Runs must agree with `demands`, one for each variable, which may be NULL and are not copied. */
Walker *walker_new(const Subject *subject, const Demand *demands);

/* If no run accepts, and nothing is demanded: makes the ways lead along the attempt that `why`
 * would explain. Otherwise such a run would idle in the first `.*` that it meets. */
void walker_aim_at_best_attempt(Walker *walker);

static inline Place walker_start(const Walker *walker) {
    return (Place){.position = 0, .state = walker->subject->product->start, .done = 0};
}

/* Whether a run that has come to the place can go on to accept; and whether it accepts there. */
bool walker_can_accept(Walker *walker, Place place);
bool walker_accepts(const Walker *walker, Place place);
/* Moves over an edge of the product; false, and no move, if it cannot be taken there. */
bool walker_take(const Walker *walker, Place *place, const Edge *edge);
/* The edges that can be taken, by their indexes in the product. */
Ids walker_choices(const Walker *walker, Place place);
/* A *way* is the edges up to and with the next letter, or up to acceptance. This one can still
 * accept if any can. If no letter can be read, it leads to where the run gets stuck. It is empty
 * once the run has accepted or is stuck, and valid until the next call. */
IdSlice walker_way(Walker *walker, Place place);

/* For a way that walker_way() has given: if it is a round of a `.*`, the last position, `limit` at
 * most, up to which the run has no reason to take another. Otherwise that of the place.
 */
Pos walker_idles_until(Walker *walker, Place place, IdSlice way, Pos limit);

/* Sees an edge of the product, with the position before it. */
typedef void (*EdgeVisitor)(void *data, const Edge *edge, Pos position);

/* Follows an accepting run, which must exist, and returns its mapping. `each`, unless it is NULL,
 * sees every edge. */
Span *walker_follow(Walker *walker, EdgeVisitor each, void *data);
/* The same run, but of a long stay in a loop over one class only the first and the last rounds
 * are seen. This takes almost no time for the text round a match. */
Span *walker_follow_briefly(Walker *walker, EdgeVisitor each, void *data);

/* A variable that an accepting run has opened and not closed is unassigned (section 3.2). */
void drop_open_spans(Span *mapping, const Variables *variables);

#endif
