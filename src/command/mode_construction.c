/* Nothing of a construction is kept between two commands. To show step N, it runs again from its
 * start, with an observer that stops it there. */
#include "command/mode_construction.h"

enum { COUNTED_STEPS = 2000, TERMINAL_ROWS = 60, MOST_ROWS = 200 };

typedef struct {
    Invocation invocation;
    Observer observer;
    const Spanner *result; /* if the construction ended before the step; otherwise NULL */
} Replay;

static void replay_construction(void *data) {
    Replay *replay = data;
    replay->result = replay->invocation.function->apply(&replay->invocation);
}

/* No rule at all is the formula without mappings. */
static Figure rules_figure(const Spanner *rules, uint32_t scene) {
    Figure figure = {.title = "dag-like", .scene = scene};
    if (rules->kind == KIND_RULES)
        figure.diagram = rules_diagram(&rules->rules);
    else
        figure.automaton = spanner_shown(rules);
    return figure;
}

Storyboard construction_steps(const Invocation *invocation, size_t first, size_t last) {
    Replay *replay = NEW(Replay);
    *replay = (Replay){.invocation = *invocation, .observer = {.first = first, .last = last}};
    Observer *observer = &replay->observer;
    replay->invocation.observer = observer;
    Fault fault;
    if (!protect(replay_construction, replay, &fault) && fault.kind != FAULT_STOPPED)
        fail_again(&fault);
    INVARIANT(observer->snapshots.count > 0);
    Storyboard storyboard = {.first = observer->seen - observer->snapshots.count + 1};
    EACH (snapshot, observer->snapshots)
        PUSH(storyboard.snapshots, *snapshot);
    if (replay->result == NULL)
        return storyboard;
    storyboard.count = observer->seen;
    /* `dag` leaves the picture of its rules to this layer, which knows how to draw several. */
    Figure *result = &LAST(storyboard.snapshots).result;
    if (!figure_exists(result))
        *result = rules_figure(replay->result, observer_new_scene(observer));
    return storyboard;
}

size_t count_steps(const Invocation *invocation) {
    const Scratch scratch = scratch_begin();
    const size_t count = construction_steps(invocation, COUNTED_STEPS, COUNTED_STEPS).count;
    scratch_end(scratch);
    return count;
}

/* At most `most` rows of the table, round the first fresh one. Fresh rows are marked. */
static void report_rows(Report *report, Table table, const Ids *fresh, size_t most) {
    const size_t rows = table.cells.count / table.columns - 1;
    const size_t left_out = rows - MIN(rows, most);
    const size_t focus = fresh->count > 0 ? fresh->at[0] : 0;
    const size_t skipped = MIN(focus - MIN(focus, most / 2), left_out);
    const bool marks = fresh->count > 0;
    Table shown = {.columns = marks ? table.columns + 1 : table.columns};
    for (size_t line = 0; line <= rows - left_out; line++) {
        const size_t source = line == 0 ? 0 : line + skipped;
        for (size_t column = 0; column < table.columns; column++)
            TABLE_ADD(shown, table.cells.at[source * table.columns + column]);
        const bool is_fresh =
            line > 0 && ids_find(fresh->at, fresh->count, (uint32_t)source - 1) != SIZE_MAX;
        if (marks)
            TABLE_ADD(shown, is_fresh ? "◀" : "");
    }
    report_table(report, shown);
    if (left_out > 0)
        SAY(report, "  … and %s", counted(left_out, "more row"));
}

/* For a step that brings no table: that of its automaton, in which the new states are fresh. */
static void report_automaton(Report *report, const Figure *figure, size_t most_rows) {
    const Ids *shown = figure->shown_states;
    Ids fresh = {0};
    EACH (state, figure->fresh.states)
        PUSH(fresh, shown == NULL ? *state : (uint32_t)ids_find(shown->at, shown->count, *state));
    report_rows(report, transition_table(figure->automaton, shown, NULL), &fresh, most_rows);
}

static void report_snapshot(Report *report, const Snapshot *snapshot, size_t most_rows) {
    if (snapshot->focus.source != NULL) {
        Ranges marks = {0};
        PUSH(marks, snapshot->focus);
        PUSH(*report, {.kind = BLOCK_SOURCE,
                       .text = "",
                       .extent = range_line(snapshot->focus),
                       .marks = marks});
    }
    const Names *details = &snapshot->details;
    for (size_t i = 0; i < MIN(details->count, MOST_ROWS); i++)
        SAY(report, "  %s", details->at[i]);
    if (details->count > MOST_ROWS)
        SAY(report, "  … and %s", counted(details->count - MOST_ROWS, "more line"));
    if (snapshot->table.columns > 0)
        report_rows(report, snapshot->table, &snapshot->fresh_rows, most_rows);
    else if (snapshot->result.automaton != NULL)
        report_automaton(report, &snapshot->result, most_rows);
}

static Standing move_in_construction(Stepping *stepping, const Call *call, Motion motion,
                                     uint64_t *arrival) {
    const size_t wanted = wanted_step(stepping, motion);
    const Storyboard storyboard = construction_steps(&stepping->invocation, wanted, wanted);
    const Snapshot *snapshot = &storyboard.snapshots.at[0];
    const size_t count = storyboard.count > 0 ? storyboard.count : stepping->step_count;
    Standing standing = step_standing(storyboard.first, count, snapshot->text);
    record_add(&standing.details, "details", datum_texts(&snapshot->details));
    report_snapshot(&standing.report, snapshot,
                    session_writes_to_terminal(call->session) ? TERMINAL_ROWS : MOST_ROWS);
    *arrival = storyboard.first;
    return standing;
}

static const Diagram *draw_construction(Stepping *stepping, DiagramOptions options) {
    const size_t step = (size_t)stepping->at;
    const Snapshot *snapshot = construction_steps(&stepping->invocation, step, step).snapshots.at;
    return figure_diagram(figure_exists(&snapshot->result) ? &snapshot->result : &snapshot->source,
                          options);
}

const Diagram *construction_source(const Stepping *stepping, DiagramOptions options) {
    const size_t step = (size_t)stepping->at;
    const Snapshot *snapshot = construction_steps(&stepping->invocation, step, step).snapshots.at;
    if (!figure_exists(&snapshot->source))
        fail("this step starts from no automaton\n`draw` shows what it has made");
    return figure_diagram(&snapshot->source, options);
}

const SteppingMode construction_mode = {.move = move_in_construction, .diagram = draw_construction};
