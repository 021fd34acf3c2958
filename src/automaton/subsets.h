/* The subset construction (Proposition 6.5 of the paper), done on demand.
 *
 * Its automaton must be plain: without a stack and without sets of operations. Operations and
 * assertions count as symbols like letters, so what is made deterministic is the word that a run
 * spells. One mapping may still have several words, unless the automaton is in normal form. */
#ifndef SPANLAB_AUTOMATON_SUBSETS_H
#define SPANLAB_AUTOMATON_SUBSETS_H

#include "automaton/alphabet.h"
#include "automaton/walk.h"

/* A set of states that is closed under ε-transitions. Subsets are numbered in order of discovery,
 * after the empty one. */
typedef enum Subset { EMPTY_SUBSET = 0 } Subset;

typedef struct {
    Symbol symbol;
    Subset target;
} Move;

typedef VEC(Move) Moves;

/* The subsets found so far. It grows in the current region, so use it in the one that made it. */
typedef struct {
    const Automaton *automaton;
    const Alphabet *alphabet;
    Interner members; /* of each subset, sorted */
    VEC(Moves) moves; /* of each subset; `at` is NULL until they are computed */
    /* Room to work in. */
    Visited visited;
    Ids states, symbols;
    Ids *targets; /* for each symbol; all are empty between calls */
} Subsets;

Subsets *subsets_new(const Automaton *automaton);
/* The ε-closure of a state. */
Subset subsets_start(Subsets *subsets, State state);
/* The moves to subsets that are not empty, by increasing symbol. They are computed once. */
Moves subsets_moves(Subsets *subsets, Subset subset);
/* All that the members reach by the symbol and then by ε; EMPTY_SUBSET if that is nothing. */
Subset subsets_step(Subsets *subsets, Subset subset, Symbol symbol);
/* Whether some member is final. */
bool subsets_accept(const Subsets *subsets, Subset subset);

/* In increasing order. They never move. */
static inline IdSlice subsets_members(const Subsets *subsets, Subset subset) {
    return interner_ids(&subsets->members, subset);
}

/* The whole construction: a state for each subset that the start reaches, but for the empty one.
 * With `named`, the states remember their subsets, for pictures. */
const Automaton *determinise(const Automaton *automaton, bool named);

#endif
