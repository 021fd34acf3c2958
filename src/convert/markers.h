/* Any automaton as an expression of the algebra over formulas. */
#ifndef SPANLAB_CONVERT_MARKERS_H
#define SPANLAB_CONVERT_MARKERS_H

#include "automaton/automaton.h"

/* Theorem 4.5: unions and calls of `project` and `join`, over formulas, with the automaton's
 * mappings, even if their spans overlap. The tree is for printing: its calls are not evaluated.
 * `whole_document` is set if assertions were compiled away. */
const Node *algebra_expression(const Automaton *automaton, bool *whole_document);

#endif
