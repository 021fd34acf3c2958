/* All paths of a backtracker, each with the choices that it makes, by brute force. Nothing is
 * shared with src/, nor with the backtracker of oracle.c. */
#ifndef SPANLAB_TESTS_PATHS_H
#define SPANLAB_TESTS_PATHS_H

#include "oracle.h"

/* A part of a regex, with its place in the text. A union has all the branches of nested ALTs. */
typedef struct Piece {
    const Expr *expr;
    VEC(const struct Piece *) parts;
    size_t begin, end;
} Piece;

typedef struct {
    const char *text; /* without slashes; both notations read it */
    const Piece *root;
    /* It is for pcre(), where a later round overwrites a group and the first group of a name that
     * is set counts. Otherwise a path cannot assign a variable twice. */
    bool has_groups;
} Regex;

/* The formula must have no anchors, and only the letters that are not rich. */
Regex regex_of(const Expr *formula, bool has_groups);

typedef enum {
    EVENT_CHOICE,  /* `value` is 0 for the way that is tried first, and so on */
    EVENT_LETTER,  /* those of a look-ahead are left out */
    EVENT_CAPTURE, /* `value` is its end */
    EVENT_WAIVER,  /* a look-around fails, and the path goes on */
} EventKind;

typedef struct {
    EventKind kind;
    const Piece *piece;
    int position, value;
    bool is_committed; /* it is within an atomic group or a look-ahead */
} Event;

typedef struct {
    int start, end;
    VEC(Event) events;
} Path;

typedef VEC(Path) Paths;

/* What a path may do that a backtracker's may not. */
typedef enum {
    NO_LIBERTY,
    ANY_ORDER,   /* take any way through an atomic group, or a look-ahead that captures */
    WAIVED_LOOKS /* pass a look-around that fails, unless it captures */
} Liberty;

/* Those from each start, the leftmost first, and from one start in the order in which they are
 * tried. False if there are too many. */
bool all_paths(const Regex *regex, const Doc *doc, Liberty liberty, Paths *paths);
bool look_holds_at(const Regex *regex, const Piece *look, const Doc *doc, int position);
/* With the whole match as the variable w. */
Map path_map(const Path *path);
/* Of the real paths, those that first() or each() returns. */
Paths winning_paths(const Paths *all, bool each);
/* How many events two paths have in common at their beginning. */
size_t shared_events(const Path *left, const Path *right);

#endif
