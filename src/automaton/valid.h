/* The valid runs of any automaton (section 3.2 of the paper): those that open a variable at most
 * once, and close only what is open. A variable may stay open, and is then unassigned.
 *
 * An automaton may have paths that are no valid runs. The constructions here remove them, by
 * keeping the status of the variables in the state. That is exponential in the number of variables
 * at worst. */
#ifndef SPANLAB_AUTOMATON_VALID_H
#define SPANLAB_AUTOMATON_VALID_H

#include "automaton/automaton.h"

typedef enum {
    BLOCKED_REUSE,       /* it opens a variable that has been opened before */
    BLOCKED_NOT_OPEN,    /* it closes a variable that is not open */
    BLOCKED_EMPTY_STACK, /* it is a bare `close`, and nothing is open */
    BLOCKED_STILL_OPEN,  /* among repeated runs (repeated.h): it opens a variable that is open */
} BlockReason;

/* An edge of the source that no run may take from a state of the product. */
typedef struct {
    State from;       /* of the product */
    const Edge *edge; /* of the source */
    BlockReason reason;
    Var var; /* NO_VAR for an empty stack */
} Blocked;

typedef struct {
    const Automaton *source;
    /* The source's states times what is known of the variables. Its paths are the valid runs,
     * dead ends included. It has no stack, and its edges keep their origins. */
    const Automaton *product;
    VEC(State) source_state;       /* for each state of the product */
    VEC(const Edge *) source_edge; /* for each edge of the product */
    VEC(Blocked) blocked;          /* sorted by state */
} ValidRuns;

const ValidRuns *valid_runs(const Automaton *source);

/* Equivalent and plain: without a stack and without sets of operations. For a stack automaton this
 * is the inclusion of VAstk in VA. An automaton that is plain already is its own result. */
const Automaton *plain_automaton(const Automaton *automaton);
/* Equivalent, plain, trim and sequential (Proposition 5.6 of the paper); assertions stay. It takes
 * linear time if the automaton is sequential already. */
const Automaton *sequential_automaton(const Automaton *automaton);

#endif
