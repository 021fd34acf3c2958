/* Variable-set automata (VA, section 3.2 of the paper) and variable-stack automata (appendix A).
 *
 * Ours extend the paper's in ways that add no power: several final states, ε-transitions, a set of
 * letters or of operations on one transition, and assertions such as \b. A run is valid if it opens
 * each variable at most once and closes only what is open. The mapping of an accepting run assigns
 * the variables that it closed.
 *
 * An automaton is immutable. Constructions make new ones through a Builder (builder.c), and their
 * results may share memory with their operands. */
#ifndef SPANLAB_AUTOMATON_AUTOMATON_H
#define SPANLAB_AUTOMATON_AUTOMATON_H

#include "syntax/tree.h"

/* States are numbered from 0. As an enum, a state does not mix with other indexes. */
typedef enum State { NO_STATE = INT32_MAX } State;

/* ---- Labels ---- */

typedef enum {
    LABEL_EPSILON,
    LABEL_LETTERS, /* reads one letter of a set that is not empty */
    LABEL_OP,      /* opens or closes one variable */
    LABEL_ASSERT,  /* reads nothing, and tests the letters on both sides of the position */
    LABEL_OP_SET,  /* does several operations at once; `open x` counts as before `close x` */
    LABEL_POP,     /* the bare `close` of a stack automaton: closes the variable opened last */
    LABEL_GUARD,   /* reads nothing, and tests the whole document; only in those of guarded.h */
} LabelKind;

/* Operations in increasing order, so `open x` stands right before `close x`. */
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
        const struct Guard *guard;
    };
} Label;

#define EPSILON ((Label){.kind = LABEL_EPSILON})

static inline Label label_letters(const CharSet *letters) {
    return (Label){.kind = LABEL_LETTERS, .letters = letters};
}

static inline Label label_op(Op op) {
    return (Label){.kind = LABEL_OP, .op = op};
}

static inline Label label_assertion(Assertion assertion) {
    return (Label){.kind = LABEL_ASSERT, .assertion = assertion};
}

/* Whether it only asks something of the position. */
static inline bool label_is_test(const Label *label) {
    return label->kind == LABEL_ASSERT || label->kind == LABEL_GUARD;
}

/* From operations in any order, which it copies. */
Label label_op_set(const Op *ops, size_t count);
/* The label for a node that is ε, letters or an assertion. */
Label label_of_atom(const Node *atom);
/* The operations that a label names: one, a set, or none. They live as long as `*label` does. */
OpSet label_ops(const Label *label);
/* A total order in which exactly the equal labels compare equal. */
int label_compare(const Label *left, const Label *right);

/* ---- Automata ---- */

typedef struct {
    State from, to;
    Label label;
    const Node *origin; /* the part of a formula that it stands for, or NULL */
} Edge;

typedef struct Automaton {
    const Variables *variables; /* may hold some that no transition uses */
    uint32_t state_count, edge_count;
    State start;
    const bool *final;          /* for each state */
    const Edge *edges;          /* sorted by `from`, and otherwise in order of making */
    const uint32_t *first_edge; /* state q has the edges from first_edge[q] to first_edge[q + 1] */
    const char *const *names;   /* for each state; NULL for q0, q1, … */
    const char *const *subsets; /* of `det`: what each state stands for; otherwise NULL */
    bool stack;                 /* a variable-stack automaton: it closes by LABEL_POP alone */
    /* Assertions were compiled into letters, taking the ends of what is read for the ends of the
     * document. So it is right on whole documents, but not as a part of a longer formula. */
    bool whole_document;
} Automaton;

/* A loop over the edges that leave a state. */
#define EACH_EDGE(edge, automaton, state)                                                          \
    for (const Edge *edge = (automaton)->edges + (automaton)->first_edge[state];                   \
         (edge) < (automaton)->edges + (automaton)->first_edge[(state) + 1]; (edge)++)

static inline uint32_t edge_index(const Automaton *automaton, const Edge *edge) {
    return (uint32_t)(edge - automaton->edges);
}

const char *state_name(const Automaton *automaton, State state);
/* By name, or by number among q0, q1, …; NO_STATE if there is none. */
State state_find(const Automaton *automaton, const char *name);
/* Whether some transition has a label of this kind. */
bool automaton_has(const Automaton *automaton, LabelKind kind);
/* A bit for each Assertion in use. */
unsigned automaton_assertions(const Automaton *automaton);

/* With its names written out, so that they survive when states are dropped. */
const Automaton *automaton_named(const Automaton *automaton);
/* The same over another table, which must have every variable that its transitions use. */
const Automaton *automaton_over(const Automaton *automaton, const Variables *variables);
/* A copy that shares no memory with the original, and has no origins. */
const Automaton *automaton_copy(const Automaton *automaton);
/* A graph for searching backwards: every edge is turned round, the old start is its only final
 * state, and it has no start. `origin_edges`, unless NULL, gets the index that each edge had. */
const Automaton *automaton_reversed(const Automaton *automaton, const uint32_t **origin_edges);

/* ---- Building ----
 *
 * Most constructions have one shape. A state of the result stands for a key: a struct without
 * padding, such as a pair of states. The states found so far are the work list:
 *
 *     state_for(&builder, &start_key, sizeof start_key);
 *     for (State state = 0; state < builder_count(&builder); state++) {
 *         const Key *key = state_key(&builder, state);
 *         …
 *         add_edge(&builder, state, state_for(&builder, &next_key, sizeof next_key), label);
 *     }
 *     return builder_finish(&builder, 0);
 *
 * So only what the start reaches is ever made. */

typedef struct {
    const Variables *variables;
    VEC(bool) final; /* for each state so far */
    VEC(Edge) edges;
    Interner keys; /* of state_for() */
    bool stack, whole_document;
} Builder;

/* An empty builder for an automaton over the same variables, and of the same sort, as `model`. */
Builder builder_like(const Automaton *model);

static inline uint32_t builder_count(const Builder *builder) {
    return (uint32_t)builder->final.count;
}

/* A new state that is not final. */
State add_state(Builder *builder);
/* The state that stands for `key`, added if it is new. Keys are compared byte by byte. All earlier
 * states of the builder must have come from this function too. */
State state_for(Builder *builder, const void *key, size_t size);
State state_for_ids(Builder *builder, const Ids *key);

/* The builder's copy of the key that a state stands for. It never moves. */
static inline const void *state_key(const Builder *builder, State state) {
    return interner_key(&builder->keys, state);
}

/* Both leave out an edge that would read from an empty set of letters. */
void add_edge(Builder *builder, State from, State to, Label label);
void add_edge_for(Builder *builder, State from, State to, Label label, const Node *origin);
/* Sorts the edges from index `first` on, which must all leave one state, by target and label. Equal
 * ones become one, and so do those that read letters into one target. */
void merge_edges(Builder *builder, size_t first);
/* Copies the states and edges of `part`, renumbering its variables by name. Final states are not
 * marked, and origins are dropped. Returns the number that its state 0 has got. */
State builder_embed(Builder *builder, const Automaton *part);
/* The automaton built so far. The builder may go on afterwards. */
const Automaton *builder_finish(const Builder *builder, State start);

#endif
