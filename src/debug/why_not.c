/* Where the runs of an automaton got to, what they expected there and what they found. */
#include "debug/why.h"

#include "automaton/literal.h"
#include "automaton/walk.h"
#include "debug/walker.h"
#include "text/spelling.h"

#include <string.h>
#include <unictype.h>
#include <uninorm.h>

const uint32_t *letters_needed(const Automaton *automaton) {
    uint32_t *needed = NEW_ARRAY(uint32_t, automaton->state_count);
    Ids round = {0};
    PUSH(round, automaton->start);
    for (uint32_t letters = 1; round.count > 0; letters++) {
        Ids next = {0};
        for (size_t i = 0; i < round.count; i++) {
            if (needed[round.at[i]] != 0)
                continue;
            needed[round.at[i]] = letters;
            EACH_EDGE (edge, automaton, round.at[i])
                PUSH(*(edge->label.kind == LABEL_LETTERS ? &next : &round), edge->to);
        }
        round = next;
    }
    return needed;
}

/* The edge of a leading `.*`, which keeps some run alive to the end of any document; or NULL. */
static const Edge *leading_loop(const Automaton *automaton) {
    const uint32_t *component = components(automaton);
    Visited visited = visited_new(automaton->state_count);
    Ids states = {0};
    PUSH(states, automaton->start);
    close_over(automaton, VIA_EPSILON, &states, &visited);
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, automaton, states.at[i])
            if (edge->label.kind == LABEL_LETTERS && charset_is_all(edge->label.letters) &&
                component[edge->from] == component[edge->to])
                return edge;
    return NULL;
}

typedef struct {
    const Subject *subject;
    Sweep *sweep;
    uint32_t *progress; /* for each shown state; 0 if no run waits there or is stopped there */
    Pos position;
    Ids nodes; /* the runs to tell about */
} Failure;

static uint32_t best_progress(const Failure *failure, IdSlice nodes) {
    uint32_t best = 0;
    for (size_t i = 0; i < nodes.count; i++)
        best = MAX(best, failure->progress[shown_state(failure->subject, nodes.at[i])]);
    return best;
}

static void measure_progress(Failure *failure, const Edge *loop) {
    const Automaton *shown = failure->subject->shown;
    const uint32_t *needed = letters_needed(shown);
    failure->progress = NEW_ARRAY(uint32_t, shown->state_count);
    for (uint32_t i = 0; i < shown->edge_count; i++)
        if (&shown->edges[i] != loop && shown->edges[i].label.kind != LABEL_EPSILON)
            failure->progress[shown->edges[i].from] = needed[shown->edges[i].from];
    for (State state = 0; state < shown->state_count; state++)
        if (shown->final[state])
            failure->progress[state] = needed[state];
}

/* Moves to the end of the first stretch, from `from` on, in which the most of the formula has been
 * matched, and returns how much that is. */
static uint32_t find_best_attempt(Failure *failure, Pos from) {
    const Text *text = failure->subject->text;
    uint32_t best = 0;
    uint32_t here = 0;
    bool in_stretch = false;
    const uint32_t *before = NULL;
    for (Pos position = from;; position = text_next(text, position)) {
        const IdSlice nodes = sweep_nodes(failure->sweep, position);
        here = nodes.at == before ? here : best_progress(failure, nodes);
        before = nodes.at;
        in_stretch = here > best || (in_stretch && here == best && best > 1);
        failure->position = in_stretch ? position : failure->position;
        best = MAX(best, here);
        if (position == text->end)
            return best;
    }
}

static const char *near_miss(const Text *text, Pos position, const CharSet *expected) {
    const Letter found = text_letter(text, position);
    if (found == NO_LETTER)
        return NULL;
    const Letter following = text_letter(text, text_next(text, position));
    Letter parts[UC_DECOMPOSITION_MAX_LENGTH];
    /* A negated class excludes the letter on purpose. */
    if (found != '\r' && charset_has(expected, LAST_LETTER))
        return NULL;
    if (charset_overlaps(charset_caseless(charset_letter(found), true), expected))
        return "only the letter case differs; flag i ignores it, as in /…/i";
    if (found != ' ' && uc_is_general_category_withtable(found, UC_CATEGORY_MASK_Zs) &&
        charset_has(expected, ' '))
        return "the document has a non-breaking or other special space here; [\\p{Zs}] matches any";
    if (found == ' ' && (charset_has(expected, 0xA0) || charset_has(expected, 0x202F)))
        return "the formula has a non-breaking space where the document has a plain one";
    if (found == '\r')
        return "the document has kept a carriage return; load it without `raw`, or allow \"\\r\"?";
    if ((following != NO_LETTER && uc_composition(found, following) != 0 &&
         charset_has(expected, uc_composition(found, following))) ||
        (uc_combining_class(found) != 0 && position > 0))
        return "the document has a decomposed accent here, a letter and then a combining mark; "
               "allow [\\p{M}]*, or convert it to NFC";
    if (uc_canonical_decomposition(found, parts) == 2 && charset_has(expected, parts[0]))
        return "only the accent differs: the document has it composed with its letter, and the "
               "formula has none or a decomposed accent";
    return NULL;
}

static void report_expectation(const Failure *failure, Ranges *marks, Report *advice,
                               Report *report) {
    const Subject *subject = failure->subject;
    const Pos position = failure->position;
    const Letter found = text_letter(subject->text, position);
    Interner seen = {0};
    Names expected = {0};
    const CharSet *letters = charset_none();
    for (size_t i = 0; i < failure->nodes.count; i++) {
        const State state = product_state(subject, failure->nodes.at[i]);
        if (subject->product->final[state] && found != NO_LETTER && intern_new(&seen, "", 0))
            PUSH(expected, "the end of the document");
        EACH_EDGE (edge, subject->product, state) {
            const bool letter = edge->label.kind == LABEL_LETTERS;
            if (letter ? charset_has(edge->label.letters, found)
                       : edge->label.kind != LABEL_ASSERT ||
                             sweep_crossing(failure->sweep, &edge->label, position) >= 0)
                continue;
            const char *text = letter ? charset_text(edge->label.letters)
                                      : assertion_symbol(edge->label.assertion);
            letters = letter ? charset_union(letters, edge->label.letters) : letters;
            mark_origin(marks, edge);
            if (intern_new(&seen, text, strlen(text)))
                PUSH(expected, letter && charset_is_all(edge->label.letters)
                                   ? "any letter"
                                   : abbreviated(text, 40));
        }
    }
    if (expected.count > 5) {
        expected.count = 0;
        PUSH(expected, abbreviated(charset_text(letters), 60));
    }
    if (expected.count > 0)
        SAY(report, "expected %s, found %s", text_join(expected.at, expected.count, " or "),
            found_text(subject->text, position));
    const char *hint = near_miss(subject->text, position, letters);
    if (hint != NULL)
        SAY(advice, "%s", hint);
}

/* Names the operations that are demanded here and that no run does, or that are forbidden here. */
static bool report_demands(const Failure *failure, const Demand *demands, Ranges *marks,
                           Report *report) {
    const Subject *subject = failure->subject;
    const Variables *variables = subject->product->variables;
    const IdSlice nodes = sweep_nodes(failure->sweep, failure->position);
    const uint32_t demanded = sweep_demanded(failure->sweep, failure->position);
    const bool unmet = nodes.at[nodes.count - 1] / subject->product->state_count < demanded;
    Visited offered = visited_new(2 * (size_t)variables_count(variables));
    for (size_t i = 0; i < nodes.count; i++)
        EACH_EDGE (edge, subject->product, product_state(subject, nodes.at[i]))
            for (size_t k = 0; k < label_ops(&edge->label).count; k++)
                visit(&offered, label_ops(&edge->label).at[k]);
    const size_t before = report->count;
    for (Op op = 0; op < 2 * variables_count(variables); op++) {
        const Demand demand = demands[op_var(op)];
        const Label label = label_op(op);
        const char *action = label_text(subject->product, &label);
        const bool wanted =
            demand.kind == DEMAND_SPAN &&
            (op_closes(op) ? demand.span.end : demand.span.start) == failure->position;
        const char *name = variable_name(variables, op_var(op));
        if (unmet && wanted && !was_visited(&offered, op))
            SAY(report, "%s is to %s here, but no run can %s", name,
                op_closes(op) ? "end" : "start", action);
        else if (!unmet && was_visited(&offered, op) &&
                 sweep_crossing(failure->sweep, &label, failure->position) < 0)
            SAY(report, "a run could %s here, but %s is to be %s", action, name,
                demand.kind == DEMAND_UNASSIGNED
                    ? "unassigned"
                    : span_text(subject->text, demand.span, subject->offsets, 30));
        else
            continue;
        for (uint32_t i = 0; i < subject->shown->edge_count; i++)
            if (label_compare(&subject->shown->edges[i].label, &label) == 0)
                mark_origin(marks, &subject->shown->edges[i]);
    }
    if (unmet && report->count == before)
        SAY(report, "no one run does all the operations asked for at this position");
    return unmet;
}

static void report_blocked(const Failure *failure, Ranges *marks, Report *report) {
    const Blocked *blocked[3];
    const size_t count =
        blocked_among(failure->subject, sweep_nodes(failure->sweep, failure->position), blocked,
                      COUNT_OF(blocked));
    for (size_t i = 0; i < count; i++) {
        SAY(report, "a run %s", blocked_text(failure->subject, blocked[i]));
        mark_origin(marks, blocked[i]->edge);
    }
}

static Pos last_demand(const Subject *subject, const Demand *demands) {
    Pos last = 0;
    for (Var var = 0; var < variables_count(subject->product->variables); var++)
        last = demands[var].kind == DEMAND_SPAN ? MAX(last, demands[var].span.end) : last;
    return last;
}

typedef struct {
    const Automaton *strict, *lenient;
    const Sweep *sweep;
    const Edge *failed; /* the first assertion on the run that does not hold, and where */
    Pos position;
} Leniency;

static void check_assertion(void *context, const Edge *edge, Pos position) {
    Leniency *leniency = context;
    const Edge *own = &leniency->strict->edges[edge_index(leniency->lenient, edge)];
    if (leniency->failed == NULL && own->label.kind == LABEL_ASSERT &&
        sweep_crossing(leniency->sweep, &own->label, position) < 0) {
        leniency->failed = own;
        leniency->position = position;
    }
}

/* An assertion at the front stops an attempt before it has got anywhere, however well it fits. */
static void report_assertion_alone(const Subject *subject, const Demand *demands, Report *report) {
    Automaton lenient = *subject->product;
    Edge *edges = duplicate(lenient.edges, lenient.edge_count, sizeof(Edge));
    for (uint32_t i = 0; i < lenient.edge_count; i++)
        edges[i].label = edges[i].label.kind == LABEL_ASSERT ? EPSILON : edges[i].label;
    lenient.edges = edges;
    const Subject relaxed = {.product = &lenient, .text = subject->text};
    Walker *walker = walker_new(&relaxed, demands);
    if (!walker_can_accept(walker, walker_start(walker)))
        return;
    Leniency leniency = {subject->product, &lenient, walker->guide, NULL, 0};
    walker_follow(walker, check_assertion, &leniency);
    const Assertion assertion = leniency.failed->label.assertion;
    const bool at_line_end =
        (assertion == ASSERT_START &&
         text_letter_before(subject->text, leniency.position) == '\n') ||
        (assertion == ASSERT_END && text_letter(subject->text, leniency.position) == '\n');
    SAY(report, "it would match without its assertions; %s does not hold at position %s%s",
        assertion == ASSERT_START ? "^"
        : assertion == ASSERT_END ? "$"
                                  : assertion_symbol(assertion),
        position_text(subject->text, leniency.position, subject->offsets),
        at_line_end ? ", but with flag m it would" : "");
}

void report_failure(const Subject *subject, Sweep *forward, const Demand *demands, Report *report) {
    Failure failure = {.subject = subject, .sweep = forward, .position = sweep_furthest(forward)};
    const Edge *loop = leading_loop(subject->shown);
    uint32_t best = 0;
    measure_progress(&failure, loop);
    if (loop != NULL && failure.position == subject->text->end)
        best = find_best_attempt(&failure, last_demand(subject, demands));
    const IdSlice nodes = sweep_nodes(forward, failure.position);
    const uint32_t layer = nodes.at[nodes.count - 1] / subject->product->state_count;
    for (size_t i = 0; i < nodes.count; i++)
        if (nodes.at[i] / subject->product->state_count == layer &&
            failure.progress[shown_state(subject, nodes.at[i])] >= best)
            PUSH(failure.nodes, nodes.at[i]);
    const char *where = position_text(subject->text, failure.position, subject->offsets);
    SAY(report,
        best == 0   ? "the furthest runs stop at position %s"
        : best == 1 ? "no attempt gets past its first letter; the first is at position %s"
                    : "the attempt that got furthest through the spanner stops at position %s",
        where);
    Ranges marks = {0};
    Report reasons = {0};
    Report advice = {0};
    if (!report_demands(&failure, demands, &marks, &reasons))
        report_expectation(&failure, &marks, &advice, report);
    report_blocked(&failure, &marks, &reasons);
    if (reasons.count == 0 && marks.count == 0 && failure.position == subject->text->end)
        SAY(report, "the document ends, and no run is in a final state");
    for (size_t i = 0; i < reasons.count; i++)
        PUSH(*report, reasons.at[i]);
    report_document(report, subject, failure.position);
    report_formula(report, subject, marks);
    if (subject->formula == NULL) {
        const Ids states = shown_states(subject, (IdSlice){failure.nodes.at, failure.nodes.count});
        SAY(report, "  states    %s",
            states_text(subject->shown, (IdSlice){states.at, states.count}));
    }
    if (advice.count > 0)
        PUSH(*report, advice.at[0]);
    if (automaton_has(subject->product, LABEL_ASSERT))
        report_assertion_alone(subject, demands, report);
}
