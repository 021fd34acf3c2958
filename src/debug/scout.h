/* The best attempt (attempt.h) on each of very many short texts, where nothing is demanded. Once a
 * scout has seen a few of them, a letter costs it one look-up in a table. */
#ifndef SPANLAB_DEBUG_SCOUT_H
#define SPANLAB_DEBUG_SCOUT_H

#include "automaton/automaton.h"
#include "text/text.h"

/* It works in the region that it was made in, with a bounded cache. */
typedef struct Scout Scout;

/* Each path of the automaton must be a run; it may have guards. The arrays say of each edge how
 * deep it is, and whether it is a gap. */
Scout *scout_new(const Automaton *valid, const uint32_t *depths, const bool *gaps);

typedef struct {
    bool accepts;
    uint32_t depth; /* of the deepest letter that any run reads */
    Pos furthest;   /* the last position that any run reaches */
    /* If none accepts: where the best attempt stops, and the deepest of the edges with a letter
     * that it has before it there, or NULL. An attempt that has not begun is put at the start. */
    Pos stop;
    const Edge *lacking;
} Finding;

Finding scout_text(Scout *scout, const Text *text);

#endif
