/* What can happen next to each variable, on the paths from each state. */
#ifndef SPANLAB_AUTOMATON_OUTLOOK_H
#define SPANLAB_AUTOMATON_OUTLOOK_H

#include "automaton/automaton.h"
#include "base/bits.h"

typedef enum {
    NEXT_OPEN,    /* on some path, the next operation on the variable opens it */
    NEXT_CLOSE,   /* …closes it */
    NEXT_NOTHING, /* some path reaches a final state without an operation on it */
    NEXT_KINDS,
} Next;

typedef struct {
    size_t words;
    Bits *sets;
} Outlook;

/* Covers the states that the start reaches. */
Outlook outlook_of(const Automaton *automaton);

static inline bool outlook_has(const Outlook *outlook, State state, Next next, Var var) {
    return bits_has(outlook->sets + ((size_t)state * NEXT_KINDS + next) * outlook->words, var);
}

/* Whether any operation on the variable lies ahead. If none does, its status no longer matters. */
static inline bool outlook_mentions(const Outlook *outlook, State state, Var var) {
    return outlook_has(outlook, state, NEXT_OPEN, var) ||
           outlook_has(outlook, state, NEXT_CLOSE, var);
}

/* A variable that some path of a trim automaton misuses; NO_VAR if it is sequential. */
Var misused_variable(const Automaton *trimmed, const Outlook *outlook);

#endif
