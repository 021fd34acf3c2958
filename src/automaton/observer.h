/* How a construction reports its steps. To show step N, the real algorithm runs again with an
 * observer that wants step N, and is stopped there. An observer may always be NULL. */
#ifndef SPANLAB_AUTOMATON_OBSERVER_H
#define SPANLAB_AUTOMATON_OBSERVER_H

#include "automaton/automaton.h"
#include "base/view.h"

typedef struct {
    const char *text; /* what has just happened */
    Range focus;      /* the part of the formula concerned, if any */
    Table table;      /* without columns if there is none */
    /* The picture: a diagram, an automaton, or neither. */
    const Diagram *diagram;
    const Automaton *automaton;
    Ids lit_states;
    const Ids *shown_states; /* NULL for all */
} Snapshot;

typedef struct {
    size_t wanted, seen; /* steps count from 1 */
    Snapshot snapshot;
} Observer;

/* Counts a step, and says whether to describe it with observer_report(). */
static inline bool observer_wants(Observer *observer) {
    return observer != NULL && ++observer->seen == observer->wanted;
}

/* Keeps the snapshot and leaves the construction, with FAULT_STOPPED. */
static inline _Noreturn void observer_report(Observer *observer, Snapshot snapshot) {
    observer->snapshot = snapshot;
    fail_as(FAULT_STOPPED, "stopped at the step that was asked for");
}

#endif
