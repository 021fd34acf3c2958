/* Deciding which round of which group gives a variable its span.
 *
 * A backtracker overwrites: a group keeps its last round, and a name takes the lowest-numbered
 * group that is set. An automaton opens a variable only once, and cannot take it back. So each time
 * that a path enters a group, the automaton guesses whether this is the round that counts. If so it
 * opens the variable, and otherwise it passes in silence. A *ledger* keeps what is needed to check
 * the guesses, so that on each path exactly the right ones survive. */
#ifndef SPANLAB_AUTOMATON_LEDGER_H
#define SPANLAB_AUTOMATON_LEDGER_H

#include "priority/program.h"

/* A ledger's number among those of its program. */
typedef enum Ledger { BLANK_LEDGER = 0, WRONG_GUESS = INT32_MAX } Ledger;

/* The ledgers of one program. It grows in the current region. No function takes WRONG_GUESS. */
typedef struct Ledgers Ledgers;

Ledgers *ledgers_new(const Program *program);
/* How many there have been so far. */
size_t ledgers_count(const Ledgers *ledgers);

/* After an OPEN of the group: with the guess that this round counts, or that it does not. */
Ledger ledger_open(Ledgers *ledgers, Ledger ledger, GroupId group);
Ledger ledger_pass(Ledgers *ledgers, Ledger ledger, GroupId group);
/* After a CLOSE of the group. `counts` says whether that is the end of the round that counts. */
Ledger ledger_close(Ledgers *ledgers, Ledger ledger, GroupId group, bool *counts);
/* On arrival at an instruction. It forgets what no longer matters, and is WRONG_GUESS if a guess
 * can no longer come true. At an END that leaves BLANK_LEDGER or WRONG_GUESS. */
Ledger ledger_at(Ledgers *ledgers, Ledger ledger, Address address);

/* Whether any group lies ahead of an instruction. */
bool groups_lie_ahead(const Ledgers *ledgers, Address address);

/* The body of a look-ahead is followed beside the path that passed it, each with a ledger. */
typedef struct {
    Ledger of_body, of_path;
} Division;

typedef VEC(Division) Divisions;

/* All the guesses of how to divide a ledger at a LOOK. */
Divisions ledger_divide(Ledgers *ledgers, Ledger ledger, const Instruction *look);

#endif
