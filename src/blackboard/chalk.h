/* What all constructions write on the board: names, sets, tables, and preparations. */
#ifndef SPANLAB_BLACKBOARD_CHALK_H
#define SPANLAB_BLACKBOARD_CHALK_H

#include "blackboard/blackboard.h"

/* ---- Names and sets ---- */

/* `{q1, q4}`, or `∅`. */
const char *state_set_text(const Automaton *automaton, IdSlice states);

static inline IdSlice slice_of(const Ids *ids) {
    return (IdSlice){ids->at, ids->count};
}

/* How new things are named so that none can be taken for a state of some automaton. */
typedef struct {
    const char *prefix; /* before a number; NULL for A, B, … Z, AA, AB, … */
} Naming;

/* The first of the `prefixes`, one letter each, that is not the name of a state, with or
 * without a number after it. */
Naming numbered_naming(const Automaton *automaton, const char *prefixes);
/* A, B, C for subsets, unless the automaton has names of that sort. */
Naming subset_naming(const Automaton *source);
const char *naming_name(Naming naming, uint32_t number);

/* ---- Tables ---- */

/* The columns of a transition table. Each is a class of letters that the automaton does not tell
 * apart, or one other label. A small alphabet has a column for each letter. ε comes last. */
typedef VEC(Label) Columns;

/* So many always fit a page, whatever they are. */
enum { FEW_COLUMNS = 3 };

Columns board_columns(const Board *board, const Automaton *automaton);
bool edge_is_in_column(const Edge *edge, const Label *column);
/* The states that these lead to in a column, sorted. The edges taken are appended to `taken`,
 * unless that is NULL. */
Ids column_move(const Automaton *automaton, IdSlice states, const Label *column, Ids *taken);

typedef struct {
    const Automaton *automaton;
    Columns columns;
    const char *subsets_heading;     /* over the automaton's `subsets`; NULL to leave them out */
    const char *const *target_names; /* what to write for each state in a cell; NULL for its name */
    const Ids *rows;                 /* the states, in any order; NULL for all */
    size_t filled_rows;              /* the later ones are left blank; SIZE_MAX for none */
} TableLayout;

/* Where the columns are many, or would be mostly empty, each row lists its transitions instead. */
Table board_table(TableLayout layout);
/* All of an automaton. */
Table whole_table(const Board *board, const Automaton *automaton, const char *subsets_heading);

/* ---- Steps ---- */

/* Appends the edges that leave a state. */
void select_edges_from(Selection *selection, const Automaton *automaton, State state);
void selection_sort(Selection *selection);

/* A figure of a scene of its own. */
Figure new_figure(const Board *board, const char *title, const Automaton *automaton);
/* One step that replaces the automaton being worked on. Returns the figure of the new one. */
Figure prepare_figure(const Board *board, Figure before, const char *title, const Automaton *after,
                      const char *text);
/* The automaton of a spanner, within the alphabet. Unless it is an automaton already, that is a
 * step, in which it is called `subject`: "the formula". (given.c) */
Figure given_figure(const Board *board, const Spanner *spanner, const char *subject);
/* The same figure if its automaton is plain; otherwise a step makes it so. (given.c) */
Figure plain_figure(const Board *board, Figure figure);
/* The whole subset construction as one step, with states named by subset_naming(). (powerset.c) */
Figure determinised_figure(const Board *board, Figure figure);
/* The last step for a construction of an automaton, to which details may be added. */
Snapshot last_step(const Board *board, Figure source, Figure result, const char *subsets_heading);

#endif
