#include "debug/subject.h"

#include "automaton/guarded.h"
#include "automaton/literal.h"
#include "automaton/thompson.h"
#include "convert/irregular.h"
#include "convert/picks.h"
#include "syntax/copy.h"
#include "syntax/lexer.h"

#include <string.h>

enum { MOST_MACROS = 3, MOST_DEFINITIONS = 5 };

/* A part that the program made up has no source, and so is in nobody's way. */
static bool lies_within(const Node *node, Range whole) {
    const Range own = node->range;
    if (own.source == NULL)
        return true;
    if (own.source != whole.source || own.begin < whole.begin || own.end > whole.end)
        return false;
    for (uint32_t i = 0; i < node->count; i++)
        if (!lies_within(node->children[i], whole))
            return false;
    return true;
}

const Node *formula_in_one_source(const Node *formula) {
    if (formula->range.source != NULL && lies_within(formula, formula->range))
        return formula;
    return formula_copy(formula);
}

/* The same states and origins, with ε for the operations on all other variables. A pick assigns no
 * variable twice, so those operations end no run. */
static const Automaton *keeping_only(const Automaton *picked, const Variables *kept) {
    Edge *edges = duplicate(picked->edges, picked->edge_count, sizeof(Edge));
    for (uint32_t i = 0; i < picked->edge_count; i++) {
        Label *label = &edges[i].label;
        if (label->kind != LABEL_OP)
            continue;
        const Var var = variables_find(kept, variable_name(picked->variables, op_var(label->op)));
        *label = var == NO_VAR ? EPSILON : label_op(op_on(label->op, var));
    }
    Automaton *result = duplicate(picked, 1, sizeof *picked);
    result->variables = kept;
    result->edges = edges;
    return result;
}

static void prepare_lists(Subject *subject, const Spanner *operand) {
    Picking picking = {.formula = operand->formula};
    const bool is_picked = spanner_is_picked(operand, &picking);
    if (picking.formula == NULL) {
        subject->shown = multi_shown(operand);
    } else {
        require_nesting_spans(picking.formula);
        subject->formula = listed_formula(formula_in_one_source(picking.formula));
        if (is_picked)
            subject->shown = guarded_pick(picking.pick, subject->formula, NULL).automaton;
        else if (subject->formula->beyond_thompson)
            subject->shown = guarded_formula(subject->formula, NULL).automaton;
        else
            subject->shown = thompson(subject->formula, NULL);
    }
    subject->has_lists = true;
    subject->runs = repeated_runs((Repeating){subject->shown, .nests = subject->formula != NULL});
    subject->product = subject->runs->product;
}

Subject *subject_new(const Spanner *spanner, const Text *text, Offsets offsets) {
    Subject *subject = NEW(Subject);
    *subject = (Subject){.text = text, .offsets = offsets};
    if (spanner_is_multi(spanner)) {
        prepare_lists(subject, regular_part(spanner));
        return subject;
    }
    Picking picking;
    if (spanner_is_picked(spanner, &picking)) {
        subject->formula = formula_in_one_source(picking.formula);
        subject->shown = keeping_only(guarded_pick(picking.pick, subject->formula, text).automaton,
                                      picking.variables);
    } else if (spanner->kind == KIND_FORMULA) {
        subject->formula = formula_in_one_source(spanner->formula);
        subject->shown = subject->formula->beyond_thompson
                             ? guarded_formula(subject->formula, text).automaton
                             : thompson(subject->formula, NULL);
    } else {
        subject->shown = spanner_shown(spanner);
    }
    subject->runs = valid_runs(subject->shown);
    subject->product = subject->runs->product;
    return subject;
}

Ids shown_states(const Subject *subject, IdSlice product_states) {
    Ids states = {0};
    for (size_t i = 0; i < product_states.count; i++)
        PUSH(states, shown_state(subject, (State)product_states.at[i]));
    ids_sort_unique(&states);
    return states;
}

IdSlice states_alone(CountedStates states) {
    Ids alone = {0};
    for (size_t i = 0; i < states.count; i++)
        PUSH(alone, states.at[i].state);
    ids_sort_unique(&alone);
    return (IdSlice){alone.at, alone.count};
}

bool edge_does(const Edge *edge, Op op) {
    const OpSet ops = label_ops(&edge->label);
    for (size_t i = 0; i < ops.count; i++)
        if (ops.at[i] == op)
            return true;
    return false;
}

bool edge_passes(const Sweep *sweep, const Edge *edge, Pos position) {
    return edge->label.kind != LABEL_LETTERS && sweep_allows(sweep, &edge->label, position);
}

bool is_dead_end(const Automaton *automaton, State state) {
    return automaton->first_edge[state] == automaton->first_edge[state + 1];
}

bool waits_for_letter(const Automaton *automaton, State state) {
    EACH_EDGE (edge, automaton, state)
        if (edge->label.kind == LABEL_LETTERS)
            return true;
    return false;
}

const Automaton *without_guards(const Automaton *automaton, bool (*drops)(const Guard *)) {
    Edge *edges = NULL;
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Label *label = &automaton->edges[i].label;
        if (label->kind != LABEL_GUARD || !drops(label->guard))
            continue;
        if (edges == NULL)
            edges = duplicate(automaton->edges, automaton->edge_count, sizeof(Edge));
        edges[i].label = EPSILON;
    }
    if (edges == NULL)
        return automaton;
    Automaton *relaxed = duplicate(automaton, 1, sizeof *automaton);
    relaxed->edges = edges;
    return relaxed;
}

static bool has_edge(const BlockedEdges *found, const Edge *edge) {
    EACH (blocked, *found)
        if ((*blocked)->edge == edge)
            return true;
    return false;
}

BlockedEdges blocked_among(const Subject *subject, IdSlice states, size_t most) {
    BlockedEdges found = {0};
    EACH (blocked, subject->runs->blocked) {
        if (found.count == most)
            break;
        const bool is_here = ids_find(states.at, states.count, blocked->from) != SIZE_MAX;
        if (is_here && !has_edge(&found, blocked->edge))
            PUSH(found, blocked);
    }
    return found;
}

const char *blocked_text(const Subject *subject, const Blocked *blocked) {
    if (blocked->reason == BLOCKED_EMPTY_STACK)
        return "cannot close: no variable is open";
    const char *name = variable_name(subject->shown->variables, blocked->var);
    if (blocked->reason == BLOCKED_STILL_OPEN)
        return textf("cannot open %s: it is open already", name);
    if (blocked->reason == BLOCKED_REUSE)
        return textf("cannot open %s again: a run uses a variable only once", name);
    return textf("cannot close %s: it is not open", name);
}

const char *failed_test_text(const Subject *subject, const Label *test) {
    if (test->kind == LABEL_GUARD && test->guard->kind == GUARD_NO_MATCH)
        return "cannot search on: a match starts here";
    if (test->kind == LABEL_GUARD && test->guard->kind == GUARD_ELSE)
        return textf("cannot %s", passed_over_text(test->guard));
    return textf("needs %s, which does not hold here", label_symbol(subject->shown, test));
}

void mark_origin(Ranges *marks, const Edge *edge) {
    if (edge->origin == NULL || edge->origin->range.source == NULL)
        return;
    Range range = edge->origin->range;
    if (edge->label.kind == LABEL_OP && op_closes(edge->label.op))
        range.begin = range.end - 1;
    else if (edge->label.kind == LABEL_OP)
        range.end = range.begin + 1;
    PUSH(*marks, range);
}

void mark_end(Ranges *marks, const Subject *subject) {
    if (subject->formula == NULL)
        return;
    const Range whole = subject->formula->range;
    PUSH(*marks, {whole.source, whole.end, whole.end});
}

void report_formula(Report *report, const Subject *subject, Ranges marks) {
    if (subject->formula != NULL)
        PUSH(*report, {.kind = BLOCK_SOURCE,
                       .text = "formula",
                       .extent = subject->formula->range,
                       .marks = marks});
}

const char *written_as(const Node *part) {
    const Range range = part->macro != NULL ? part->macro->range : part->range;
    return range.source == NULL ? "" : range_text(range);
}

Names macros_of(const Nodes *parts) {
    Interner seen = {0};
    Names paths = {0};
    EACH (part, *parts) {
        const char *path = node_macro_path(*part);
        if (path == NULL || !intern_new(&seen, path, strlen(path)))
            continue;
        if (paths.count == MOST_MACROS) {
            PUSH(paths, "…");
            break;
        }
        PUSH(paths, path);
    }
    return paths;
}

void report_macros(Report *report, const Nodes *parts) {
    const Names paths = macros_of(parts);
    for (size_t i = 0; i < paths.count; i++)
        SAY(report, "  %-8s  %s", i == 0 ? "inside" : "", paths.at[i]);
}

/* The place of a part in one of the macros that it comes through, of which the one that the user
 * named has level 0. NULL if it has no such level. */
static const MacroPlace *place_within(const Node *part, size_t level) {
    size_t depth = 0;
    for (const MacroPlace *place = part->macro; place != NULL; place = place->outer)
        depth++;
    const MacroPlace *place = depth > level ? part->macro : NULL;
    for (; place != NULL && depth > level + 1; depth--)
        place = place->outer;
    return place != NULL && place->range.source != NULL ? place : NULL;
}

static bool is_same_range(Range left, Range right) {
    return left.source == right.source && left.begin == right.begin && left.end == right.end;
}

/* Shows the first definition at this level that one of the parts comes from. Returns the parts that
 * are in it if they all have one caret there, and so a deeper level can tell more; or else none. */
static Nodes report_macro_level(Report *report, const Nodes *parts, size_t level) {
    Ranges marks = {0};
    Nodes within = {0};
    Range line = NOWHERE;
    bool agree = true;
    EACH (part, *parts) {
        const MacroPlace *place = place_within(*part, level);
        if (place == NULL)
            continue;
        const Range own = range_line(place->range);
        if (marks.count == 0)
            line = own;
        if (!is_same_range(own, line))
            continue;
        PUSH(marks, place->range);
        PUSH(within, *part);
        agree = agree && is_same_range(place->range, marks.at[0]);
    }
    if (marks.count > 0)
        PUSH(*report, {.kind = BLOCK_SOURCE, .text = "macro", .extent = line, .marks = marks});
    return agree ? within : (Nodes){0};
}

void report_macro_definition(Report *report, const Nodes *parts) {
    Nodes within = *parts;
    for (size_t level = 0; level < MOST_DEFINITIONS && within.count > 0; level++)
        within = report_macro_level(report, &within, level);
}

void report_place(Report *report, Range place) {
    if (place.source == NULL)
        return;
    Ranges marks = {0};
    PUSH(marks, place);
    const Range line = range_line(place);
    marks.at[0].end = MIN(place.end, line.end);
    PUSH(*report, {.kind = BLOCK_SOURCE, .text = "source", .extent = line, .marks = marks});
}
