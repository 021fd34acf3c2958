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

/* By start, and then by end. */
static inline int span_compare(Span left, Span right) {
    if (left.start != right.start)
        return COMPARE(left.start, right.start);
    return COMPARE(left.end, right.end);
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

/* The paper's mapping is an array with a span for each variable of some table. The code that knows
 * only the paper takes it in that form. This one assigns none. */
Span *mapping_new(const Variables *variables);

/* A mapping as it is listed: the paper's, or one of multi(), where a variable holds a list. */
typedef struct {
    const Span *spans;
    /* NULL if `spans` has one entry for each variable. Otherwise the list of a variable v goes from
     * starts[v] up to starts[v + 1]. It is sorted by start and then by end, and has no repeats. */
    const uint32_t *starts;
} Mapping;

typedef struct {
    const Span *at;
    size_t count;
} SpanList;

static inline Mapping mapping_of(const Span *one_for_each_variable) {
    return (Mapping){one_for_each_variable, NULL};
}

static inline bool mapping_has_lists(Mapping mapping) {
    return mapping.starts != NULL;
}

/* The spans of a variable in a mapping of either kind. There are none if it is unassigned. */
static inline SpanList mapping_spans(Mapping mapping, Var var) {
    if (mapping_has_lists(mapping))
        return (SpanList){mapping.spans + mapping.starts[var],
                          mapping.starts[var + 1] - mapping.starts[var]};
    return (SpanList){mapping.spans + var, span_is_assigned(mapping.spans[var]) ? 1 : 0};
}

/* In the current region. */
Mapping mapping_copy(Mapping mapping, const Variables *variables);
/* The order of `set sort on`: variable by variable, and span by span. Where one runs out of spans,
 * it comes last. */
int mapping_compare(Mapping left, Mapping right, const Variables *variables);
/* The bytes in all its spans together. */
uint64_t mapping_bytes(Mapping mapping, const Variables *variables);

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

/* Records that the operation is done at this position. The ends of the spans lie in the order of
 * their operations, so this needs no branch. */
static inline void mapping_apply(Span *mapping, Op op, Pos position) {
    _Static_assert(sizeof(Span) == 2 * sizeof(Pos) && offsetof(Span, end) == sizeof(Pos),
                   "a span is its start and then its end");
    *(Pos *)((char *)mapping + op * sizeof(Pos)) = position;
}

/* `x⊢` or `⊣x`, with a free name in backquotes, as an automaton's text has it. */
const char *op_symbol(const Variables *variables, Op op);

#endif
