#include "debug/stepper.h"

#include "automaton/literal.h"
#include "text/spelling.h"

enum { MOST_ROWS = 12, MOST_DEATHS = 4, MOST_COLUMNS = 3 };

const char *breakpoint_text(const Subject *subject, Breakpoint breakpoint) {
    if (breakpoint.kind == BREAK_AT)
        return textf("at %s", position_text(subject->text, breakpoint.position, subject->offsets));
    if (breakpoint.kind == BREAK_STATE)
        return textf("state %s", state_text(subject->shown, breakpoint.state));
    const Label label = label_op(breakpoint.op);
    return label_text(subject->shown, &label);
}

bool breakpoint_on_edge(const Subject *subject, Breakpoint breakpoint, const Edge *edge) {
    const OpSet ops = label_ops(&edge->label);
    for (size_t i = 0; i < ops.count && breakpoint.kind == BREAK_OP; i++)
        if (ops.at[i] == breakpoint.op)
            return true;
    return breakpoint.kind == BREAK_STATE && shown_state(subject, edge->to) == breakpoint.state;
}

Stepper *stepper_new(const Subject *subject) {
    Stepper *stepper = NEW(Stepper);
    *stepper =
        (Stepper){subject, sweep_new(subject->product, subject->text, FORWARD),
                  partials_new(subject), .visited = visited_new(subject->product->state_count)};
    RESERVE(stepper->states, (size_t)subject->product->state_count + 1);
    return stepper;
}

static bool reads(const Edge *edge, Letter letter) {
    return edge->label.kind == LABEL_LETTERS && charset_has(edge->label.letters, letter);
}

Highlight stepper_highlight(Stepper *stepper, Pos position) {
    const Subject *subject = stepper->subject;
    Highlight lit = {0};
    if (position > 0) {
        const Letter letter = text_letter_before(subject->text, position);
        const IdSlice before = sweep_nodes(stepper->sweep, text_previous(subject->text, position));
        for (size_t i = 0; i < before.count; i++)
            EACH_EDGE (edge, subject->product, before.at[i])
                if (reads(edge, letter))
                    PUSH(lit.edges, edge_index(subject->shown, shown_edge(subject, edge)));
    }
    const IdSlice nodes = sweep_nodes(stepper->sweep, position);
    for (size_t i = 0; i < nodes.count; i++)
        EACH_EDGE (edge, subject->product, nodes.at[i])
            if (edge->label.kind != LABEL_LETTERS &&
                sweep_crossing(stepper->sweep, &edge->label, position) >= 0)
                PUSH(lit.edges, edge_index(subject->shown, shown_edge(subject, edge)));
    ids_sort_unique(&lit.edges);
    lit.states = shown_states(subject, nodes);
    return lit;
}

Ranges stepper_marks(Stepper *stepper, Pos position) {
    const IdSlice nodes = sweep_nodes(stepper->sweep, position);
    Ranges marks = {0};
    for (size_t i = 0; i < nodes.count; i++)
        EACH_EDGE (edge, stepper->subject->product, nodes.at[i])
            if (edge->label.kind == LABEL_LETTERS)
                mark_origin(&marks, edge);
    return marks;
}

static const CharSet *letters_from(const Automaton *automaton, State state) {
    const CharSet *letters = charset_none();
    EACH_EDGE (edge, automaton, state)
        if (edge->label.kind == LABEL_LETTERS)
            letters = charset_union(letters, edge->label.letters);
    return letters;
}

static void add_letter_deaths(Stepper *stepper, Pos before, Names *deaths) {
    const Subject *subject = stepper->subject;
    const Automaton *shown = subject->shown;
    const Ids states = shown_states(subject, sweep_nodes(stepper->sweep, before));
    for (size_t i = 0; i < states.count; i++) {
        const State state = (State)states.at[i];
        const CharSet *expected = letters_from(shown, state);
        const bool dead_end = shown->first_edge[state] == shown->first_edge[state + 1];
        if (dead_end && shown->final[state] && states.count > 1 && subject->formula != NULL &&
            sweep_nodes(stepper->sweep, text_next(subject->text, before)).count > 0)
            continue; /* the end of a formula, reached early while others go on, is no news */
        if (dead_end ||
            (expected->count > 0 && !charset_has(expected, text_letter(subject->text, before))))
            PUSH(*deaths, textf("%s expected %s, found %s", state_text(shown, state),
                                dead_end ? "nothing more" : abbreviated(charset_text(expected), 40),
                                found_text(subject->text, before)));
    }
}

Names stepper_deaths(Stepper *stepper, Pos position) {
    const Subject *subject = stepper->subject;
    Names deaths = {0};
    if (position > 0)
        add_letter_deaths(stepper, text_previous(subject->text, position), &deaths);
    const IdSlice nodes = sweep_nodes(stepper->sweep, position);
    const Blocked *blocked[MOST_DEATHS];
    const size_t count = blocked_among(subject, nodes, blocked, MOST_DEATHS);
    for (size_t i = 0; i < count; i++)
        PUSH(deaths, textf("%s %s", state_text(subject->shown, blocked[i]->edge->from),
                           blocked_text(subject, blocked[i])));
    const Ids states = shown_states(subject, nodes);
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, subject->shown, states.at[i])
            if (edge->label.kind == LABEL_ASSERT &&
                sweep_crossing(stepper->sweep, &edge->label, position) < 0)
                PUSH(deaths, textf("%s needs %s, which does not hold here",
                                   state_text(subject->shown, edge->from),
                                   assertion_symbol(edge->label.assertion)));
    return deaths;
}

const char *stepper_verdict(Stepper *stepper, Pos position) {
    if (sweep_nodes(stepper->sweep, position).count == 0)
        return "no run is left";
    if (position < stepper->subject->text->end)
        return "";
    return sweep_accepts(stepper->sweep) ? "the end: some run accepts"
                                         : "the end: no run is in a final state";
}

static const char *resting_states(const Subject *subject, IdSlice nodes) {
    const Ids states = shown_states(subject, nodes);
    Names names = {0};
    EACH (state, states)
        PUSH(names, textf("%s%s", state_text(subject->shown, (State)*state),
                          subject->shown->final[*state] ? " (final)" : ""));
    return abbreviated(text_join(names.at, names.count, ", "), 30);
}

static void add_sample(Table *table, const Subject *subject, const char *states,
                       const Span *mapping) {
    const Variables *variables = subject->shown->variables;
    TABLE_ADD(*table, states);
    if (variables_count(variables) > MOST_COLUMNS) {
        TABLE_ADD(*table, mapping_text(subject->text, variables, mapping, subject->offsets));
        return;
    }
    for (Var var = 0; var < variables_count(variables); var++)
        TABLE_ADD(*table, span_is_assigned(mapping[var])
                              ? span_text(subject->text, mapping[var], subject->offsets,
                                          variables_count(variables) <= 2 ? 18 : 8)
                              : "not opened");
}

static void report_groups(const Subject *subject, const PartialGroups *groups, Report *report) {
    const Variables *variables = subject->shown->variables;
    const bool one_column = variables_count(variables) > MOST_COLUMNS;
    Table table = {.columns = one_column ? 2 : 1 + variables_count(variables)};
    TABLE_ADD(table, "waiting in");
    for (Var var = 0; var + 1 < table.columns; var++)
        TABLE_ADD(table, one_column ? "partial mapping" : variable_name(variables, var));
    const size_t samples = groups->count * SAMPLES <= MOST_ROWS ? SAMPLES : 1;
    for (size_t i = 0; i < MIN(groups->count, MOST_ROWS); i++) {
        const PartialGroup *group = &groups->at[i];
        for (size_t k = 0; k < samples && group->samples[k] != NULL; k++)
            add_sample(&table, subject, k == 0 ? resting_states(subject, group->states) : "",
                       group->samples[k]);
        const double more = group->count - (double)samples;
        for (size_t k = 0; more > 0 && k < table.columns; k++)
            TABLE_ADD(table,
                      k != 1
                          ? ""
                          : textf(more < 9e15 ? "… and %.0f more" : "… and about %.3g more", more));
    }
    report_table(report, table);
    if (groups->count > MOST_ROWS)
        SAY(report, "  … and %zu more groups", groups->count - MOST_ROWS);
}

void stepper_report(Stepper *stepper, Pos position, Report *report) {
    const Subject *subject = stepper->subject;
    const char *verdict = stepper_verdict(stepper, position);
    SAY(report, "position %s of %s%s%s", position_text(subject->text, position, subject->offsets),
        position_text(subject->text, subject->text->end, subject->offsets), *verdict ? ", " : "",
        verdict);
    report_document(report, subject, position);
    report_formula(report, subject, stepper_marks(stepper, position));
    const Ids states = shown_states(subject, sweep_nodes(stepper->sweep, position));
    SAY(report, "  active    %s", states_text(subject->shown, (IdSlice){states.at, states.count}));
    const Pos death =
        states.count > 0 ? position : text_next(subject->text, sweep_furthest(stepper->sweep));
    if (death < position)
        SAY(report, "  the last runs died on the way to position %s:",
            position_text(subject->text, death, subject->offsets));
    const Names deaths = stepper_deaths(stepper, death);
    for (size_t i = 0; i < MIN(deaths.count, MOST_DEATHS); i++)
        SAY(report, "  %-8s  %s", i == 0 ? "died" : "", deaths.at[i]);
    if (deaths.count > MOST_DEATHS)
        SAY(report, "            … and %zu more", deaths.count - MOST_DEATHS);
    PartialGroups groups = {0};
    if (states.count == 0 || variables_count(subject->shown->variables) == 0)
        return;
    if (partials_at(stepper->partials, position, &groups))
        report_groups(subject, &groups, report);
    else
        SAY(report, "  the partial mappings are too varied to list; `run` follows one");
}

/* Whether a run in one of the states reads the next letter, or accepts at the end. */
static bool goes_on(Stepper *stepper, IdSlice from, Pos position) {
    const Automaton *product = stepper->subject->product;
    const Letter letter = text_letter(stepper->subject->text, position);
    Ids states = stepper->states;
    ids_append(&states, from.at, from.count);
    close_over(product, 0, &states, &stepper->visited);
    for (size_t i = 0; i < states.count; i++) {
        if (letter == NO_LETTER && product->final[states.at[i]])
            return true;
        EACH_EDGE (edge, product, states.at[i]) {
            if (reads(edge, letter))
                return true;
            if (edge->label.kind != LABEL_LETTERS &&
                sweep_crossing(stepper->sweep, &edge->label, position) >= 0 &&
                visit(&stepper->visited, edge->to))
                PUSH(states, edge->to);
        }
    }
    return false;
}

/* An operation that a run tries and dies of at once does not count, unless all runs die here. */
static bool operates(Stepper *stepper, Breakpoint point, IdSlice nodes, Pos position) {
    bool tried = false;
    for (size_t i = 0; i < nodes.count; i++)
        EACH_EDGE (edge, stepper->subject->product, nodes.at[i])
            if (breakpoint_on_edge(stepper->subject, point, edge)) {
                if (goes_on(stepper, (IdSlice){&(uint32_t){edge->to}, 1}, position))
                    return true;
                tried = true;
            }
    return tried && !goes_on(stepper, nodes, position);
}

const Breakpoint *stepper_breakpoint(Stepper *stepper, const Breakpoints *breakpoints,
                                     Pos position) {
    const IdSlice nodes = sweep_nodes(stepper->sweep, position);
    for (const Breakpoint *point = breakpoints->at; point < breakpoints->at + breakpoints->count;
         point++) {
        if (point->kind == BREAK_OP && operates(stepper, *point, nodes, position))
            return point;
        for (size_t i = 0; i < nodes.count && point->kind == BREAK_STATE; i++)
            if (shown_state(stepper->subject, nodes.at[i]) == point->state)
                return point;
    }
    return NULL;
}

Pos stepper_continue(Stepper *stepper, Pos position, const Breakpoints *breakpoints,
                     const Breakpoint **hit) {
    const Text *text = stepper->subject->text;
    const Breakpoint *placed = NULL;
    bool watches = false;
    for (const Breakpoint *point = breakpoints->at; point < breakpoints->at + breakpoints->count;
         point++) {
        watches |= point->kind != BREAK_AT;
        if (point->kind == BREAK_AT && point->position > position &&
            (placed == NULL || point->position < placed->position))
            placed = point;
    }
    const Pos limit = placed != NULL ? placed->position : text->end;
    *hit = NULL;
    while (watches && position < limit) {
        position = text_next(text, position);
        if (sweep_nodes(stepper->sweep, position).count == 0)
            break;
        if ((*hit = stepper_breakpoint(stepper, breakpoints, position)) != NULL)
            return position;
    }
    *hit = placed;
    if (placed != NULL || sweep_nodes(stepper->sweep, limit).count > 0)
        return limit;
    const Pos death = text_next(text, sweep_furthest(stepper->sweep));
    return death > position || (watches && death == position) ? death : limit;
}
