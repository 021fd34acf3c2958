/* Runs that may use a variable again, as those of multi() do. */
#ifndef SPANLAB_AUTOMATON_REPEATED_H
#define SPANLAB_AUTOMATON_REPEATED_H

#include "automaton/valid.h"

/* An automaton whose variables hold lists. Each close adds a span to its variable's list. */
typedef struct {
    const Automaton *automaton; /* without sets of operations */
    /* It is a formula's, so it closes all that it opens, and may open a variable within itself.
     * Otherwise a run may leave a variable open, and may not open one that is. */
    bool nests;
} Repeating;

/* As valid_runs(), where "used before" blocks nothing. A bare `close` becomes that of a variable.
 */
const ValidRuns *repeated_runs(Repeating source);

/* Asks whether lists hold certain spans, by way of the paper's EVAL. `runs` are repeated_runs(). In
 * the result a variable that is `sought` is assigned any one span of its list, or none, and its
 * other operations are ε. Other variables stay as they are. */
const ValidRuns *runs_choosing_spans(const ValidRuns *runs, const bool *sought);

#endif
