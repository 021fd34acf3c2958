/* The paper's EVAL, and what the debugger needs of it: the states that valid runs can be in at each
 * position, when they must agree with what is demanded of some variables.
 *
 * The automaton must have only valid paths: a sequential one, or a product of valid.h. Then no
 * operation occurs twice on a path, so it is enough to count how many of those demanded at a
 * position have been done. A node is a state plus that count, the highest it can have, times the
 * number of states. */
#ifndef SPANLAB_PAPER_SWEEP_H
#define SPANLAB_PAPER_SWEEP_H

#include "automaton/automaton.h"
#include "text/text.h"

typedef struct {
    enum { DEMAND_NOTHING, DEMAND_UNASSIGNED, DEMAND_START, DEMAND_SPAN } kind;
    Span span;
} Demand;

typedef enum { FORWARD, BACKWARD } Direction;

/* It remembers checkpoints, so that any position near one seen before is reached quickly. It works
 * in the region that it was made in. */
typedef struct Sweep Sweep;

Sweep *sweep_new(const Automaton *valid, const Text *text, Direction direction);
/* One demand for each variable, or NULL for none at all. They are copied. */
void sweep_demand(Sweep *sweep, const Demand *demands);
void sweep_set_text(Sweep *sweep, const Text *text);

/* Going forward: the nodes reached from the start, after any ε and operations there. Going
 * backward: those from which a run accepts, counting the operations still to do. They are sorted,
 * and valid until the next call. */
IdSlice sweep_nodes(Sweep *sweep, Pos position);
/* Of a forward sweep: the last position with any node; and EVAL itself. */
Pos sweep_furthest(Sweep *sweep);
bool sweep_accepts(Sweep *sweep);

/* How many operations are demanded at a position. */
uint32_t sweep_demanded(const Sweep *sweep, Pos position);
/* How many of them an edge other than a letter does there; -1 if it cannot be taken. */
int sweep_crossing(const Sweep *sweep, const Label *label, Pos position);

#endif
