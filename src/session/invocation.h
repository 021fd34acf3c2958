/* A function of the language, and one use of it. */
#ifndef SPANLAB_SESSION_INVOCATION_H
#define SPANLAB_SESSION_INVOCATION_H

#include "blackboard/blackboard.h"
#include "text/text.h"

typedef struct Builtin Builtin;

/* A call whose arguments have been checked and evaluated. */
typedef struct {
    const Builtin *function;
    const Node *node; /* the call as it was written, for errors to point at */
    VEC(const Spanner *) operands;
    Names variables;
    Offsets offsets;         /* for positions in messages */
    const CharSet *alphabet; /* of `set alphabet` */
    /* Of `steps`; otherwise NULL. A function that `has_steps` then reports all of them. */
    Observer *observer;
} Invocation;

/* The result may share the operands' memory. */
typedef const Spanner *Application(const Invocation *invocation);

/* What the evaluator does with a call. */
typedef enum {
    EVALUATE_APPLY,    /* applies it in scratch memory, and keeps a copy of the result */
    EVALUATE_DEFER,    /* applies it and keeps the result, a deferred spanner (spanner.h) */
    EVALUATE_ANYWHERE, /* leaves its operand a tree, as it would for an operator */
    EVALUATE_IMPORT,   /* its argument is a path */
    EVALUATE_LITERAL,  /* the parser knows it, so it is in the table for `help` alone */
} Treatment;

enum { ANY_NUMBER = 1000000 };

typedef struct {
    size_t least, most;
} Arity;

struct Builtin {
    const char *name, *usage, *summary, *example;
    Arity operands, variables; /* the spanners come first, and then the names of variables */
    Treatment evaluation;
    Application *apply;
    bool has_steps;
    Operator operation; /* if `why` can explain the result by its operands */
};

static inline const Spanner *sole_operand(const Invocation *invocation) {
    return invocation->operands.at[0];
}

/* For a construction whose steps are wanted. */
static inline const Board *invocation_board(const Invocation *invocation) {
    const Board board = {invocation->observer, invocation->alphabet};
    return duplicate(&board, 1, sizeof board);
}

/* The automaton of an operand, to compute with. */
static inline const Automaton *compiled_operand(const Invocation *invocation, size_t which) {
    return spanner_compiled(invocation->operands.at[which]);
}

/* That of the first operand as users see it, for a construction that they can follow. */
static inline const Automaton *shown_operand(const Invocation *invocation) {
    return spanner_shown(sole_operand(invocation));
}

#endif
