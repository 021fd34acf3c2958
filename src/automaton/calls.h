/* An automaton whose states may call ordered programs, and the guarded automaton that it stands
 * for. */
#ifndef SPANLAB_AUTOMATON_CALLS_H
#define SPANLAB_AUTOMATON_CALLS_H

#include "automaton/strand.h"

/* To enter the calling state is to start the program. The state's own transitions are ignored. */
typedef struct {
    uint32_t routine;
    Address entry;
    Manner manner;
    State after;       /* where to go on when the program has matched */
    State after_empty; /* the same, if it has read nothing */
} Call;

typedef struct {
    const Automaton *automaton;
    VEC(Routine) routines;
    const Call **calls; /* for each state; NULL for one that calls nothing */
} Frame;

/* ---- State by state (calls.c) ---- */

typedef struct Expansion Expansion;

/* It has only its start, state 0, so far. Every cycle of the frame must have a state that calls
 * nothing. */
Expansion *expansion_new(const Frame *frame);
const Builder *expansion_builder(const Expansion *expansion);
/* Appends the transitions of a state, which may add states, and says in the builder whether it is
 * final. Each state may have its turn once. One that never has stays a dead end. */
void expand_state(Expansion *expansion, State state);
Guarded expansion_finish(const Expansion *expansion);

/* ---- As a whole (expand.c) ---- */

/* `document` is as in guarded.h. */
Guarded expand_calls(const Frame *frame, const Text *document);

#endif
