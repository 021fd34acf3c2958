/* The paper's definitions by brute force. It shares only containers with src/: it has its own tree,
 * which it prints as text for the program to read. */
#ifndef SPANLAB_TESTS_ORACLE_H
#define SPANLAB_TESTS_ORACLE_H

#include "base/buffer.h"

enum { VARS = 4, LONGEST = 250, MOST_STATES = 5, MOST_ARCS = 12, MOST_PARTS = 4 };
extern const char *const var_names[VARS];

/* A class is a mask of these. OTHER is every letter that has no bit of its own. */
enum { A = 1, B = 2, E_ACUTE = 4, SPACE = 8, NEWLINE = 16, OTHER = 32, ANY = 63 };

typedef struct {
    int length;
    uint32_t letters[LONGEST];
} Doc;

/* 16 bits a variable: 1 + start and 1 + end, in letters from 0; all zero if it is unassigned. */
typedef uint64_t Map;
typedef VEC(Map) Maps;

Map map_of(int var, int start, int end);
bool map_has(Map map, int var);
int map_start(Map map, int var);
int map_end(Map map, int var);
void maps_normalise(Maps *maps);
bool maps_have(const Maps *normalised, Map map);
bool maps_equal(const Maps *left, const Maps *right);

typedef enum { ARC_EPSILON, ARC_CLASS, ARC_OPEN, ARC_CLOSE } ArcKind;

typedef struct {
    int from, to;
    ArcKind kind;
    int value; /* a class or a variable */
} Arc;

typedef enum {
    EPS,
    CLASS,
    ANCHOR,
    CAT,
    ALT,
    REPEAT,
    LOOK,
    ATOMIC,
    CAPTURE,
    MACHINE,
    STACK_MACHINE,
    RULE,
    JOIN,
    MINUS,
    PROJECT,
    RENAME,
    TOTAL,
    MAXIMAL,
    LONGEST_OF,
} Kind;

typedef enum {
    DOC_START,
    DOC_END,
    LINE_START,
    LINE_END,
    WORD_EDGE,
    NO_WORD_EDGE,
    UNICODE_EDGE,
    ANCHORS
} Anchor;

/* The value of a LOOK is a mask of these, and that of a REPEAT may be LAZY. */
enum { BEHIND = 1, NEGATED = 2, LAZY = 1 };

typedef struct Expr {
    Kind kind;
    int value;    /* class, anchor, variable, or mask of variables or of final states */
    int min, max; /* max -1 is unbounded; RENAME turns `value` into `min` */
    int count;
    const struct Expr *parts[MOST_PARTS]; /* of a rule: the root, then the conjuncts */
    int heads[MOST_PARTS];
    int arc_count;
    Arc arcs[MOST_ARCS];
} Expr;

const Expr *expr_new(Expr parts);
const Expr *expr_anywhere(const Expr *inner);
int expr_variables(const Expr *expr);
const char *expr_text(const Expr *expr);
/* Of a formula, without the slashes. */
const char *expr_regex(const Expr *expr);
const char *doc_text(const Doc *doc);
Doc doc_of(const char *text, size_t bytes);

/* Normalised. */
Maps oracle_mappings(const Expr *expr, const Doc *doc);
/* The mappings of anywhere(formula), fast enough for long documents. */
Maps oracle_anywhere(const Expr *formula, const Doc *doc);
/* Those of first(formula), or of each(formula) with the whole match as the variable w. */
Maps oracle_picked(const Expr *formula, const Doc *doc, bool each);
/* For each position, a mask of the states that valid runs of a machine reach there. */
void oracle_reached(const Expr *machine, const Doc *doc, int masks[]);

#endif
