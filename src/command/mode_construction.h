/* `steps F(E)`: a construction, a step at a time. */
#ifndef SPANLAB_COMMAND_MODE_CONSTRUCTION_H
#define SPANLAB_COMMAND_MODE_CONSTRUCTION_H

#include "command/stepping.h"

extern const SteppingMode construction_mode;

/* The number of steps, the last of which shows the result; 0 if they are very many. */
size_t count_steps(const Invocation *invocation);

#endif
