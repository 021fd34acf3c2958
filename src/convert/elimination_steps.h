/* State elimination as `steps formula` shows it. */
#ifndef SPANLAB_CONVERT_ELIMINATION_STEPS_H
#define SPANLAB_CONVERT_ELIMINATION_STEPS_H

#include "automaton/observer.h"
#include "convert/formula_graph.h"

/* Each is one step, if there is an observer: the graph as it was made, after a state was
 * eliminated, and after the scopes of one depth were closed. */
void report_new_graph(Observer *observer, const FormulaGraph *graph);
void report_eliminated(Observer *observer, const FormulaGraph *graph, State state);
void report_closed_scopes(Observer *observer, const FormulaGraph *graph);

#endif
