/* What ended the best attempt (attempt.h).
 *
 * Its runs stand in some states, and none goes on. So each transition out of those states is closed
 * to them, and for one of four reasons: it reads another letter, its assertion fails, its operation
 * contradicts a demand, or its variable is used up. We name them all, with a caret under each one's
 * part of the formula. A fifth way to end is a final state with text left over, and a sixth is a
 * state that leads nowhere. */
#include "debug/attempt.h"
#include "debug/reasons.h"

#include "analysis/mistakes.h"
#include "automaton/guarded.h"
#include "automaton/literal.h"
#include "automaton/walk.h"
#include "text/spelling.h"

#include <string.h>

/* More expected letters than this are shown as one class. */
enum { MOST_EXPECTED = 5, MOST_BLOCKED = 3 };

typedef struct {
    const Subject *subject;
    const Sweep *sweep;
    const Demand *demands;
    Attempt attempt;
    Report reasons;
    Nodes origins; /* the parts of the formula that are to blame */
    Ranges marks;
    const CharSet *expected; /* the letters that would have let the attempt go on */
    bool is_dead_end;        /* nothing else is to blame */
    bool reuses;             /* a reason is that a variable is used up */
} Failure;

static void blame_edge(Failure *failure, const Edge *edge) {
    mark_origin(&failure->marks, edge);
    if (edge->origin != NULL)
        PUSH(failure->origins, edge->origin);
}

/* Names in order of arrival, each once. */
typedef struct {
    Interner seen;
    Names names;
} NameSet;

static void add_name(NameSet *set, const char *name) {
    if (intern_new(&set->seen, name, strlen(name)))
        PUSH(set->names, name);
}

/* ---- Letters and assertions ---- */

static const char *end_text(const Subject *subject) {
    return textf("the end of the %s", text_noun(subject->is_line));
}

static bool is_look(const Label *label) {
    return label->kind == LABEL_GUARD && label->guard->kind == GUARD_LOOK;
}

/* A look-ahead that may use a variable up has a guard for each case. It holds if any of them does.
 */
static bool look_holds(const Failure *failure, const Node *look) {
    const Attempt *attempt = &failure->attempt;
    for (size_t i = 0; i < attempt->states.count; i++)
        EACH_EDGE (edge, failure->subject->product, attempt->states.at[i])
            if (is_look(&edge->label) && edge->label.guard->origin == look &&
                edge_passes(failure->sweep, edge, attempt->position))
                return true;
    return false;
}

/* A look-around counts as one. The other guards keep a backtracker's order: where one fails, the
 * run could take the preferred way, so nothing is missing in the text. what_if.c tells of those. */
static bool fails_assertion(const Failure *failure, const Edge *edge) {
    const Label *label = &edge->label;
    if (is_look(label))
        return !look_holds(failure, label->guard->origin);
    return label->kind == LABEL_ASSERT &&
           !edge_passes(failure->sweep, edge, failure->attempt.position);
}

static const char *letters_text(const CharSet *letters, size_t width) {
    if (charset_is_all(letters))
        return "any letter";
    return abbreviated(charset_text(letters), width);
}

/* Spelt out, the \w of a grok pattern is [\p{Word}²³¹¼½¾], which its author would not know again.
 */
static const char *expected_text(const Edge *edge) {
    const char *spelt = letters_text(edge->label.letters, USUAL_QUOTE);
    if (edge->origin == NULL || edge->origin->kind != NODE_LETTERS || strstr(spelt, "\\p{") == NULL)
        return spelt;
    const char *written = written_as(edge->origin);
    const bool is_escape = strlen(written) == 2 && *written == '\\';
    return is_escape && charset_equal(edge->origin->letters, edge->label.letters) ? written : spelt;
}

typedef struct {
    NameSet all;
    NameSet others; /* those of `all` that are no letters */
} Expectations;

static void expect_other(Expectations *expectations, const char *name) {
    add_name(&expectations->all, name);
    add_name(&expectations->others, name);
}

static void gather_expectations(Failure *failure, bool with_gaps, Expectations *expectations) {
    const Subject *subject = failure->subject;
    const bool *gaps = gap_edges(subject->shown);
    const Letter found = text_letter(subject->text, failure->attempt.position);
    for (size_t i = 0; i < failure->attempt.ready.count; i++) {
        const State state = (State)failure->attempt.ready.at[i];
        if (subject->product->final[state]) {
            INVARIANT(found != NO_LETTER);
            expect_other(expectations, end_text(subject));
            mark_end(&failure->marks, subject);
        }
        EACH_EDGE (edge, subject->product, state) {
            if (fails_assertion(failure, edge)) {
                expect_other(expectations, label_symbol(subject->shown, &edge->label));
                blame_edge(failure, edge);
            }
            if (edge->label.kind != LABEL_LETTERS || edge_reads(edge, found))
                continue;
            if (!with_gaps && gaps[edge_index(subject->shown, shown_edge(subject, edge))])
                continue;
            add_name(&expectations->all, expected_text(edge));
            failure->expected = charset_union(failure->expected, edge->label.letters);
            blame_edge(failure, edge);
        }
    }
}

/* At the end of the document a gap too lacks its letter, but that is seldom what the user lacks. So
 * gaps are left out there, unless nothing else is to blame. */
static void tell_expectations(Failure *failure, bool with_gaps) {
    Expectations expectations = {0};
    gather_expectations(failure, with_gaps, &expectations);
    Names names = expectations.all.names;
    if (names.count > MOST_EXPECTED && failure->expected->count > 0) {
        names = (Names){0};
        PUSH(names, letters_text(failure->expected, LONG_QUOTE));
        EACH (other, expectations.others.names)
            PUSH(names, *other);
    }
    const Subject *subject = failure->subject;
    const Pos position = failure->attempt.position;
    if (names.count > 0)
        SAY(&failure->reasons, "expected %s, found %s", text_join(names.at, names.count, " or "),
            position == subject->text->end ? end_text(subject)
                                           : found_text(subject->text, position));
}

/* ---- Demands ---- */

typedef VEC(const Edge *) Edges;

/* The edges with an operation that leave any of the states. */
static Edges edges_doing(const Subject *subject, IdSlice states, Op op) {
    Edges edges = {0};
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, subject->product, states.at[i])
            if (edge_does(edge, op))
                PUSH(edges, edge);
    return edges;
}

static const char *op_text(const Subject *subject, Op op) {
    const Label label = label_op(op);
    return label_text(subject->product, &label);
}

static bool is_demanded_here(const Failure *failure, Op op) {
    const Demand demand = failure->demands[op_var(op)];
    const Pos position = op_closes(op) ? demand.span.end : demand.span.start;
    return demand.kind == DEMAND_SPAN && position == failure->attempt.position;
}

static void blame_everywhere(Failure *failure, Op op) {
    const Automaton *shown = failure->subject->shown;
    for (uint32_t i = 0; i < shown->edge_count; i++)
        if (edge_does(&shown->edges[i], op))
            blame_edge(failure, &shown->edges[i]);
}

/* No run has done all the operations that are demanded at the position. */
static void tell_unmet_demands(Failure *failure) {
    const Subject *subject = failure->subject;
    const Variables *variables = subject->product->variables;
    Ids offered = {0};
    for (Op op = 0; op_var(op) < variables_count(variables); op++) {
        if (!is_demanded_here(failure, op))
            continue;
        if (edges_doing(subject, failure->attempt.states, op).count > 0) {
            PUSH(offered, op);
            continue;
        }
        SAY(&failure->reasons, "%s is to %s here, but no run can %s",
            variable_name(variables, op_var(op)), op_closes(op) ? "end" : "start",
            op_text(subject, op));
        blame_everywhere(failure, op);
    }
    if (failure->reasons.count > 0)
        return;
    SAY(&failure->reasons, "no one run does all the operations asked for at this position");
    EACH (op, offered)
        blame_everywhere(failure, (Op)*op);
}

/* An assertion may be what keeps the runs from a demanded operation. */
static void tell_failed_assertions(Failure *failure) {
    NameSet failed = {0};
    for (size_t i = 0; i < failure->attempt.states.count; i++)
        EACH_EDGE (edge, failure->subject->product, failure->attempt.states.at[i])
            if (fails_assertion(failure, edge)) {
                add_name(&failed, label_symbol(failure->subject->shown, &edge->label));
                blame_edge(failure, edge);
            }
    EACH (name, failed.names)
        SAY(&failure->reasons, "a run needs %s, which does not hold here", *name);
}

static const char *demand_text(const Subject *subject, Demand demand) {
    if (demand.kind == DEMAND_UNASSIGNED)
        return "unassigned";
    return span_text(subject->text, demand.span, subject->offsets, SHORT_QUOTE);
}

static void tell_forbidden_operations(Failure *failure) {
    const Subject *subject = failure->subject;
    const Variables *variables = subject->product->variables;
    for (Op op = 0; op_var(op) < variables_count(variables); op++) {
        const Label label = label_op(op);
        if (sweep_allows(failure->sweep, &label, failure->attempt.position))
            continue;
        if (subject->has_lists && failure->demands[op_var(op)].kind == DEMAND_SPAN)
            continue; /* a list may have other spans beside the one that is demanded */
        const Edges edges = edges_doing(subject, failure->attempt.states, op);
        if (edges.count > 0)
            SAY(&failure->reasons, "a run could %s here, but %s is to be %s", op_text(subject, op),
                variable_name(variables, op_var(op)),
                demand_text(subject, failure->demands[op_var(op)]));
        EACH (edge, edges)
            blame_edge(failure, *edge);
    }
}

/* ---- Variables that are used up, and dead ends ---- */

static void tell_blocked(Failure *failure) {
    const BlockedEdges blocked =
        blocked_among(failure->subject, failure->attempt.states, MOST_BLOCKED);
    NameSet sentences = {0};
    EACH (each, blocked) {
        add_name(&sentences, blocked_text(failure->subject, *each));
        blame_edge(failure, (*each)->edge);
        if ((*each)->reason == BLOCKED_REUSE)
            failure->reuses = true;
    }
    EACH (sentence, sentences.names)
        SAY(&failure->reasons, "a run %s", *sentence);
}

/* An empty class leaves no edge behind, so it is looked for in the formula. */
static void mark_empty_classes(const Node *node, Ranges *marks) {
    if (node->kind == NODE_LETTERS && node->letters->count == 0 && node->range.source != NULL)
        PUSH(*marks, node->range);
    for (uint32_t i = 0; i < node->count; i++)
        mark_empty_classes(node->children[i], marks);
}

static void tell_dead_end(Failure *failure) {
    const Subject *subject = failure->subject;
    failure->is_dead_end = true;
    if (subject->formula != NULL)
        mark_empty_classes(subject->formula, &failure->marks);
    if (failure->marks.count > 0)
        SAY(&failure->reasons, "the way on leads through an empty class, which no letter matches");
    else if (failure->attempt.position == subject->text->end)
        SAY(&failure->reasons, "the %s ends, and no run is in a final state",
            text_noun(subject->is_line));
    else
        SAY(&failure->reasons, "found %s, but no transition reads a letter from here",
            found_text(subject->text, failure->attempt.position));
}

/* ---- The report ---- */

static void gather_reasons(Failure *failure) {
    const bool at_end = failure->attempt.position == failure->subject->text->end;
    if (failure->attempt.ready.count == 0) {
        tell_unmet_demands(failure);
        tell_failed_assertions(failure);
    } else {
        tell_expectations(failure, !at_end);
        tell_forbidden_operations(failure);
    }
    tell_blocked(failure);
    if (failure->reasons.count == 0)
        tell_expectations(failure, true);
    if (failure->reasons.count == 0)
        tell_dead_end(failure);
}

static const char *heading(AttemptKind kind) {
    switch (kind) {
    case ATTEMPT_DEEPEST:
        return "the attempt that got furthest through the spanner stops at position";
    case ATTEMPT_UNBEGUN:
        return "no attempt gets past its first letter; the first is at position";
    default:
        return "the furthest runs stop at position";
    }
}

static void report_pictures(Failure *failure, Report *report) {
    const Subject *subject = failure->subject;
    report_cursor(report, subject->text, failure->attempt.position);
    if (subject->formula == NULL) {
        const Ids states = shown_states(subject, failure->attempt.states);
        SAY(report, "  states    %s",
            states_text(subject->shown, (IdSlice){states.at, states.count}));
        const char *slip = unreached_state_text(subject->shown, !failure->is_dead_end);
        if (slip != NULL && subject->shown->names != NULL)
            SAY(report, "%s", slip);
        return;
    }
    /* A capture under {0} has no edge at all. Then the whole formula is to blame. */
    if (failure->marks.count == 0)
        PUSH(failure->marks, subject->formula->range);
    report_formula(report, subject, failure->marks);
    report_macros(report, &failure->origins);
    report_macro_definition(report, &failure->origins);
}

void report_failure(const Subject *subject, Sweep *forward, const Demand *demands, Report *report) {
    Failure failure = {.subject = subject,
                       .sweep = forward,
                       .demands = demands,
                       .attempt = best_attempt(subject, forward, demands),
                       .expected = charset_none()};
    gather_reasons(&failure);
    SAY(report, "%s %s", heading(failure.attempt.kind),
        position_text(subject->text, failure.attempt.position, subject->offsets));
    report_append(report, &failure.reasons);
    report_pictures(&failure, report);
    const char *advice = near_miss(subject->text, failure.attempt.position, failure.expected);
    if (advice != NULL && failure.attempt.ready.count > 0)
        SAY(report, "%s", advice);
    report_macro_in_class(subject, report);
    report_what_if(subject, demands, failure.reuses, report);
}
