/* What the debugger needs of EVAL beyond its answer: the states at any position, in any order of
 * asking, and the same going backward. None of this is in the paper. */
#ifndef SPANLAB_PAPER_SWEEP_H
#define SPANLAB_PAPER_SWEEP_H

#include "paper/reduction.h"

typedef enum { FORWARD, BACKWARD } Direction;

/* A pass over a document that keeps checkpoints, so that any position near one seen before is
 * reached quickly. It works, and goes on allocating, in the region that it was made in. */
typedef struct Sweep Sweep;

/* No path of the automaton may repeat an operation: it is sequential, or a product of valid.h. At
 * first nothing is demanded. */
Sweep *sweep_new(const Automaton *valid, const Text *text, Direction direction);
/* A backward sweep whose goal is not to accept, but to be in one of these states at a position. It
 * knows nothing of later positions, and takes neither demands nor another text. */
Sweep *sweep_towards(const Automaton *valid, const Text *text, IdSlice states, Pos position);
/* One demand for each variable, or NULL for none at all. They are copied. */
void sweep_demand(Sweep *sweep, const Demand *demands);
/* Keeps the demands. */
void sweep_set_text(Sweep *sweep, const Text *text);

/* Going forward: the states that runs reach, after any ε and operations at the position, each with
 * the demanded operations done there. Going backward: the states from which a run accepts, each
 * with those still to do there. They are valid until the next call of any function here. */
CountedStates sweep_states(Sweep *sweep, Pos position);
/* Of a forward sweep: the last position that any run reaches, and the answer of EVAL. */
Pos sweep_furthest(Sweep *sweep);
bool sweep_accepts(Sweep *sweep);

/* extended_ops_at(), extended_allows() and extended_ops_done(), for the sweep's demands and text.
 */
uint32_t sweep_demanded(const Sweep *sweep, Pos position);
bool sweep_allows(const Sweep *sweep, const Label *label, Pos position);
uint32_t sweep_ops_done(const Sweep *sweep, const Label *label);

#endif
