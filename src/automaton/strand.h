/* The steps of one path through an ordered program, as transitions of a guarded automaton. */
#ifndef SPANLAB_AUTOMATON_STRAND_H
#define SPANLAB_AUTOMATON_STRAND_H

#include "automaton/guarded.h"
#include "automaton/ledger.h"

/* A program as a part of an automaton. */
typedef struct {
    const Program *program;
    Ledgers *ledgers;
    const Var *variables; /* the automaton's variable for each of the program's */
} Routine;

Routine routine_new(const Program *program, const Variables *variables);

/* How a program's main scope is to be followed. Every other scope is followed by its best way. */
typedef enum {
    FOLLOW_ALL_WAYS,
    FOLLOW_BEST_WAY,
    FOLLOW_SILENTLY, /* by the best way, and assigning nothing */
} Manner;

/* A path that is being followed: that of the formula itself, or that through the body of a
 * look-ahead which has captures. It has no padding, so it can be part of a key. */
typedef struct {
    Address address;
    Ledger ledger;
} Strand;

#define NO_STRAND ((Strand){NO_ADDRESS, BLANK_LEDGER})

/* The strand at `address`, moved past the instructions that need no transition. Its ledger is
 * WRONG_GUESS if it cannot succeed from there. */
Strand strand_at(const Routine *routine, Manner manner, Address address, Ledger ledger);

typedef struct {
    Label label;
    const Node *origin;
    Strand next;
    Strand begun; /* in the body of a look-ahead that this step passes; or NO_STRAND */
} StrandStep;

typedef VEC(StrandStep) StrandSteps;

/* Appends the steps of a strand, the preferred one first. At an END there are none. */
void strand_steps(const Routine *routine, Manner manner, Strand strand, StrandSteps *steps);

#endif
