/* The subset construction, done on demand. Its automaton has no stack and no sets of operations;
 * an assertion counts as one more symbol. */
#ifndef SPANLAB_AUTOMATON_SUBSETS_H
#define SPANLAB_AUTOMATON_SUBSETS_H

#include "automaton/alphabet.h"
#include "automaton/walk.h"

/* Subsets are numbered in order of discovery. */
typedef enum Subset { EMPTY_SUBSET = 0 } Subset;

typedef struct {
    Symbol symbol;
    Subset target;
} Move;

typedef VEC(Move) Moves;

typedef struct {
    const Automaton *automaton;
    const Alphabet *alphabet;
    Interner members;
    VEC(Moves) moves; /* `at` is NULL until they are computed */
    Visited visited;
    Ids states, symbols;
    Ids *targets; /* for each symbol */
} Subsets;

Subsets *subsets_new(const Automaton *automaton);
/* The ε-closure of a state. */
Subset subsets_start(Subsets *subsets, State state);
/* Those that lead somewhere, by increasing symbol. */
Moves subsets_moves(Subsets *subsets, Subset subset);
Subset subsets_step(Subsets *subsets, Subset subset, Symbol symbol);
bool subsets_accept(const Subsets *subsets, Subset subset);

static inline IdSlice subsets_members(const Subsets *subsets, Subset subset) {
    return interner_ids(&subsets->members, subset);
}

/* The paper's construction. With `named`, states remember their subsets. */
const Automaton *determinise(const Automaton *automaton, bool named, Observer *observer);

#endif
