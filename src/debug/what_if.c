/* Causes that the best attempt can miss.
 *
 * An assertion at the front of a formula stops a run before it has read anything, however well the
 * rest would fit; so it is never the deepest. The same goes for a variable that is used twice. To
 * find such a cause we *relax* the automaton, by turning the suspect edges into ε. If it then
 * accepts, the first suspect edge that its run could not really have taken is to blame.
 *
 * /^foo/ has no match in a↵foo. Without the ^ it has, on a run that passes ^ at position 3. */
#include "debug/reasons.h"

#include "automaton/guarded.h"
#include "automaton/verdicts.h"
#include "debug/walker.h"

#include <string.h>

/* An automaton with other labels on some edges, and a run of it under inspection. */
typedef struct {
    const Automaton *strict;
    Automaton relaxed;
    Edge *edges; /* those of `relaxed` */
    const Text *text;
    const Edge *culprit; /* the first edge of `strict` that the run could not have taken */
    Pos position;        /* where that was */
    Var var;             /* if it opens a variable again */
    Verdicts *verdicts;  /* on the guards of `strict` */
    bool *opened;        /* for each variable */
} Trial;

static Trial *trial_new(const Automaton *strict, const Text *text) {
    Trial *trial = NEW(Trial);
    *trial = (Trial){.strict = strict,
                     .relaxed = *strict,
                     .edges = duplicate(strict->edges, strict->edge_count, sizeof(Edge)),
                     .text = text,
                     .verdicts = verdicts_new(strict),
                     .opened = NEW_ARRAY(bool, variables_count(strict->variables))};
    trial->relaxed.edges = trial->edges;
    return trial;
}

static const Edge *strict_edge(const Trial *trial, const Edge *relaxed) {
    return &trial->strict->edges[edge_index(&trial->relaxed, relaxed)];
}

/* Whether the relaxed automaton accepts. If so, `inspect` sees one of its runs: briefly, and
 * then in full if the culprit was hidden in the rounds of a loop that were passed over. */
static bool trial_run(Trial *trial, const Demand *demands, EdgeVisitor inspect) {
    const Scratch scratch = scratch_begin();
    const Subject subject = {.product = &trial->relaxed, .text = trial->text};
    Walker *walker = walker_new(&subject, demands);
    const bool accepts = walker_can_accept(walker, walker_start(walker));
    if (accepts)
        walker_follow_briefly(walker, inspect, trial);
    if (accepts && trial->culprit == NULL)
        walker_follow(walker, inspect, trial);
    scratch_end(scratch);
    return accepts;
}

/* ---- Variables ---- */

static void inspect_operations(void *data, const Edge *relaxed, Pos position) {
    Trial *trial = data;
    const Edge *edge = strict_edge(trial, relaxed);
    const OpSet ops = label_ops(&edge->label);
    for (size_t i = 0; i < ops.count && trial->culprit == NULL; i++) {
        const Var var = op_var(ops.at[i]);
        if (op_closes(ops.at[i]))
            continue;
        if (trial->opened[var]) {
            trial->culprit = edge;
            trial->position = position;
            trial->var = var;
        }
        trial->opened[var] = true;
    }
}

static bool has_demands(const Subject *subject, const Demand *demands) {
    for (Var var = 0; var < variables_count(subject->product->variables); var++)
        if (demands[var].kind != DEMAND_NOTHING)
            return true;
    return false;
}

/* In a formula, opening a variable again is the only way to misuse it. A demand has no meaning for
 * a variable with several spans, so we ask only if there is none. */
static bool report_reuse(const Subject *subject, const Demand *demands, Report *report) {
    if (subject->formula == NULL || subject->has_lists || subject->runs->blocked.count == 0 ||
        has_demands(subject, demands))
        return false;
    Trial *trial = trial_new(subject->shown, subject->text);
    for (uint32_t i = 0; i < subject->shown->edge_count; i++)
        if (label_ops(&trial->edges[i].label).count > 0)
            trial->edges[i].label = EPSILON;
    if (!trial_run(trial, NULL, inspect_operations))
        return false;
    INVARIANT(trial->culprit != NULL);
    SAY(report,
        "it would match if a variable could be assigned twice; %s is opened again at position %s",
        variable_name(subject->shown->variables, trial->var),
        position_text(subject->text, trial->position, subject->offsets));
    return true;
}

/* ---- Assertions ---- */

static void inspect_assertion(void *data, const Edge *relaxed, Pos position) {
    Trial *trial = data;
    const Edge *edge = strict_edge(trial, relaxed);
    if (trial->culprit != NULL || edge->label.kind != LABEL_ASSERT)
        return;
    const Side before = side_of(text_letter_before(trial->text, position));
    const Side after = side_of(text_letter(trial->text, position));
    if (!assertion_holds(edge->label.assertion, before, after)) {
        trial->culprit = edge;
        trial->position = position;
    }
}

/* `assertions` has a bit for each Assertion to drop. */
static Trial *without_assertions(const Subject *subject, unsigned assertions) {
    Trial *trial = trial_new(subject->product, subject->text);
    for (uint32_t i = 0; i < subject->product->edge_count; i++) {
        Label *label = &trial->edges[i].label;
        if (label->kind == LABEL_ASSERT && (assertions & 1U << label->assertion) != 0)
            *label = EPSILON;
    }
    return trial;
}

static const char *assertion_as_typed(Assertion assertion) {
    if (assertion == ASSERT_START)
        return "^";
    if (assertion == ASSERT_END)
        return "$";
    return assertion_symbol(assertion);
}

static void blame_assertion(const Subject *subject, const Trial *trial, Report *report) {
    INVARIANT(trial->culprit != NULL);
    SAY(report, "it would match without its assertions; %s does not hold at position %s",
        assertion_as_typed(trial->culprit->label.assertion),
        position_text(subject->text, trial->position, subject->offsets));
}

/* One kind of assertion that is in the way alone tells more than all of them together. The last
 * kinds come first, so that /^\d+$/ on 12a blames the $, as the best attempt does. */
static void report_assertions(const Subject *subject, const Demand *demands,
                              const Trial *without_any, Report *report) {
    const unsigned all = automaton_assertions(subject->product);
    for (unsigned kind = ASSERT_NO_UNICODE_BOUNDARY + 1; kind-- > 0;) {
        if ((all & 1U << kind) == 0 || all == 1U << kind)
            continue;
        Trial *trial = without_assertions(subject, 1U << kind);
        if (trial_run(trial, demands, inspect_assertion)) {
            blame_assertion(subject, trial, report);
            return;
        }
    }
    blame_assertion(subject, without_any, report);
}

/* ---- Look-around, and a backtracker's order ---- */

static void inspect_guard(void *data, const Edge *relaxed, Pos position) {
    Trial *trial = data;
    const Edge *edge = strict_edge(trial, relaxed);
    if (trial->culprit != NULL || edge->label.kind != LABEL_GUARD)
        return;
    if (!guard_holds(trial->verdicts, edge->label.guard, trial->text, position)) {
        trial->culprit = edge;
        trial->position = position;
    }
}

/* Drops the guards of the kinds that have a bit in `kinds`. Returns the trial if the automaton then
 * accepts, and otherwise NULL. */
static const Trial *accepted_without_guards(const Subject *subject, const Demand *demands,
                                            unsigned kinds) {
    Trial *trial = trial_new(subject->product, subject->text);
    bool dropped_any = false;
    for (uint32_t i = 0; i < subject->product->edge_count; i++) {
        Label *label = &trial->edges[i].label;
        if (label->kind == LABEL_GUARD && (kinds & 1U << label->guard->kind) != 0) {
            *label = EPSILON;
            dropped_any = true;
        }
    }
    if (!dropped_any || !trial_run(trial, demands, inspect_guard))
        return NULL;
    INVARIANT(trial->culprit != NULL);
    return trial;
}

/* Whether the report has a caret under just this place already. */
static bool is_pointed_at(const Report *report, Range place) {
    EACH (block, *report)
        if (block->kind == BLOCK_SOURCE && block->marks.count == 1 &&
            block->marks.at[0].begin == place.begin && block->marks.at[0].end == place.end)
            return true;
    return false;
}

static void point_at_culprit(const Subject *subject, const Trial *trial, Report *report) {
    Ranges marks = {0};
    Nodes parts = {0};
    mark_origin(&marks, trial->culprit);
    PUSH(parts, trial->culprit->label.guard->origin);
    if (marks.count == 0 || is_pointed_at(report, marks.at[0]))
        return;
    report_formula(report, subject, marks);
    report_macros(report, &parts);
    report_macro_definition(report, &parts);
}

static bool report_order(const Subject *subject, const Demand *demands, Report *report) {
    const Trial *trial = accepted_without_guards(subject, demands, 1U << GUARD_ELSE);
    if (trial == NULL)
        return false;
    const Guard *guard = trial->culprit->label.guard;
    const char *position = position_text(subject->text, trial->position, subject->offsets);
    SAY(report, "it would match if every way were tried; at position %s a backtracker does not %s",
        position, passed_over_text(guard));
    point_at_culprit(subject, trial, report);
    return true;
}

static bool report_look(const Subject *subject, const Demand *demands, Report *report) {
    const Trial *trial = accepted_without_guards(subject, demands, 1U << GUARD_LOOK);
    if (trial == NULL)
        return false;
    /* PCRE's $ is a look-around to us, but not to its user. */
    const char *symbol = guard_symbol(trial->culprit->label.guard);
    SAY(report, "it would match without its %s; %s does not hold at position %s",
        *symbol == '(' ? "look-around" : "assertions", symbol,
        position_text(subject->text, trial->position, subject->offsets));
    point_at_culprit(subject, trial, report);
    return true;
}

/* ---- Flag m ---- */

/* "^" or "$" for a test that flag m would change, and otherwise NULL. */
static const char *end_of_text_symbol(const Label *label) {
    if (label->kind == LABEL_GUARD && text_equal(guard_symbol(label->guard), "$"))
        return "$";
    if (label->kind != LABEL_ASSERT ||
        (label->assertion != ASSERT_START && label->assertion != ASSERT_END))
        return NULL;
    return assertion_as_typed(label->assertion);
}

static void inspect_test(void *data, const Edge *relaxed, Pos position) {
    inspect_assertion(data, relaxed, position);
    inspect_guard(data, relaxed, position);
}

static bool report_flag_m(const Subject *subject, const Demand *demands, Report *report) {
    const Text *text = subject->text;
    if (text->end == 0 || memchr(text->bytes, '\n', (size_t)text->end) == NULL)
        return false;
    Trial *trial = trial_new(subject->product, text);
    bool changed = false;
    for (uint32_t i = 0; i < subject->product->edge_count; i++) {
        const char *symbol = end_of_text_symbol(&trial->edges[i].label);
        if (symbol == NULL)
            continue;
        trial->edges[i].label =
            (Label){.kind = LABEL_ASSERT,
                    .assertion = *symbol == '^' ? ASSERT_LINE_START : ASSERT_LINE_END};
        changed = true;
    }
    if (!changed || !trial_run(trial, demands, inspect_test))
        return false;
    INVARIANT(trial->culprit != NULL);
    SAY(report,
        "it would match without its assertions; %s does not hold at position %s, but with flag m "
        "it would",
        end_of_text_symbol(&trial->culprit->label),
        position_text(text, trial->position, subject->offsets));
    return true;
}

void report_what_if(const Subject *subject, const Demand *demands, bool told_of_reuse,
                    Report *report) {
    if (!told_of_reuse && report_reuse(subject, demands, report))
        return;
    if (report_flag_m(subject, demands, report) || report_order(subject, demands, report) ||
        report_look(subject, demands, report))
        return;
    /* With a variable to blame, a shorter match that ignores ^ or $ would only distract. */
    const unsigned assertions = automaton_assertions(subject->product);
    if (assertions == 0 || told_of_reuse)
        return;
    Trial *without_any = without_assertions(subject, assertions);
    if (trial_run(without_any, demands, inspect_assertion))
        report_assertions(subject, demands, without_any, report);
}
