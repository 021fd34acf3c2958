/* What can happen next to each variable, on the paths from each state.
 *
 * Constructions that track variables use this to stay small: they forget a variable's status once
 * no operation on it lies ahead, and give up a state as soon as its status is sure to be violated.
 */
#ifndef SPANLAB_AUTOMATON_OUTLOOK_H
#define SPANLAB_AUTOMATON_OUTLOOK_H

#include "automaton/automaton.h"
#include "base/bits.h"

/* Several of these may hold at once, on different paths. */
typedef enum {
    NEXT_OPEN,    /* on some path, the next operation on the variable opens it */
    NEXT_CLOSE,   /* on some path, the next operation on the variable closes it */
    NEXT_NOTHING, /* some path reaches a final state without an operation on it */
    NEXT_KINDS,
} Next;

typedef struct {
    size_t words; /* in one set of variables */
    Bits *sets;   /* for each state, a set for each kind of Next */
} Outlook;

/* It is right for the states that the start reaches. The bare `close` of a stack automaton names no
 * variable, and so counts as no operation. */
Outlook outlook_of(const Automaton *automaton);

/* The variables for which `next` holds at a state. */
static inline Bits *outlook_set(const Outlook *outlook, State state, Next next) {
    return outlook->sets + ((size_t)state * NEXT_KINDS + next) * outlook->words;
}

static inline bool outlook_has(const Outlook *outlook, State state, Next next, Var var) {
    return bits_has(outlook_set(outlook, state, next), var);
}

/* Whether any operation on the variable lies ahead. If none does, its status no longer matters. */
static inline bool outlook_mentions(const Outlook *outlook, State state, Var var) {
    return outlook_has(outlook, state, NEXT_OPEN, var) ||
           outlook_has(outlook, state, NEXT_CLOSE, var);
}

/* Decides whether a trim automaton is sequential (Proposition 5.5 of the paper). Returns NO_VAR if
 * it is. Otherwise some accepting path opens the result twice, closes it while it is not open, or
 * leaves it open. */
Var misused_variable(const Automaton *trimmed, const Outlook *outlook);

#endif
