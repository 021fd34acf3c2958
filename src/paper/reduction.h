/* The reduction of EVAL to a plain automaton, from the proof of Theorem 5.7: the sets of states in
 * which runs can be, letter by letter, if they must agree with an extended mapping μ. */
#ifndef SPANLAB_PAPER_REDUCTION_H
#define SPANLAB_PAPER_REDUCTION_H

#include "paper/extended.h"

/* A state with the proof's counter c: how many of the operations that μ demands at the present
 * position have been done on the way to it. */
typedef struct {
    State state;
    uint32_t done;
} CountedState;

/* Sorted by `done` and then by `state`. A state occurs once, with the highest count that it can
 * have. Until the cache is next emptied, equal sets have equal `at`. */
typedef struct {
    const CountedState *at;
    size_t count;
} CountedStates;

bool counted_states_has(CountedStates states, CountedState wanted);

/* Such a set by its number in the cache. It is valid until the cache is next emptied, which only
 * reduction_demand(), reduction_resume() and reduction_tidy() do. */
typedef enum Reached { NOTHING_REACHED = 0 } Reached;

/* It works, and goes on allocating, in the region that it was made in. */
typedef struct Reduction Reduction;

/* No path of the automaton may repeat an operation: it is sequential, or a product of valid.h, or
 * one of those turned round. `ranks` has a number for each state. Any will do, but it saves time if
 * no transition leads to a lower one. At first μ is ∅. */
Reduction *reduction_new(const Automaton *automaton, const uint32_t *ranks);
/* Sets μ, as extended_assign() does. */
void reduction_demand(Reduction *reduction, const Demand *demands);
const ExtendedMapping *reduction_mapping(const Reduction *reduction);

/* extended_allows() for μ, which also decides the guards of a guarded automaton (guarded.h). */
bool reduction_allows(Reduction *reduction, const Text *document, const Label *label, Pos position);

/* All that these states reach at a position without reading a letter. */
Reached reduction_start(Reduction *reduction, const Text *document, IdSlice states, Pos position);
/* Reads the letter between two neighbouring positions, in either direction, and goes on as far as
 * it can without reading another. */
Reached reduction_step(Reduction *reduction, const Text *document, Reached reached, Pos from,
                       Pos to);
/* Whether some run is in a final state and has done all that is demanded at this position. */
bool reduction_is_final(const Reduction *reduction, CountedStates states, Pos position);

/* It grows each time that the cache is emptied. */
uint64_t reduction_generation(const Reduction *reduction);
CountedStates reduction_states(const Reduction *reduction, Reached reached);
/* The number of a set, which must not lie in the cache. The cache is emptied first if it is
 * full. */
Reached reduction_resume(Reduction *reduction, CountedStates states);
/* Empties the cache if it is full, and returns the number that `kept` has from now on. */
Reached reduction_tidy(Reduction *reduction, Reached kept);

#endif
