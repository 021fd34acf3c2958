/* Variable-set and variable-stack automata. An automaton is immutable; constructions make new
 * ones through a Builder. */
#ifndef SPANLAB_AUTOMATON_AUTOMATON_H
#define SPANLAB_AUTOMATON_AUTOMATON_H

#include "syntax/tree.h"

typedef enum State { NO_STATE = INT32_MAX } State;

typedef enum {
    LABEL_EPSILON,
    LABEL_LETTERS,
    LABEL_OP,
    LABEL_ASSERT,
    LABEL_OP_SET, /* all at once, so `open x` comes before `close x` */
    LABEL_POP,    /* the bare `close` of a stack automaton */
} LabelKind;

/* In increasing order. */
typedef struct {
    const Op *at;
    size_t count;
} OpSet;

typedef struct {
    LabelKind kind;
    union {
        const CharSet *letters;
        Op op;
        Assertion assertion;
        const OpSet *ops;
    };
} Label;

typedef struct {
    State from, to;
    Label label;
    const Node *origin; /* the part of a formula that it stands for, or NULL */
} Edge;

typedef struct Automaton {
    const Variables *variables;
    uint32_t state_count, edge_count;
    State start;
    const bool *final;
    const Edge *edges;          /* sorted by `from`, and otherwise in order of making */
    const uint32_t *first_edge; /* for each state, and one more */
    const char *const *names;   /* NULL for q0, q1, … */
    const char *const *subsets; /* of `det`: what each state stands for; otherwise NULL */
    bool stack;
    /* Assertions were compiled into letters, so it is right on whole documents only. */
    bool whole_document;
} Automaton;

#define EACH_EDGE(edge, automaton, state)                                                          \
    for (const Edge *edge = (automaton)->edges + (automaton)->first_edge[state];                   \
         (edge) < (automaton)->edges + (automaton)->first_edge[(state) + 1]; (edge)++)

#define EPSILON ((Label){.kind = LABEL_EPSILON})

static inline Label label_letters(const CharSet *letters) {
    return (Label){.kind = LABEL_LETTERS, .letters = letters};
}

static inline Label label_op(Op op) {
    return (Label){.kind = LABEL_OP, .op = op};
}

Label label_op_set(const Op *ops, size_t count);
/* The label for ε, letters or an assertion. */
Label label_of_atom(const Node *atom);
/* The operations of any label; they live as long as it does. */
OpSet label_ops(const Label *label);
/* A total order in which equal labels compare equal. */
int label_compare(const Label *left, const Label *right);

static inline uint32_t edge_index(const Automaton *automaton, const Edge *edge) {
    return (uint32_t)(edge - automaton->edges);
}

const char *state_name(const Automaton *automaton, State state);
/* With its names written out, so that they survive when states are dropped. */
const Automaton *automaton_named(const Automaton *automaton);
/* By name, or by number among q0, q1, …; NO_STATE if there is none. */
State state_find(const Automaton *automaton, const char *name);
bool automaton_has(const Automaton *automaton, LabelKind kind);
/* A bit for each Assertion in use. */
unsigned automaton_assertions(const Automaton *automaton);

typedef struct {
    const Variables *variables;
    VEC(bool) final;
    VEC(Edge) edges;
    Interner keys;
    bool stack, whole_document;
} Builder;

/* For an automaton over the same variables, and of the same sort, as `model`. */
Builder builder_like(const Automaton *model);
State add_state(Builder *builder);
/* The state that stands for `key`, added if it is new. A construction that uses this alone can
 * take states 0, 1, 2, … as its work list. */
State state_for(Builder *builder, const void *key, size_t size);
State state_for_ids(Builder *builder, const Ids *key);
/* Leaves out an edge that reads from no letters. */
void add_edge(Builder *builder, State from, State to, Label label);
/* The builder may go on afterwards. */
const Automaton *builder_finish(const Builder *builder, State start);

static inline uint32_t builder_count(const Builder *builder) {
    return (uint32_t)builder->final.count;
}

/* Copies the states and edges of `part`, renumbering its variables by name; final states are not
 * marked. Returns the number that its state 0 has got. */
State builder_embed(Builder *builder, const Automaton *part);

/* The same over a table that has all of its variables. */
const Automaton *automaton_over(const Automaton *automaton, const Variables *variables);
/* Every edge turned round; `origin_edges` gets the index that each had before. */
const Automaton *automaton_reversed(const Automaton *automaton, const uint32_t **origin_edges);
/* A copy that shares no memory with the original, and has no origins. */
const Automaton *automaton_copy(const Automaton *automaton);

#endif
