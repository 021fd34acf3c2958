/* State elimination as `steps formula` shows it. Without an observer, nothing here does anything.
 */
#ifndef SPANLAB_CONVERT_ELIMINATION_STEPS_H
#define SPANLAB_CONVERT_ELIMINATION_STEPS_H

#include "automaton/observer.h"
#include "convert/formula_graph.h"

typedef struct {
    Observer *observer;
    const FormulaGraph *graph;
    uint32_t scene;
    const char *start_name, *end_name; /* which no state has */
    /* Between the two halves of an elimination: whether it is wanted, and then its first half. */
    bool describing;
    Snapshot half;
} EliminationLog;

EliminationLog elimination_log(Observer *observer, const FormulaGraph *graph);
/* Each is one step: the graph as it was made, and after the scopes of one depth were closed. */
void report_new_graph(const EliminationLog *log);
void report_closed_scopes(const EliminationLog *log);
/* These two make one step. The first looks at the arcs that are about to go. */
void report_before_eliminating(EliminationLog *log, State state);
void report_eliminated(const EliminationLog *log, State state);
/* The last step. */
void report_last_arc(const EliminationLog *log, const Node *formula);

#endif
