/* The one syntax tree. Nodes are immutable and may be shared.
 *
 * A formula is a tree of the kinds up to NODE_CAPTURE. The parser also makes names, calls and
 * literals, which evaluation replaces. The constructors bound depth and size, so that walking a
 * tree by recursion is safe and ends soon. */
#ifndef SPANLAB_SYNTAX_TREE_H
#define SPANLAB_SYNTAX_TREE_H

#include "text/mapping.h"
#include "text/unicode.h"

typedef enum {
    NODE_EMPTY,
    NODE_LETTERS,
    NODE_ASSERT,
    NODE_CONCAT,
    NODE_UNION,
    NODE_REPEAT,
    NODE_CAPTURE,
    NODE_NAME,
    NODE_CALL,
    NODE_AUTOMATON,
    NODE_RULE,
    NODE_EMBEDDED, /* an evaluated operand that is no formula */
} NodeKind;

enum {
    DEEPEST_NESTING = 2000, /* brackets in one expression */
    DEEPEST_TREE = 10000,
    LARGEST_TREE = 4000000,
    MOST_REPETITIONS = 1000000,
};
#define UNBOUNDED UINT32_MAX

typedef struct Node Node;
typedef VEC(const Node *) Nodes;

typedef struct {
    const char *variable;
    Range range;
    const Node *body;
} Conjunct;

typedef struct {
    const Node *root;
    VEC(Conjunct) conjuncts;
} Rule;

typedef struct {
    const char *variable; /* NULL in the bare `close` of a stack automaton */
    bool closes;
} OpText;

/* A transition reads `atom` (ε, letters or an assertion), or else does `ops`. */
typedef struct {
    const char *from, *to;
    const Node *atom;
    VEC(OpText) ops;
    Range range;
} TransitionText;

typedef struct {
    bool stack;
    const char *start;
    Names finals, other_states;
    VEC(TransitionText) transitions;
} AutomatonText;

struct Automaton;

struct Node {
    NodeKind kind;
    uint32_t count; /* of children; a repetition or capture has one */
    const Node *const *children;
    Range range;
    union {
        const CharSet *letters;
        Assertion assertion;
        struct {
            uint32_t min, max;
        };
        const char *name; /* of a variable, a definition or a function */
        const AutomatonText *automaton_text;
        const Rule *rule;
        const struct Automaton *automaton;
    };
    uint32_t depth, size, hash;
    bool has_variables;
};

/* Completes `parts`: copies its children and derives the last four fields. */
const Node *node_new(Node parts);
const Node *node_empty(Range range);
const Node *node_letters(const CharSet *letters, Range range);
/* `[^\s\S]`, which has no mappings. */
const Node *node_nothing(void);
/* `.*` */
const Node *node_anything(void);
/* These two give the only part if there is one, and ε or nothing if there is none. */
const Node *node_concat(const Nodes *parts, Range range);
const Node *node_union(const Nodes *parts, Range range);
const Node *node_repeat(const Node *body, uint32_t min, uint32_t max, Range range);
const Node *node_capture(const char *variable, const Node *body, Range range);
/* `.* body .*` */
const Node *node_anywhere(const Node *body);
/* The same node over other children. */
const Node *node_with(const Node *node, const Nodes *children);

static inline const Node *node_body(const Node *node) {
    return node->children[0];
}

bool node_equal(const Node *left, const Node *right);
bool node_is_nothing(const Node *node);
bool node_is_anything(const Node *node);
/* Adds the variables of a formula in order of appearance. */
void node_variables(const Node *node, Variables *variables);
/* The first capture of `variable`, or of any if that is NULL; NULL if there is none. */
const Node *node_find_capture(const Node *node, const char *variable);
/* Appends the factors of a concatenation, however nested. */
void node_factors(const Node *node, Nodes *factors);
/* The text of a node that is a plain word, otherwise NULL. */
const char *node_word(const Node *node);

#endif
