/* The runs at a position, and those that did not get there.
 *
 * A run can end in two ways. It *dies* on a letter that its state cannot read; we learn of that one
 * position later, when other runs may have come into the same state. Or it is *stopped* at a
 * transition without a letter, whose assertion fails or whose variable is used up. */
#include "debug/stepper.h"

#include "automaton/literal.h"
#include "text/spelling.h"

/* These keep one step on one screen. */
enum { MOST_ROWS = 12, MOST_DEATHS = 4, MOST_COLUMNS = 3 };
/* The room for a span's text in the table, with one or two variables and with more. */
enum { WIDE_CELL = 18, NARROW_CELL = 8, MOST_WIDE_CELLS = 2 };
/* A double counts exactly up to about here. */
#define LARGEST_EXACT_COUNT 9e15

Stepper *stepper_new(const Subject *subject) {
    Stepper *stepper = NEW(Stepper);
    *stepper = (Stepper){.subject = subject,
                         .sweep = sweep_new(subject->product, subject->text, FORWARD),
                         .partials = partials_new(subject),
                         .visited = visited_new(subject->product->state_count)};
    return stepper;
}

static IdSlice product_states(Stepper *stepper, Pos position) {
    return states_alone(sweep_states(stepper->sweep, position));
}

static bool has_runs(Stepper *stepper, Pos position) {
    return sweep_states(stepper->sweep, position).count > 0;
}

Ids stepper_active(Stepper *stepper, Pos position) {
    return shown_states(stepper->subject, product_states(stepper, position));
}

static void light_edge(const Subject *subject, const Edge *product_edge, Highlight *lit) {
    PUSH(lit->edges, edge_index(subject->shown, shown_edge(subject, product_edge)));
}

Highlight stepper_highlight(Stepper *stepper, Pos position) {
    const Subject *subject = stepper->subject;
    Highlight lit = {0};
    if (position > 0) {
        const Letter letter = text_letter_before(subject->text, position);
        const IdSlice before = product_states(stepper, text_previous(subject->text, position));
        for (size_t i = 0; i < before.count; i++)
            EACH_EDGE (edge, subject->product, before.at[i])
                if (edge_reads(edge, letter))
                    light_edge(subject, edge, &lit);
    }
    const IdSlice states = product_states(stepper, position);
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, subject->product, states.at[i])
            if (edge_passes(stepper->sweep, edge, position))
                light_edge(subject, edge, &lit);
    ids_sort_unique(&lit.edges);
    lit.states = shown_states(subject, states);
    return lit;
}

Nodes stepper_parts(Stepper *stepper, Pos position) {
    const IdSlice states = product_states(stepper, position);
    Nodes parts = {0};
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, stepper->subject->product, states.at[i])
            if (edge->label.kind == LABEL_LETTERS && edge->origin != NULL)
                PUSH(parts, edge->origin);
    return parts;
}

Ranges stepper_marks(Stepper *stepper, Pos position) {
    const Nodes parts = stepper_parts(stepper, position);
    Ranges marks = {0};
    EACH (part, parts)
        if ((*part)->range.source != NULL)
            PUSH(marks, (*part)->range);
    return marks;
}

/* ---- Runs that end ---- */

typedef struct {
    const char *state, *expected;
} Death;

typedef VEC(Death) Deaths;

static const CharSet *letters_from(const Automaton *automaton, State state) {
    const CharSet *letters = charset_none();
    EACH_EDGE (edge, automaton, state)
        if (edge->label.kind == LABEL_LETTERS)
            letters = charset_union(letters, edge->label.letters);
    return letters;
}

/* The runs that died on the letter before a position. */
static Deaths deaths_before(Stepper *stepper, Pos position) {
    const Subject *subject = stepper->subject;
    const Automaton *shown = subject->shown;
    Deaths deaths = {0};
    if (position == 0)
        return deaths;
    const Letter letter = text_letter_before(subject->text, position);
    const Ids states = stepper_active(stepper, text_previous(subject->text, position));
    /* That the end of a formula was reached early is no news while other runs go on. */
    const bool hides_ends = subject->formula != NULL && has_runs(stepper, position);
    EACH (id, states) {
        const State state = (State)*id;
        const CharSet *expected = letters_from(shown, state);
        if (is_dead_end(shown, state) && !(hides_ends && shown->final[state]))
            PUSH(deaths, {state_text(shown, state), "nothing more"});
        else if (expected->count > 0 && !charset_has(expected, letter))
            PUSH(deaths,
                 {state_text(shown, state), abbreviated(charset_text(expected), USUAL_QUOTE)});
    }
    return deaths;
}

/* A line for each transition without a letter that is closed to runs at the position. */
static Names stops_at(Stepper *stepper, Pos position) {
    const Subject *subject = stepper->subject;
    const IdSlice states = product_states(stepper, position);
    Names stops = {0};
    const BlockedEdges blocked = blocked_among(subject, states, MOST_DEATHS);
    EACH (each, blocked)
        PUSH(stops, textf("%s %s", state_text(subject->shown, (*each)->edge->from),
                          blocked_text(subject, *each)));
    const Ids shown = shown_states(subject, states);
    EACH (state, shown)
        EACH_EDGE (edge, subject->shown, *state)
            if (label_is_test(&edge->label) && !edge_passes(stepper->sweep, edge, position))
                PUSH(stops, textf("%s %s", state_text(subject->shown, edge->from),
                                  failed_test_text(subject, &edge->label)));
    return stops;
}

static const char *letter_before_text(const Text *text, Pos position) {
    return found_text(text, text_previous(text, position));
}

Names stepper_deaths(Stepper *stepper, Pos position) {
    Names lines = {0};
    const Deaths deaths = deaths_before(stepper, position);
    EACH (death, deaths)
        PUSH(lines, textf("on the letter just read, %s: the run that was in %s expected %s",
                          letter_before_text(stepper->subject->text, position), death->state,
                          death->expected));
    const Names stops = stops_at(stepper, position);
    EACH (stop, stops)
        PUSH(lines, *stop);
    return lines;
}

/* The first few lines under one heading. */
static void report_lines(Report *report, const char *heading, const Names *lines) {
    for (size_t i = 0; i < MIN(lines->count, MOST_DEATHS); i++)
        SAY(report, "  %-8s  %s", i == 0 ? heading : "", lines->at[i]);
    if (lines->count > MOST_DEATHS)
        SAY(report, "            … and %zu more", lines->count - MOST_DEATHS);
}

static void report_recent_deaths(Stepper *stepper, Pos position, Report *report) {
    const Deaths deaths = deaths_before(stepper, position);
    Names lines = {0};
    EACH (death, deaths)
        PUSH(lines, textf("the run that was in %s expected %s", death->state, death->expected));
    if (lines.count > 0)
        SAY(report, "  died      on the letter just read, %s:",
            letter_before_text(stepper->subject->text, position));
    report_lines(report, "", &lines);
}

/* For a user who has stepped past the place where all ended. */
static void report_last_deaths(Stepper *stepper, Pos death, Report *report) {
    const Subject *subject = stepper->subject;
    SAY(report, "  the last runs died on the way to position %s:",
        position_text(subject->text, death, subject->offsets));
    const Deaths deaths = deaths_before(stepper, death);
    Names lines = {0};
    EACH (each, deaths)
        PUSH(lines, textf("%s expected %s, found %s", each->state, each->expected,
                          letter_before_text(subject->text, death)));
    report_lines(report, "died", &lines);
}

/* Once no run is left, what stopped the last ones is told too: it may be the only reason. */
static void report_endings(Stepper *stepper, Pos position, Report *report) {
    const Text *text = stepper->subject->text;
    const Pos last = has_runs(stepper, position) ? position : sweep_furthest(stepper->sweep);
    if (last == position || text_next(text, last) == position)
        report_recent_deaths(stepper, position, report);
    else
        report_last_deaths(stepper, text_next(text, last), report);
    Names stops = stops_at(stepper, last);
    if (last != position)
        EACH (stop, stops)
            *stop = textf("at position %s, %s",
                          position_text(text, last, stepper->subject->offsets), *stop);
    report_lines(report, "stopped", &stops);
}

/* ---- The table of partial mappings ---- */

/* With many variables a column for each would not fit, so they share one. */
static bool has_one_column(const Subject *subject) {
    return variables_count(subject->shown->variables) > MOST_COLUMNS;
}

static const char *waiting_text(const Subject *subject, IdSlice product_states) {
    const Ids states = shown_states(subject, product_states);
    Names names = {0};
    EACH (state, states)
        PUSH(names, textf("%s%s", state_text(subject->shown, (State)*state),
                          subject->shown->final[*state] ? " (final)" : ""));
    return abbreviated(text_join(names.at, names.count, ", "), SHORT_QUOTE);
}

static void add_sample(Table *table, const Subject *subject, const Span *mapping) {
    const Variables *variables = subject->shown->variables;
    if (has_one_column(subject)) {
        TABLE_ADD(*table, mapping_text(subject->text, variables, mapping, subject->offsets));
        return;
    }
    const size_t width = variables_count(variables) <= MOST_WIDE_CELLS ? WIDE_CELL : NARROW_CELL;
    for (Var var = 0; var < variables_count(variables); var++) {
        if (span_is_assigned(mapping[var]))
            TABLE_ADD(*table, span_text(subject->text, mapping[var], subject->offsets, width));
        else
            TABLE_ADD(*table, "not opened");
    }
}

static void add_remainder(Table *table, double count) {
    if (count < LARGEST_EXACT_COUNT)
        TABLE_ADD(*table, "", textf("… and %.0f more", count));
    else
        TABLE_ADD(*table, "", textf("… and about %.3g more", count));
    while (table->cells.count % table->columns != 0)
        TABLE_ADD(*table, "");
}

static void add_group(Table *table, const Subject *subject, const PartialGroup *group,
                      size_t samples) {
    for (size_t i = 0; i < samples && group->samples[i] != NULL; i++) {
        TABLE_ADD(*table, i == 0 ? waiting_text(subject, group->states) : "");
        add_sample(table, subject, group->samples[i]);
    }
    if (group->count > (double)samples)
        add_remainder(table, group->count - (double)samples);
}

static Table table_of_groups(const Subject *subject, const PartialGroups *groups) {
    const Variables *variables = subject->shown->variables;
    Table table = {0};
    TABLE_ADD(table, "waiting in");
    if (has_one_column(subject))
        TABLE_ADD(table, "partial mapping");
    else
        for (Var var = 0; var < variables_count(variables); var++)
            TABLE_ADD(table, variable_name(variables, var));
    table.columns = table.cells.count;
    const size_t samples = groups->count * SAMPLES <= MOST_ROWS ? SAMPLES : 1;
    for (size_t i = 0; i < MIN(groups->count, MOST_ROWS); i++)
        add_group(&table, subject, &groups->at[i], samples);
    return table;
}

static void report_partials(Stepper *stepper, Pos position, Report *report) {
    PartialGroups groups = {0};
    if (stepper->subject->has_lists) {
        SAY(report, "  `run` follows one of these runs, and shows its lists");
        return;
    }
    if (!partials_at(stepper->partials, position, &groups)) {
        SAY(report, "  the partial mappings are too varied to list; `run` follows one");
        return;
    }
    report_table(report, table_of_groups(stepper->subject, &groups));
    if (groups.count > MOST_ROWS)
        SAY(report, "  … and %zu more groups", groups.count - MOST_ROWS);
}

/* ---- The whole step ---- */

const char *stepper_verdict(Stepper *stepper, Pos position) {
    if (!has_runs(stepper, position))
        return "no run is left";
    if (position < stepper->subject->text->end)
        return "";
    if (sweep_accepts(stepper->sweep))
        return "the end: some run accepts";
    return "the end: no run is in a final state";
}

void stepper_report(Stepper *stepper, Pos position, Report *report) {
    const Subject *subject = stepper->subject;
    const char *verdict = stepper_verdict(stepper, position);
    SAY(report, "position %s of %s%s%s", position_text(subject->text, position, subject->offsets),
        position_text(subject->text, subject->text->end, subject->offsets),
        *verdict != '\0' ? ", " : "", verdict);
    report_cursor(report, subject->text, position);
    report_formula(report, subject, stepper_marks(stepper, position));
    const Nodes parts = stepper_parts(stepper, position);
    report_macros(report, &parts);
    const Ids active = stepper_active(stepper, position);
    SAY(report, "  active    %s", states_text(subject->shown, (IdSlice){active.at, active.count}));
    report_endings(stepper, position, report);
    if (active.count > 0 && variables_count(subject->shown->variables) > 0)
        report_partials(stepper, position, report);
}
