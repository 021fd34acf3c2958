/* The valid runs of any automaton: those that open a variable at most once, and close only what
 * is open. Variables may stay open. */
#ifndef SPANLAB_AUTOMATON_VALID_H
#define SPANLAB_AUTOMATON_VALID_H

#include "automaton/automaton.h"

typedef enum { BLOCKED_REUSE, BLOCKED_NOT_OPEN, BLOCKED_EMPTY_STACK } BlockReason;

/* An edge of the source that no run may take from a state of the product. */
typedef struct {
    State from;
    const Edge *edge;
    BlockReason reason;
    Var var;
} Blocked;

typedef struct {
    const Automaton *source;
    /* The source's states times what is known of the variables. Its paths are the valid runs,
     * dead ends included, and it has no stack. */
    const Automaton *product;
    VEC(State) source_state;
    VEC(const Edge *) source_edge;
    VEC(Blocked) blocked; /* sorted by state */
} ValidRuns;

const ValidRuns *valid_runs(const Automaton *source);

/* Equivalent, without a stack and without sets of operations. */
const Automaton *plain_automaton(const Automaton *automaton);
/* Equivalent, plain, trim and sequential; assertions stay. Exponential in the number of variables
 * at worst, and linear if the automaton is sequential already. */
const Automaton *sequential_automaton(const Automaton *automaton);

#endif
