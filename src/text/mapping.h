/* Positions, spans, variables and mappings, as in the paper.
 *
 * The paper numbers the positions of a document from 1, so its span (1,3) of "abc" is "ab". Here
 * that is the Span {0, 2}. A mapping is a partial function from variables to spans. */
#ifndef SPANLAB_TEXT_MAPPING_H
#define SPANLAB_TEXT_MAPPING_H

#include "base/interner.h"

/* A position is an offset in bytes, from 0, between two letters. Users see text.h's offsets. */
typedef uint64_t Pos;
#define NO_POS UINT64_MAX

/* The text between two positions. */
typedef struct {
    Pos start, end;
} Span;
#define UNASSIGNED ((Span){NO_POS, NO_POS})

static inline bool span_is_assigned(Span span) {
    return span.start != NO_POS;
}

/* A variable is its place in a Variables table. As an enum, it does not mix with other indexes. */
typedef enum Var { NO_VAR = INT32_MAX } Var;
enum { MOST_VARIABLES = 10000 };

/* Names in order of first appearance. A zeroed table is empty. */
typedef struct {
    Interner names;
} Variables;

/* The variable of that name, which is copied if it is new. Fails past MOST_VARIABLES. */
Var variables_add(Variables *variables, const char *name);
void variables_add_all(Variables *variables, const Variables *more);
/* NO_VAR if there is none of that name. */
Var variables_find(const Variables *variables, const char *name);
Names variables_names(const Variables *variables);

static inline uint32_t variables_count(const Variables *variables) {
    return interner_count(&variables->names);
}

static inline const char *variable_name(const Variables *variables, Var var) {
    return interner_key(&variables->names, var);
}

/* A mapping is an array with a span for each variable of some table. This one assigns none. */
Span *mapping_new(const Variables *variables);

/* An operation opens or closes a variable: the paper's x⊢ and ⊣x. Those on n variables are numbered
 * from 0 to 2n - 1, each variable's opening just before its closing. */
typedef enum Op { NO_OP = INT32_MAX } Op;

static inline Op op_open(Var var) {
    return (Op)(var * 2);
}

static inline Op op_close(Var var) {
    return (Op)(var * 2 + 1);
}

static inline Var op_var(Op op) {
    return (Var)(op / 2);
}

static inline bool op_closes(Op op) {
    return op % 2 == 1;
}

/* The same operation on another variable. */
static inline Op op_on(Op op, Var var) {
    return op_closes(op) ? op_close(var) : op_open(var);
}

/* Records that the operation is done at this position. */
static inline void mapping_apply(Span *mapping, Op op, Pos position) {
    Span *span = &mapping[op_var(op)];
    if (op_closes(op))
        span->end = position;
    else
        span->start = position;
}

/* `x⊢` or `⊣x`, with a free name in backquotes, as an automaton's text has it. */
const char *op_symbol(const Variables *variables, Op op);

#endif
