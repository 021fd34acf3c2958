/* The status of the variables along a run: each is unused, open or closed. valid.c and sequential.c
 * both build a product of an automaton with it, and this is what they share.
 *
 * There are 3^k statuses of k variables. To meet few of them, a variable's status is forgotten as
 * soon as no operation on it lies ahead (outlook.h). So x1{"a"}? x2{"b"}? … x60{"z"}? never tracks
 * more than one. */
#ifndef SPANLAB_AUTOMATON_STATUS_H
#define SPANLAB_AUTOMATON_STATUS_H

#include "automaton/outlook.h"

typedef struct {
    State state;  /* of the source */
    Ids last_ops; /* sorted: the last operation on each variable that is used and not forgotten */
    Ids stack;    /* of a stack automaton: the open variables, the innermost last */
} Status;

typedef struct {
    const Automaton *source;
    Outlook outlook;
    Builder builder; /* of the product, which has no stack; its start is state 0 */
    Status status;   /* the one being worked on */
    Interner lists;  /* of last operations, and stacks */
    Ids kept;        /* room for one list */
} StatusProduct;

/* A product that has only its start so far. */
StatusProduct status_product(const Automaton *source);
/* Makes the working status that for which a state of the product stands. */
void status_load(StatusProduct *product, State state);
/* The state of the product for the working status, moved to the source's state `target`. */
State status_store(StatusProduct *product, State target);
/* Records an operation. If it is not valid, changes nothing and returns false. */
bool status_apply(Status *status, Op op);

#endif
