/* An automaton as a graph: reachability, and the constructions that need nothing more. All of this
 * is about paths. It does not ask whether a path uses its variables validly. */
#ifndef SPANLAB_AUTOMATON_WALK_H
#define SPANLAB_AUTOMATON_WALK_H

#include "automaton/automaton.h"

/* The edges that a search may follow: a bit for each LabelKind. */
enum {
    VIA_EPSILON = 1 << LABEL_EPSILON,
    VIA_ANY = 0xFF,
    VIA_NO_LETTER = VIA_ANY & ~(1 << LABEL_LETTERS),
};

/* A set of numbers below `size` that is emptied in constant time. A number is a member if its entry
 * in `stamps` is the present `stamp`. */
typedef struct {
    uint32_t *stamps;
    uint32_t stamp;
    size_t size;
} Visited;

Visited visited_new(size_t size);
void visited_clear(Visited *visited);

static inline bool was_visited(const Visited *visited, uint32_t id) {
    return visited->stamps[id] == visited->stamp;
}

/* Adds a number, and says whether it is new. */
static inline bool visit(Visited *visited, uint32_t id) {
    const bool fresh = !was_visited(visited, id);
    visited->stamps[id] = visited->stamp;
    return fresh;
}

/* ---- Searches, each in linear time ---- */

/* Extends `states` by all that they reach over the edges in `via`, breadth first, and drops
 * repeats. Afterwards `visited` holds exactly those states. */
void close_over(const Automaton *automaton, unsigned via, Ids *states, Visited *visited);
/* The same over no edge: it drops repeats, and makes `visited` hold exactly these states. */
void visit_exactly(Ids *states, Visited *visited);
/* For each state, whether it reaches a final one. */
const bool *reaches_final(const Automaton *automaton);
/* The states that the start reaches, in the order in which a depth-first search leaves them. So
 * each comes after those that it leads to, unless they lead back to it. */
Ids postorder(const Automaton *automaton);
/* For each state, the number of its strongly connected component; NO_ID if the start does not reach
 * it. No edge leads to a lower number. */
const uint32_t *components(const Automaton *automaton);
/* The states that come to a transition of this kind over the edges in `via`, or have one. */
Visited leads_to(const Automaton *automaton, LabelKind kind, unsigned via);

/* ---- Constructions ---- */

/* Only the states for which `keep` is set, and the start. Order, names and origins stay. */
const Automaton *automaton_restricted(const Automaton *automaton, const bool *keep);
/* Only the states on a path from the start to a final state, and the start. */
const Automaton *trim(const Automaton *automaton);
/* Equivalent, without ε-transitions. Names stay; states that only ε-transitions led to go. */
const Automaton *remove_epsilon(const Automaton *automaton);

/* The mappings of either (Theorem 4.5 of the paper), over the variables of both. A new start has an
 * ε-transition into a copy of each operand. Neither operand may have a stack. */
const Automaton *automaton_union(const Automaton *left, const Automaton *right);

/* The states of automaton_union(left, right) that are the starts of its operands. */
typedef struct {
    State left, right;
} UnionStarts;

UnionStarts union_starts(const Automaton *left, const Automaton *right);

#endif
