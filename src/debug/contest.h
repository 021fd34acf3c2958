/* The ways in which a formula matches from one start, and where those that answer a question part
 * from the backtracker's own. */
#ifndef SPANLAB_DEBUG_CONTEST_H
#define SPANLAB_DEBUG_CONTEST_H

#include "automaton/guarded.h"
#include "debug/question.h"

/* It works in the region that it was made in. */
typedef struct Contest Contest;

/* Among the paths from `entry`, which is one of the program's two starts. The question must have no
 * stranger among the program's variables, and its wordings count in place of their spans. */
Contest *contest_new(const Program *program, Address entry, const Question *question);
/* No way that answers the question starts after this position. */
Pos contest_last_start(const Contest *contest);
/* Whether one starts at this position. */
bool contest_has_answer(Contest *contest, Pos start);

/* A choice at which the backtracker takes the way that it prefers, and another path does not. */
typedef struct {
    const Guard *guard; /* a GUARD_ELSE of the main scope, which fails there */
    Pos position;
} Parting;

/* The last one for any way that answers the question. From `start` there must be such a way, and
 * the backtracker's must not be one. */
Parting contest_parting(Contest *contest, Pos start);

#endif
