/* Constructions as a lecturer does them on the blackboard, for `steps`.
 *
 * Each works on the automaton as it was given, under its names, with its sink and its useless
 * states. Where that automaton will not do, what is needed to prepare it is a step of its own. The
 * functions of the language need none of this: they are free to tidy first, and to take shortcuts.
 * Their results have the same mappings as those here, which the tests check.
 *
 * Each function reports all its steps, down to observer_conclude(), and returns its result. */
#ifndef SPANLAB_BLACKBOARD_BLACKBOARD_H
#define SPANLAB_BLACKBOARD_BLACKBOARD_H

#include "automaton/product.h"
#include "convert/spanner.h"

typedef struct {
    Observer *observer;     /* not NULL */
    const CharSet *letters; /* the alphabet; no other letter is shown or followed */
} Board;

/* Thompson's construction; for another kind of spanner, just its automaton. (given.c) */
const Automaton *board_thompson(const Board *board, const Spanner *spanner);
/* (closures.c) */
const Automaton *board_remove_epsilon(const Board *board, const Spanner *spanner);
/* The subset construction. (powerset.c) */
const Automaton *board_determinise(const Board *board, const Spanner *spanner);
/* Moore's refinement, which keeps a sink if there is one. (refinement.c) */
const Automaton *board_minimise(const Board *board, const Spanner *spanner);
/* Of the first two operands, then of that and the third, and so on. (pairs.c) */
const Automaton *board_product(const Board *board, const Spanner *const *operands, size_t count,
                               ProductKind kind);
/* A spanner that is no automaton is determinised first. (given.c) */
const Automaton *board_complete(const Board *board, const Spanner *spanner);
/* (given.c) */
const Automaton *board_reverse(const Board *board, const Spanner *spanner);
/* Determinise, complete, and swap. The spanner has no variables and no assertions. (given.c) */
const Automaton *board_complement(const Board *board, const Spanner *spanner);
/* State elimination. The spanner is hierarchical. (given.c) */
const Spanner *board_eliminate(const Board *board, const Spanner *spanner);

#endif
