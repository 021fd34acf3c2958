/* How a construction reports its steps.
 *
 * A construction counts each of its steps with the observer, and describes only those that the
 * observer wants. After the last of those it is stopped. So to show step N, the construction simply
 * runs again, and an enormous one can still show its first steps. For slides, all are wanted in one
 * pass. Wherever an observer is an argument it may be NULL, unless a header says otherwise. */
#ifndef SPANLAB_AUTOMATON_OBSERVER_H
#define SPANLAB_AUTOMATON_OBSERVER_H

#include "automaton/automaton.h"
#include "base/view.h"

/* States and edge_index()es of an automaton, or places among a diagram's nodes and edges. Sorted.
 */
typedef struct {
    Ids states, edges;
} Selection;

/* One of the two pictures of a step, as it stands after that step.
 *
 * Figures on the same side with the same `scene` show one graph that grows or shrinks. Among them,
 * a state is known by its name: state_name(), or a node's `name` and otherwise its `label`. An
 * arrow is known by its two ends. So the union of a scene can be laid out once. */
typedef struct {
    const char *title;
    uint32_t scene;
    /* One of these two, or neither if there is no picture. An automaton's `subsets`, if it has any,
     * belong under the names of its states. */
    const Automaton *automaton;
    const Diagram *diagram;
    const Ids *shown_states; /* of an automaton, sorted; NULL for all */
    Selection fresh;         /* what the step has made or, in a source, what it has used */
    Selection cited;         /* what else the step speaks of; no picture may fold it away */
} Figure;

static inline bool figure_exists(const Figure *figure) {
    return figure->automaton != NULL || figure->diagram != NULL;
}

typedef struct {
    const char *text; /* what has just happened, without a full stop */
    Names details;    /* the working, a line each, such as "move(A, a) = {q3, q8}" */
    Range focus;      /* the part of a formula that it concerns, if any */
    Table table;      /* without columns if there is none */
    Ids fresh_rows;   /* of the table, sorted; 0 is the first row under the header */
    Figure source, result;
} Snapshot;

/* Steps count from 1. Snapshots live in the region that the construction ran in, and share nothing
 * that it changes later. */
typedef struct {
    size_t first, last; /* the steps that are wanted */
    size_t seen;        /* how many there have been */
    VEC(Snapshot) snapshots;
    uint32_t scenes;
} Observer;

/* Counts a step, and says whether to describe it with observer_report(). */
static inline bool observer_wants(Observer *observer) {
    return observer != NULL && ++observer->seen >= observer->first;
}

/* Keeps the snapshot. After the last that is wanted, leaves the construction with FAULT_STOPPED. */
static inline void observer_report(Observer *observer, Snapshot snapshot) {
    PUSH(observer->snapshots, snapshot);
    if (observer->seen >= observer->last)
        fail_as(FAULT_STOPPED, "stopped at the step that was asked for");
}

/* The last step, which shows the result. It is kept even if a later one was wanted, and the
 * construction then returns as usual. */
static inline void observer_conclude(Observer *observer, Snapshot snapshot) {
    observer->seen++;
    PUSH(observer->snapshots, snapshot);
}

/* A scene that no figure has had yet. */
static inline uint32_t observer_new_scene(Observer *observer) {
    return observer == NULL ? 0 : ++observer->scenes;
}

#endif
