/* The one syntax tree. Nodes are immutable and may be shared.
 *
 * A formula is a tree of the kinds up to NODE_CAPTURE. The parser also makes names, calls and
 * literals, which evaluation replaces. The constructors bound depth and size, so that walking a
 * tree by recursion is safe and ends soon.
 *
 * The paper's variable regex (RGX) needs only ε, letters, concatenation, union, star and capture.
 * Assertions and counted repetitions add nothing that Thompson's construction cannot do. The
 * regexes of other engines bring three things more:
 *
 * Order. A backtracker tries the children of a union from the left, and a repetition's body before
 * what follows it, unless the repetition is lazy. The set of all mappings does not depend on that
 * order, but first(), each(), atomic groups and the captures of a look-ahead do.
 *
 * Look-around and atomic groups, which see the whole document. The parser writes much in terms of
 * them: `a*+` is `(?>a*)`, and `\Z` and PCRE's `$` are `(?=\n?\z)`.
 *
 * Groups. Below a NODE_DIALECT every capture is a numbered group, as its engine has it: a later
 * round overwrites an earlier one, where a second assignment of a variable would kill the run. So
 * `pcre(/(?:(a)|b)*$/)` is
 *
 *     DIALECT pcre
 *       CONCAT
 *         REPEAT 0..∞ ── UNION ── CAPTURE "_1", group 1 ── LETTERS a
 *                              └─ LETTERS b
 *         LOOK ahead ── CONCAT ── REPEAT 0..1 ── LETTERS \n
 *                              └─ ASSERT end */
#ifndef SPANLAB_SYNTAX_TREE_H
#define SPANLAB_SYNTAX_TREE_H

#include "text/mapping.h"
#include "text/unicode.h"

typedef enum {
    NODE_EMPTY,
    NODE_LETTERS,
    NODE_ASSERT,
    NODE_CONCAT,
    NODE_UNION, /* its children are in the order in which a backtracker tries them */
    NODE_REPEAT,
    /* Reads nothing, and holds where its body matches some text that starts here, or, looking
     * behind, that ends here. A look-ahead assigns the captures of the first way in which its body
     * matches. A negated look assigns none of its captures, and the parsers allow none in a
     * look-behind that is not negated. */
    NODE_LOOK,
    /* Matches its body in the first way that a backtracker finds, and in no other. */
    NODE_ATOMIC,
    /* Another engine's regex. When its body has matched, each name becomes a variable with the span
     * of the lowest-numbered group of that name that is set. It holds no other dialect, and it
     * prints as it was written, so nothing may rewrite its body. */
    NODE_DIALECT,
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
    LARGEST_TREE = 4000000, /* nodes, a shared one counted each time */
    MOST_REPETITIONS = 1000000,
};
#define UNBOUNDED UINT32_MAX

typedef struct Node Node;
typedef VEC(const Node *) Nodes;

/* `x: body` in a rule. The range is that of `x`. */
typedef struct {
    const char *variable;
    Range range;
    const Node *body;
} Conjunct;

/* An extraction rule: `root & x: body & …`. */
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

/* An automaton as it was written, with names for states. */
typedef struct {
    bool stack;
    const char *start;
    Names finals, other_states;
    VEC(TransitionText) transitions;
} AutomatonText;

typedef struct {
    bool behind, negated;
} Look;

/* The anchors that a parser writes out in terms of look-around. */
typedef enum {
    NO_WRITTEN_ANCHOR,
    WRITTEN_BOUNDARY,    /* \b, where an engine's word letters are not those of any Assertion */
    WRITTEN_NO_BOUNDARY, /* \B likewise */
    WRITTEN_LINE_START,  /* a dialect's `^` at each line, which does not hold after a final newline
                          */
    WRITTEN_NEAR_END,    /* \Z, and PCRE's `$` */
} WrittenAnchor;

/* The engines read different syntax, which the parser has dealt with. What remains in the tree is
 * that they differ in when a round that reads nothing ends a repetition. grok() is Ruby. */
typedef enum { DIALECT_PCRE, DIALECT_RUBY } Dialect;

/* What a NODE_DIALECT knows besides its body. */
typedef struct {
    Dialect dialect;
    uint32_t group_count; /* its groups have the numbers from 1 to this */
    const char *written;  /* the whole call, as in `pcre(/a+/i)`: the text of the node's range */
    Names macros;         /* the grok definitions that it took from a library, each `NAME regex` */
} DialectRegex;

/* Where a node comes from that a grok macro brought in. The node's own range is then the `%{…}`
 * that the user wrote. */
typedef struct MacroPlace {
    const char *name;
    Range range;                    /* within the macro's definition */
    const struct MacroPlace *outer; /* of the `%{…}` that used this macro; NULL if the user did */
} MacroPlace;

struct Automaton;

struct Node {
    NodeKind kind;
    uint32_t count; /* of children; the kinds from NODE_REPEAT to NODE_CAPTURE have one, the body */
    const Node *const *children;
    Range range;
    const MacroPlace *macro; /* or NULL */
    WrittenAnchor anchor;    /* what this union or look-ahead stands for; it changes no meaning */
    union {
        const CharSet *letters;
        Assertion assertion;
        struct {
            uint32_t min, max; /* rounds; `max` may be UNBOUNDED */
            bool lazy;         /* a backtracker tries fewer rounds first */
        };
        Look look;
        const DialectRegex *regex;
        struct {
            const char *name; /* of a variable, a definition or a function */
            /* Of a capture: its number within a dialect, otherwise 0. Groups may share a name, and
             * those of a branch reset, `(?|…)`, also a number. A group never holds one of its own
             * number. Brackets that do not capture leave no node. */
            uint32_t group;
        };
        const AutomatonText *automaton_text;
        const Rule *rule;
        const struct Automaton *automaton;
    };
    /* node_new() derives the rest. */
    uint32_t depth, size, hash;
    bool has_variables;
    bool is_formula;      /* all its nodes are of such kinds, so it holds no name and no call */
    bool beyond_thompson; /* it is or holds a look-around, an atomic group or a dialect */
};

/* Completes `parts`: copies its children and derives the last fields. Fails with FAULT_TOO_LARGE
 * past DEEPEST_TREE or LARGEST_TREE, as all the constructors do. */
const Node *node_new(Node parts);
const Node *node_empty(Range range);
const Node *node_letters(const CharSet *letters, Range range);
const Node *node_assert(Assertion assertion, Range range);
/* `[^\s\S]`, which has no mappings. */
const Node *node_nothing(void);
/* `.*` */
const Node *node_anything(void);
/* These two give the only part if there is one, and ε or nothing if there is none. */
const Node *node_concat(const Nodes *parts, Range range);
const Node *node_union(const Nodes *parts, Range range);
/* A greedy repetition, and a lazy one. */
const Node *node_repeat(const Node *body, uint32_t min, uint32_t max, Range range);
const Node *node_lazy_repeat(const Node *body, uint32_t min, uint32_t max, Range range);
const Node *node_look(Look look, const Node *body, Range range);
const Node *node_atomic(const Node *body, Range range);
const Node *node_capture(const char *variable, const Node *body, Range range);
/* `.* body .*` */
const Node *node_anywhere(const Node *body);
/* The same node over other children. */
const Node *node_with(const Node *node, const Nodes *children);

static inline const Node *node_body(const Node *node) {
    return node->children[0];
}

/* Whether a node of this kind can be part of a formula. */
static inline bool kind_is_formula(NodeKind kind) {
    return kind <= NODE_CAPTURE;
}

/* Whether it is a look-around, an atomic group or a dialect, for which order matters. */
static inline bool kind_is_beyond_thompson(NodeKind kind) {
    return kind == NODE_LOOK || kind == NODE_ATOMIC || kind == NODE_DIALECT;
}

/* Whether two formulas are the same tree, wherever they were written. */
bool node_equal(const Node *left, const Node *right);
bool node_is_nothing(const Node *node);
bool node_is_anything(const Node *node);
/* Adds the variables of a formula in order of appearance. */
void node_variables(const Node *node, Variables *variables);
/* The first capture of `variable`, or of any if that is NULL; NULL if there is none. */
const Node *node_find_capture(const Node *node, const char *variable);
/* The first look-around, atomic group or dialect; NULL unless the node is `beyond_thompson`. */
const Node *node_find_beyond_thompson(const Node *node);
/* Appends the factors of a concatenation, however nested. */
void node_factors(const Node *node, Nodes *factors);
/* The text of a node that is a plain word without NUL, otherwise NULL. */
const char *node_word(const Node *node);
/* The grok macros that a node is in, from the user's inwards, as in "IPORHOST › IP › IPV4"; NULL if
 * it is in none. */
const char *node_macro_path(const Node *node);
/* The same for a place in a macro. */
const char *macro_path(const MacroPlace *place);

#endif
