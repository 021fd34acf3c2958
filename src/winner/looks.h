/* The captures inside look-aheads. */
#ifndef SPANLAB_WINNER_LOOKS_H
#define SPANLAB_WINNER_LOOKS_H

#include "winner/steps.h"

/* The region that it was made in must be current in every call. */
typedef struct Looks Looks;

Looks *looks_new(Steps *steps);
/* For another document. */
void looks_clear(Looks *looks);
/* Does the actions of a step that `looks`, from a position. All calls for one document take linear
 * time together if their positions do not decrease. The step, its rows and the view are no longer
 * valid afterwards. */
void looks_act(Looks *looks, const Step *step, Pos position, Span *spans);

#endif
