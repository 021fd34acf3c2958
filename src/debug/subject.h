/* A spanner on a document, prepared for debugging. */
#ifndef SPANLAB_DEBUG_SUBJECT_H
#define SPANLAB_DEBUG_SUBJECT_H

#include "automaton/valid.h"
#include "convert/spanner.h"
#include "debug/report.h"
#include "paper/sweep.h"

typedef struct {
    const Automaton *shown; /* the automaton whose states the user sees */
    const Node *formula;    /* that the edges' origins are parts of, all in one source; or NULL */
    const ValidRuns *runs;
    const Automaton *product; /* of `runs` */
    const Text *text;
    Offsets offsets;
} Subject;

/* The formula as it was typed if that is one piece of text, otherwise as it prints. */
const Node *formula_in_one_source(const Node *formula);
Subject *subject_new(const Spanner *spanner, const Text *text, Offsets offsets);

/* For a node of a sweep, the state of the product and that of the shown automaton. */
static inline State product_state(const Subject *subject, uint32_t node) {
    return (State)(node % subject->product->state_count);
}

static inline State shown_state(const Subject *subject, uint32_t node) {
    return subject->runs->source_state.at[product_state(subject, node)];
}

static inline const Edge *shown_edge(const Subject *subject, const Edge *product_edge) {
    return subject->runs->source_edge.at[edge_index(subject->product, product_edge)];
}

/* Sorted, without repeats. */
Ids shown_states(const Subject *subject, IdSlice nodes);

const char *position_text(const Text *text, Pos position, Offsets offsets);
/* `"John" (9,13)` with the text cut to about `width`; `⊥`; or `open since 9`. */
const char *span_text(const Text *text, Span span, Offsets offsets, size_t width);
/* `x = "John" (9,13), y = ⊥`, or "the empty mapping". */
const char *mapping_text(const Text *text, const Variables *variables, const Span *mapping,
                         Offsets offsets);
/* The letter at a position in quotes, or "the end of the document". */
const char *found_text(const Text *text, Pos position);
/* Why no run may take the edge. */
const char *blocked_text(const Subject *subject, const Blocked *blocked);
/* Those of the states of these nodes. */
size_t blocked_among(const Subject *subject, IdSlice nodes, const Blocked **found, size_t most);

void report_document(Report *report, const Subject *subject, Pos cursor);
/* Nothing if the subject is no formula. */
void report_formula(Report *report, const Subject *subject, Ranges marks);
/* Adds the part of the formula that an edge stands for, if there is one. */
void mark_origin(Ranges *marks, const Edge *edge);

#endif
