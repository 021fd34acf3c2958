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

/* Every cycle of the frame must have a state that calls nothing. */
Guarded expand_calls(const Frame *frame);

#endif
