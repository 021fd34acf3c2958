/* Thompson's construction as `steps thompson` shows it: all the fragments that are finished, with
 * the newest one lit. */
#ifndef SPANLAB_AUTOMATON_FRAGMENTS_H
#define SPANLAB_AUTOMATON_FRAGMENTS_H

#include "automaton/observer.h"

/* Its states are those numbered from `start` to `end`. */
typedef struct {
    State start, end;
} Fragment;

typedef struct FragmentLog FragmentLog;

/* The figures are of the scene that observer_new_scene() gives here. */
FragmentLog *fragment_log_new(Observer *observer);
/* One step: the fragment for `node` is finished, by the `rule` of the construction. */
void report_fragment(FragmentLog *log, const Builder *builder, Fragment fragment, const Node *node,
                     const char *rule);

#endif
