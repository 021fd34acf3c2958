/* What is legal in a spanner, and yet surely not what its author meant. */
#ifndef SPANLAB_ANALYSIS_MISTAKES_H
#define SPANLAB_ANALYSIS_MISTAKES_H

#include "convert/spanner.h"

typedef struct {
    Range where;
    const char *text; /* further lines are advice */
} Warning;

typedef VEC(Warning) Warnings;

/* Appends a warning for a repeated capture, for a spanner without any mapping, and for a variable
 * that no mapping assigns. It costs as much as `sat`, which is NP-complete (Theorem 6.1), so
 * callers bound it. The cheap warnings come first, and stay in `warnings` if the rest fails. */
void find_mistakes(const Spanner *spanner, Warnings *warnings);
/* The first of those alone, in time linear in the formula. With `surely` it warns only where no
 * second round can match. Without, it also warns of (x{…} | y{…})*, which is good style in the
 * paper's notation, but seldom what the author of a regex means. */
void find_repeated_captures(const Node *formula, bool surely, Warnings *warnings);
/* "nothing reaches the state s", with a question if a state S is reached; NULL if all are reached.
 * With `only_twins`, also NULL unless there is such a pair. */
const char *unreached_state_text(const Automaton *automaton, bool only_twins);
/* Why an automaton that the user wrote may lack mappings: it has no final state, or a state that
 * nothing reaches. NULL if neither is so, and for any other spanner. */
const char *structural_cause(const Spanner *spanner);

#endif
