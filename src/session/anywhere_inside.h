/* anywhere(E) for an E whose automaton has look-around compiled in, and so is right on whole
 * documents only. For some such E the search can move inside, round the formulas, and be compiled
 * with them. */
#ifndef SPANLAB_SESSION_ANYWHERE_INSIDE_H
#define SPANLAB_SESSION_ANYWHERE_INSIDE_H

#include "convert/spanner.h"

/* As spanner_anywhere(), for rules, and for projections and renamings of formulas and of such
 * spanners. NULL for any other spanner, and where there is no need. */
const Spanner *anywhere_inside(const Spanner *spanner, const char *variable);

#endif
