/* Reachability, and the constructions that need nothing more. */
#ifndef SPANLAB_AUTOMATON_WALK_H
#define SPANLAB_AUTOMATON_WALK_H

#include "automaton/observer.h"

/* Sets of label kinds. */
enum {
    VIA_EPSILON = 1 << LABEL_EPSILON,
    VIA_ANY = 0xFF,
    VIA_NO_LETTER = VIA_ANY & ~(1 << LABEL_LETTERS),
};

/* A set of small numbers that is emptied in constant time. */
typedef struct {
    uint32_t *stamps;
    uint32_t stamp;
    size_t size;
} Visited;

Visited visited_new(size_t size);
void visited_clear(Visited *visited);

/* Says whether it is new. */
static inline bool visit(Visited *visited, uint32_t id) {
    const bool fresh = visited->stamps[id] != visited->stamp;
    visited->stamps[id] = visited->stamp;
    return fresh;
}

static inline bool was_visited(const Visited *visited, uint32_t id) {
    return visited->stamps[id] == visited->stamp;
}

/* Extends `states` by all they reach over these kinds of edge, and drops repeats. Afterwards
 * `visited` holds exactly those. */
void close_over(const Automaton *automaton, unsigned via, Ids *states, Visited *visited);
/* For each state, whether it reaches a final one. */
const bool *reaches_final(const Automaton *automaton);
/* The states that the start reaches, each after those it leads to, cycles apart. */
Ids postorder(const Automaton *automaton);
/* For each state, its strongly connected component; NO_ID if the start does not reach it. No edge
 * leads to a lower number. */
const uint32_t *components(const Automaton *automaton);
/* For each state, whether it comes to a transition of this kind over the kinds in `via`. */
Visited leads_to(const Automaton *automaton, LabelKind kind, unsigned via);

/* Only the states for which `keep` is set, and the start. Order and names stay. */
const Automaton *automaton_restricted(const Automaton *automaton, const bool *keep);
const Automaton *trim(const Automaton *automaton);
/* Names stay; states that only ε-transitions led to go. */
const Automaton *remove_epsilon(const Automaton *automaton, Observer *observer);
/* Over the variables of both. The new start is state 0, followed by the states of each. */
const Automaton *automaton_union(const Automaton *left, const Automaton *right);
/* Sorts the builder's edges from `first` on, which leave one state, and merges parallel ones. */
void merge_edges(Builder *builder, size_t first);

#endif
