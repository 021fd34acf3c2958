/* Positions, spans, variables and mappings. */
#ifndef SPANLAB_TEXT_MAPPING_H
#define SPANLAB_TEXT_MAPPING_H

#include "base/interner.h"

/* A position is an offset in bytes, from 0, between two letters. Users see text.h's offsets. */
typedef uint64_t Pos;
#define NO_POS UINT64_MAX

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

Var variables_add(Variables *variables, const char *name);
void variables_add_all(Variables *variables, const Variables *more);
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

/* An operation opens or closes a variable. */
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

static inline void mapping_apply(Span *mapping, Op op, Pos position) {
    *(op_closes(op) ? &mapping[op_var(op)].end : &mapping[op_var(op)].start) = position;
}

/* `x⊢` or `⊣x`. */
const char *op_symbol(const Variables *variables, Op op);

#endif
