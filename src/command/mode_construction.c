/* No construction is written twice for the sake of showing it. To show step N, the real algorithm
 * runs again from its start, with an observer that stops it there. */
#include "command/mode_construction.h"

enum { COUNTED_STEPS = 2000, TERMINAL_ROWS = 16, MOST_ROWS = 200 };

typedef struct {
    Invocation invocation;
    Observer observer;
    const Spanner *result; /* if the construction ended before the step; otherwise NULL */
} Replay;

static void replay_construction(void *data) {
    Replay *replay = data;
    replay->result = replay->invocation.function->apply(&replay->invocation);
}

static Snapshot last_snapshot(const Spanner *result) {
    const Automaton *automaton = result->automaton;
    if (automaton == NULL)
        return (Snapshot){.text = textf("done: %s", spanner_text(result))};
    return (Snapshot){.text = textf("done: %s and %s", counted(automaton->state_count, "state"),
                                    counted(automaton->edge_count, "transition")),
                      .automaton = automaton};
}

/* The step after the last one shows the result. */
static Replay *replay_to(const Invocation *invocation, size_t step) {
    Replay *replay = NEW(Replay);
    *replay = (Replay){.invocation = *invocation, .observer = {.wanted = step}};
    replay->invocation.observer = &replay->observer;
    Fault fault;
    if (protect(replay_construction, replay, &fault)) {
        replay->observer.seen++;
        replay->observer.snapshot = last_snapshot(replay->result);
    } else if (fault.kind != FAULT_STOPPED) {
        fail_again(&fault);
    }
    return replay;
}

size_t count_steps(const Invocation *invocation) {
    const Scratch scratch = scratch_begin();
    const Replay *replay = replay_to(invocation, COUNTED_STEPS);
    const size_t count = replay->result != NULL ? replay->observer.seen : 0;
    scratch_end(scratch);
    return count;
}

/* The row of the automaton's table that the step is about: that of the last state it lit. */
static size_t focused_row(const Snapshot *snapshot) {
    if (snapshot->lit_states.count == 0)
        return 0;
    const uint32_t state = LAST(snapshot->lit_states);
    const Ids *shown = snapshot->shown_states;
    return shown == NULL ? state : ids_find(shown->at, shown->count, state);
}

/* At most `most` rows of the table, round the row `focus`. */
static void report_rows(Report *report, Table table, size_t focus, size_t most) {
    const size_t rows = table.cells.count / table.columns - 1;
    const size_t left_out = rows - MIN(rows, most);
    const size_t skipped_rows = MIN(focus - MIN(focus, most / 2), left_out);
    table.cells.count -= left_out * table.columns;
    for (size_t i = table.columns; i < table.cells.count; i++)
        table.cells.at[i] = table.cells.at[i + skipped_rows * table.columns];
    report_table(report, table);
    if (left_out > 0)
        SAY(report, "  … and %s", counted(left_out, "more row"));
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
    if (snapshot->table.columns > 0)
        report_rows(report, snapshot->table, 0, most_rows);
    else if (snapshot->automaton != NULL)
        report_rows(
            report,
            transition_table(snapshot->automaton, snapshot->shown_states, &snapshot->lit_states),
            focused_row(snapshot), most_rows);
}

static Standing move_in_construction(Stepping *stepping, const Call *call, Motion motion,
                                     uint64_t *arrival) {
    const Replay *replay = replay_to(&stepping->invocation, wanted_step(stepping, motion));
    const Snapshot *snapshot = &replay->observer.snapshot;
    const size_t step = replay->observer.seen;
    Standing standing =
        step_standing(step, replay->result != NULL ? step : stepping->step_count, snapshot->text);
    report_snapshot(&standing.report, snapshot,
                    session_writes_to_terminal(call->session) ? TERMINAL_ROWS : MOST_ROWS);
    *arrival = step;
    return standing;
}

/* State elimination ends with one arrow, which carries the whole formula. */
static const Diagram *formula_diagram(const Spanner *formula) {
    Diagram *diagram = NEW(Diagram);
    PUSH(diagram->nodes, {.label = "start", .start = true});
    PUSH(diagram->nodes, {.label = "end", .final = true});
    PUSH(diagram->edges, {.from = 0, .to = 1, .label = spanner_text(formula)});
    return diagram;
}

static const Diagram *draw_construction(Stepping *stepping, DiagramOptions options) {
    const Replay *replay = replay_to(&stepping->invocation, (size_t)stepping->at);
    const Snapshot *snapshot = &replay->observer.snapshot;
    if (snapshot->diagram != NULL)
        return snapshot->diagram;
    if (snapshot->automaton == NULL) {
        const Spanner *result = replay->result;
        INVARIANT(result != NULL); /* every step but the last brings a picture */
        return result->kind == KIND_RULES ? rules_diagram(&result->rules) : formula_diagram(result);
    }
    options.subsets = true;
    options.lit.states = snapshot->lit_states;
    options.shown = snapshot->shown_states;
    return automaton_diagram(snapshot->automaton, options);
}

const SteppingMode construction_mode = {.move = move_in_construction, .diagram = draw_construction};
