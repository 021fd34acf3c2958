/* Cursors over a document in memory. Each lives, and goes on allocating, in the current region. */
#ifndef SPANLAB_ENGINE_CURSORS_H
#define SPANLAB_ENGINE_CURSORS_H

#include "automaton/automaton.h"
#include "engine/row.h"

/* The mappings of a sequential automaton by the paper's Algorithm 1, which gives them sorted. */
Cursor *paper_cursor(const Automaton *sequential, const Text *document, bool lines);

/* All rows of another cursor over `document`: line by line, and within a line by spans, variable by
 * variable, unassigned last. It takes them all at once. */
Cursor *sorted_cursor(Cursor *unsorted, const Text *document, const Variables *variables);

/* In that same order. */
void sort_rows(RowVector *rows, const Variables *variables);

/* Passes all of a cursor's rows to a sink, each at once. Returns how many there were. */
uint64_t cursor_drain(Cursor *cursor, const Sink *sink);

#endif
