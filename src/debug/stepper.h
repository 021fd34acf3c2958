/* All runs at once, a letter at a time. */
#ifndef SPANLAB_DEBUG_STEPPER_H
#define SPANLAB_DEBUG_STEPPER_H

#include "debug/partials.h"

#include "automaton/walk.h"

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

const char *breakpoint_text(const Subject *subject, Breakpoint breakpoint);
/* Whether an edge of the product enters the state or does the operation. */
bool breakpoint_on_edge(const Subject *subject, Breakpoint breakpoint, const Edge *edge);

typedef struct {
    const Subject *subject;
    Sweep *sweep;
    Partials *partials;
    Visited visited;
    Ids states; /* room for all of them */
} Stepper;

/* States and edges of the shown automaton, sorted. */
typedef struct {
    Ids states, edges;
} Highlight;

Stepper *stepper_new(const Subject *subject);
/* The active states, and the transitions just taken to reach them. */
Highlight stepper_highlight(Stepper *stepper, Pos position);
/* The parts of the formula that wait for the next letter. */
Ranges stepper_marks(Stepper *stepper, Pos position);
/* A line for each state whose runs have just died, saying why. */
Names stepper_deaths(Stepper *stepper, Pos position);
/* "accepts", "no run is left", … or "" in the middle of things. */
const char *stepper_verdict(Stepper *stepper, Pos position);
void stepper_report(Stepper *stepper, Pos position, Report *report);
/* The first breakpoint on a state or an operation that holds at the position, or NULL. */
const Breakpoint *stepper_breakpoint(Stepper *stepper, const Breakpoints *breakpoints,
                                     Pos position);
/* The next position where a breakpoint holds, which goes to `hit`, or else where the last run dies
 * or the document ends. */
Pos stepper_continue(Stepper *stepper, Pos position, const Breakpoints *breakpoints,
                     const Breakpoint **hit);

/* States against the positions of `window`, with the accepting runs lit. */
Diagram *trellis_diagram(const Spanner *spanner, const Text *text, Span window, Offsets offsets);

#endif
