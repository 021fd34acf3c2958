/* A search for a shortest accepting run that a monitor approves of. A monitor is a small automaton
 * that watches the letters and operations of a run go by. */
#ifndef SPANLAB_ANALYSIS_MONITOR_H
#define SPANLAB_ANALYSIS_MONITOR_H

#include "analysis/witness.h"

/* The state of a monitor. */
typedef struct {
    uint32_t phase;    /* the monitor's own business */
    Var first, second; /* the variables that it suspects, or NO_VAR; they end up in the witness */
    bool satisfied;    /* it has seen what it looked for, and whatever follows will do */
} Watch;

#define NEW_WATCH ((Watch){.first = NO_VAR, .second = NO_VAR})

/* A monitor may guess, and it may give a run up. */
typedef struct {
    Watch at[2];
    size_t count;
} Watches;

typedef struct {
    /* Gets letters and single operations, and is not called once the watch is satisfied. */
    Watches (*step)(Watch watch, const Label *label);
    /* It looks for runs on which something does not happen, so it approves of any that it has not
     * given up. Otherwise a run must satisfy it. */
    bool forbids;
} Monitor;

/* Equivalent, and such that every path to a final state is an accepting run on some document. */
const Automaton *runs_as_paths(const Automaton *automaton);
/* `paths` comes from runs_as_paths(). The monitor may begin in any of `starts`. */
const Witness *shortest_run(const Automaton *paths, Monitor monitor, const Watch *starts,
                            size_t start_count);

#endif
