/* A spanner on a document, prepared for debugging.
 *
 * Two automata take part. The user sees the *shown* one: Thompson's for a formula, otherwise the
 * spanner's own. Not each of its paths is a run, because a run opens a variable at most once and
 * closes only what is open (section 3.2 of the paper). So the work is done on the *product* of the
 * shown automaton with the status of the variables (automaton/valid.h), whose paths are exactly
 * the runs, and is then translated back.
 *
 * In x{"a"}* the shown state before `open x` is two states of the product: one in which x is
 * unused, and one in which it has been closed. The second lacks the edge `open x`; we say that the
 * edge is *blocked* there.
 *
 * A formula with look-around, atomic groups or dialects is shown as its guarded automaton
 * (automaton/guarded.h), and so are first() and each(). A guard is to the debugger what an
 * assertion is: a test that holds at some positions. */
#ifndef SPANLAB_DEBUG_SUBJECT_H
#define SPANLAB_DEBUG_SUBJECT_H

#include "automaton/valid.h"
#include "convert/spanner.h"
#include "debug/phrases.h"
#include "debug/report.h"
#include "paper/sweep.h"

typedef struct {
    const Automaton *shown;
    const Node *formula; /* that the edges' origins are parts of, all in one source; or NULL */
    const ValidRuns *runs;
    const Automaton *product; /* of `runs` */
    const Text *text;
    bool is_line; /* the text is one line of the user's document, and is called so */
    Offsets offsets;
    bool has_lists; /* it is of multi(), so a run may use a variable again; see lists.h */
} Subject;

/* The formula as it was typed if that is one piece of text. One that uses definitions is spread
 * over several, so carets could not point into it; that is taken as it prints. */
const Node *formula_in_one_source(const Node *formula);
Subject *subject_new(const Spanner *spanner, const Text *text, Offsets offsets);

/* From the product back to what the user sees. */
static inline State shown_state(const Subject *subject, State product_state) {
    return subject->runs->source_state.at[product_state];
}

static inline const Edge *shown_edge(const Subject *subject, const Edge *product_edge) {
    return subject->runs->source_edge.at[edge_index(subject->product, product_edge)];
}

/* Sorted, without repeats. */
Ids shown_states(const Subject *subject, IdSlice product_states);
/* The states of a sweep without their counts, sorted. They outlast the sweep's next move. */
IdSlice states_alone(CountedStates states);

/* NO_LETTER, the end of the document, is read by no edge. */
static inline bool edge_reads(const Edge *edge, Letter letter) {
    return edge->label.kind == LABEL_LETTERS && charset_has(edge->label.letters, letter);
}

bool edge_does(const Edge *edge, Op op);
/* Whether an edge reads no letter and may be taken at the position: its assertion holds there, or
 * its operations agree with the sweep's demands. */
bool edge_passes(const Sweep *sweep, const Edge *edge, Pos position);
/* Whether no transition leaves the state; and whether one that reads a letter does. */
bool is_dead_end(const Automaton *automaton, State state);
bool waits_for_letter(const Automaton *automaton, State state);

/* The same states and edges, with ε for the guards that `drops` is true of. If there is none, it is
 * the automaton itself. */
const Automaton *without_guards(const Automaton *automaton, bool (*drops)(const struct Guard *));

typedef VEC(const Blocked *) BlockedEdges;

/* The edges that are blocked at any of these sorted states of the product, each once, and `most` at
 * most. */
BlockedEdges blocked_among(const Subject *subject, IdSlice states, size_t most);
/* Why no run may take the edge, as the rest of a sentence: "cannot close x: it is not open". */
const char *blocked_text(const Subject *subject, const Blocked *blocked);

/* Why no run may pass a test at a position where it fails, as the rest of a sentence. */
const char *failed_test_text(const Subject *subject, const Label *test);

/* Adds the part of the formula that an edge stands for, if there is one. An operation stands for
 * the first or the last letter of its capture. */
void mark_origin(Ranges *marks, const Edge *edge);
/* Adds the place just after the formula, if the subject is one. */
void mark_end(Ranges *marks, const Subject *subject);
/* Shows the formula with carets under the marks; nothing if the subject is no formula. */
void report_formula(Report *report, const Subject *subject, Ranges marks);
/* The text that a part was read from, within a grok macro that of its definition; or "". */
const char *written_as(const Node *part);
/* A caret can point only at the `%{…}` that the user wrote. This names the grok macros inside it
 * that these parts of a formula come from: the first few, and "…" if there are more. */
Names macros_of(const Nodes *parts);
/* The same, as lines of a report. */
void report_macros(Report *report, const Nodes *parts);
/* Shows the definition of the first macro that the user named and that such a part comes from, with
 * carets under those parts, or under the macros that bring them in. If that is a single macro, its
 * definition follows in the same way. */
void report_macro_definition(Report *report, const Nodes *parts);
/* Shows the line of program text on which a range starts, with carets under the range. */
void report_place(Report *report, Range place);

#endif
