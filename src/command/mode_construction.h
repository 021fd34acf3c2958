/* `steps F(E)`: a construction, a step at a time. */
#ifndef SPANLAB_COMMAND_MODE_CONSTRUCTION_H
#define SPANLAB_COMMAND_MODE_CONSTRUCTION_H

#include "command/stepping.h"

extern const SteppingMode construction_mode;

/* Some consecutive steps of a construction. */
typedef struct {
    VEC(Snapshot) snapshots;
    size_t first; /* the number of the first of them */
    size_t count; /* of all the steps, if the last is among them; otherwise 0 */
} Storyboard;

/* The steps from `first` to `last`, counted from 1, in one pass. The construction's last step shows
 * its result; if `first` is beyond that, it is the only one. */
Storyboard construction_steps(const Invocation *invocation, size_t first, size_t last);
/* What the present step works on, with the states that it speaks of marked. */
const Diagram *construction_source(const Stepping *stepping, DiagramOptions options);
/* The number of steps, the last of which shows the result; 0 if they are very many. */
size_t count_steps(const Invocation *invocation);

#endif
