/* All runs at once, a letter at a time: what `debug` shows. A stepper has no position of its own,
 * so any position can be asked for at any time. */
#ifndef SPANLAB_DEBUG_STEPPER_H
#define SPANLAB_DEBUG_STEPPER_H

#include "automaton/walk.h"
#include "debug/partials.h"

/* It works in the region that it was made in. */
typedef struct {
    const Subject *subject;
    Sweep *sweep;
    Partials *partials;
    Visited visited; /* room for a search through the product */
} Stepper;

/* States and edges of the shown automaton, sorted. */
typedef struct {
    Ids states, edges;
} Highlight;

Stepper *stepper_new(const Subject *subject);
/* The states of the shown automaton that runs are in, sorted. */
Ids stepper_active(Stepper *stepper, Pos position);
/* The active states, and the transitions just taken to reach them. */
Highlight stepper_highlight(Stepper *stepper, Pos position);
/* The parts of the formula that wait for the next letter. */
Nodes stepper_parts(Stepper *stepper, Pos position);
/* Where those are. */
Ranges stepper_marks(Stepper *stepper, Pos position);
/* A line for each state whose runs died on the letter before the position, and for each transition
 * that is closed to runs at it, saying why. */
Names stepper_deaths(Stepper *stepper, Pos position);
/* "no run is left", "the end: some run accepts", … or "" in the middle of things. */
const char *stepper_verdict(Stepper *stepper, Pos position);
/* All of the above, and the partial mappings. */
void stepper_report(Stepper *stepper, Pos position, Report *report);

/* ---- Breakpoints ---- */

typedef struct {
    enum { BREAK_AT, BREAK_STATE, BREAK_OP } kind;
    union {
        Pos position;
        State state; /* of the shown automaton */
        Op op;
    };
} Breakpoint;

enum { MOST_BREAKPOINTS = 64 };

typedef struct {
    Breakpoint at[MOST_BREAKPOINTS];
    size_t count;
} Breakpoints;

/* As it stands after `break`. */
const char *breakpoint_text(const Subject *subject, Breakpoint breakpoint);
/* Whether an edge of the product enters the state or does the operation. */
bool breakpoint_on_edge(const Subject *subject, Breakpoint breakpoint, const Edge *edge);
/* The first breakpoint on a state or an operation that holds at the position, or NULL. */
const Breakpoint *stepper_breakpoint(Stepper *stepper, const Breakpoints *breakpoints,
                                     Pos position);
/* The next position at which a breakpoint holds, which goes to `hit`. Without one, `hit` is NULL,
 * and this is where the last run has died or else the end of the document. */
Pos stepper_continue(Stepper *stepper, Pos position, const Breakpoints *breakpoints,
                     const Breakpoint **hit);

/* ---- The trellis ---- */

/* States against the positions of `window`, with the accepting runs lit. */
Diagram *trellis_diagram(const Spanner *spanner, const Text *text, Span window, Offsets offsets);

#endif
