/* Among all the runs that fail, the one that a person wants to hear about. */
#ifndef SPANLAB_DEBUG_ATTEMPT_H
#define SPANLAB_DEBUG_ATTEMPT_H

#include "debug/march.h"
#include "debug/subject.h"

/* For each edge, how far into the automaton a run is that has just taken it; NO_DEPTH for an edge
 * that reads no letter, and for a leading `.*`. Along a run it falls only within a loop. */
const uint32_t *edge_depths(const Automaton *automaton);
enum { NO_DEPTH = 0 };

typedef struct {
    uint32_t depth;
    Pos position; /* before the last of the first letters in a row that are read at this depth */
} Deepest;

/* Marches on until no run is left or the text ends. `depths` are those of the marching automaton,
 * and the march's memos must serve nothing else. */
Deepest deepest_letter(March *march, const Automaton *automaton, const uint32_t *depths);

typedef enum {
    ATTEMPT_FURTHEST, /* the runs that get furthest in the document */
    ATTEMPT_DEEPEST,  /* those that get furthest through the spanner, while others idle in a `.*` */
    ATTEMPT_UNBEGUN,  /* none reads a letter but in a leading `.*`; these are the first to try */
} AttemptKind;

/* Some runs, where they end. */
typedef struct {
    AttemptKind kind;
    Pos position;
    IdSlice states; /* of the product, sorted */
    IdSlice ready;  /* those of them that have done all operations demanded at the position */
    /* Of ATTEMPT_DEEPEST: the position after the deepest letter, and the states that it led to. */
    Pos deepest_position;
    IdSlice deepest_states;
} Attempt;

/* No run may accept. `forward` is a sweep of the product under `demands`. */
Attempt best_attempt(const Subject *subject, Sweep *forward, const Demand *demands);

/* For each edge, whether it is a *gap*: in a loop, it reads any letter, or any within a line. */
const bool *gap_edges(const Automaton *automaton);
/* Depths and gaps for the edges of a subject's product. They are measured on what the user sees,
 * since the product may have unrolled a loop. */
const uint32_t *product_depths(const Subject *subject);
const bool *product_gaps(const Subject *subject);

#endif
