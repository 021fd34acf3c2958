/* Which variables the runs have open, from each position to the next. */
#ifndef SPANLAB_DEBUG_OPEN_VARIABLES_H
#define SPANLAB_DEBUG_OPEN_VARIABLES_H

#include "debug/subject.h"

/* Of one variable, over some runs. The positions are valid only if it is open. */
typedef struct {
    bool open;            /* in one of them at least */
    Pos earliest, latest; /* where those opened it */
} Opening;

/* It works in the region that it was made in. */
typedef struct OpenVariables OpenVariables;

OpenVariables *open_variables_new(const Subject *subject, const Sweep *sweep);
/* For each variable, over the runs that wait for a letter at the next position; the first call is
 * about position 0. It is valid until the next call, and there is none after the document's end. */
const Opening *open_variables_next(OpenVariables *tracker);

#endif
