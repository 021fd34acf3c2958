/* The two modes of `steps`. Both run the real algorithm again from its start for each move. */
#include "command/stepping.h"

#include "paper/enumerate.h"
#include "render/cells.h"
#include "render/excerpt.h"
#include "render/prose.h"
#include "syntax/lexer.h"

enum { COUNTED_STEPS = 2000, SHOWN_ROWS = 16, SHOWN_CALLS = 10 };

static size_t wanted_step(const Stepping *stepping, Motion motion) {
    const size_t amount = (size_t)MIN(motion.amount, SIZE_MAX / 4);
    switch (motion.kind) {
    case MOVE_ON:
        return stepping->step + amount;
    case MOVE_BACK:
        return stepping->step - MIN(amount, stepping->step - 1);
    case MOVE_TO:
        return MAX(amount, 1);
    case MOVE_CONTINUE:
        return SIZE_MAX;
    default:
        return stepping->step;
    }
}

typedef struct {
    Invocation invocation;
    Observer observer;
    const Spanner *result; /* if the construction ended before the step */
} Replay;

static void replay_construction(void *context) {
    Replay *replay = context;
    replay->result = replay->invocation.function->apply(&replay->invocation);
}

/* The step after the last one shows the result. */
static Replay *replay_to(const Stepping *stepping, size_t step) {
    Replay *replay = NEW(Replay);
    *replay = (Replay){.invocation = stepping->invocation, .observer = {.wanted = step}};
    replay->invocation.observer = &replay->observer;
    Fault fault;
    if (!protect(replay_construction, replay, &fault) && fault.kind != FAULT_STOPPED)
        fail_again(&fault);
    if (replay->result == NULL)
        return replay;
    const Spanner *result = replay->result;
    replay->observer.seen++;
    replay->observer.snapshot = (Snapshot){.automaton = result->automaton};
    if (result->automaton != NULL)
        replay->observer.snapshot.text =
            textf("done: %s and %s", counted(result->automaton->state_count, "state"),
                  counted(result->automaton->edge_count, "transition"));
    else
        replay->observer.snapshot.text = textf("done: %s", spanner_text(result));
    return replay;
}

void count_steps(Stepping *stepping) {
    const Scratch scratch = scratch_begin();
    const Replay *replay = replay_to(stepping, COUNTED_STEPS);
    stepping->step_count = replay->result != NULL ? replay->observer.seen : 0;
    scratch_end(scratch);
}

/* The snapshot's own table, or its automaton's round the lit states. */
static Table table_of(const Snapshot *snapshot, size_t most_rows, size_t *left_out) {
    Table table = snapshot->table;
    size_t focus = 0;
    if (table.columns == 0 && snapshot->automaton != NULL) {
        const Ids *shown = snapshot->shown_states;
        table = transition_table(snapshot->automaton, shown, &snapshot->lit_states);
        if (snapshot->lit_states.count > 0)
            focus = shown == NULL ? LAST(snapshot->lit_states)
                                  : ids_find(shown->at, shown->count, LAST(snapshot->lit_states));
    }
    const size_t rows = table.columns == 0 ? 0 : table.cells.count / table.columns - 1;
    *left_out = rows - MIN(rows, most_rows);
    const size_t skipped = MIN(focus - MIN(focus, most_rows / 2), *left_out) * table.columns;
    table.cells.count -= *left_out * table.columns;
    for (size_t i = table.columns; i < table.cells.count; i++)
        table.cells.at[i] = table.cells.at[i + skipped];
    return table;
}

static void emit_step(Call *call, size_t step, size_t count, const Report *body, const char *text) {
    if (call->out->format == FORMAT_JSONL) {
        EMITF(call->out, "{\"step\":%zu,\"steps\":%s,\"text\":%s}\n", step,
              count == 0 ? "null" : textf("%zu", count), json_string(text));
        return;
    }
    emit_sentence(call->out,
                  textf("step %zu%s: %s", step, count == 0 ? "" : textf(" of %zu", count), text),
                  0);
    emit_report(call->out, body);
}

static void move_in_construction(Stepping *stepping, Call *call, Motion motion) {
    const Scratch scratch = scratch_begin();
    const Replay *replay = replay_to(stepping, wanted_step(stepping, motion));
    const Snapshot *snapshot = &replay->observer.snapshot;
    const size_t step = replay->observer.seen;
    Report body = {0};
    if (snapshot->focus.source != NULL) {
        Ranges marks = {0};
        PUSH(marks, snapshot->focus);
        PUSH(body, {.kind = BLOCK_SOURCE,
                    .text = "",
                    .extent = range_line(snapshot->focus),
                    .marks = marks});
    }
    size_t left_out;
    const Table table = table_of(snapshot, call->out->terminal ? SHOWN_ROWS : 200, &left_out);
    if (table.columns > 0)
        report_table(&body, table);
    if (left_out > 0)
        SAY(&body, "  … and %s", counted(left_out, "more row"));
    emit_step(call, step, replay->result != NULL ? step : stepping->step_count, &body,
              snapshot->text);
    scratch_end(scratch);
    stepping->step = step;
}

static const Diagram *draw_construction(Stepping *stepping, DiagramOptions options) {
    const Replay *replay = replay_to(stepping, stepping->step);
    const Snapshot *snapshot = &replay->observer.snapshot;
    if (snapshot->diagram != NULL)
        return snapshot->diagram;
    if (snapshot->automaton == NULL && replay->result->kind == KIND_RULES)
        return rules_diagram(&replay->result->rules);
    if (snapshot->automaton == NULL) {
        Diagram *diagram = NEW(Diagram);
        PUSH(diagram->nodes, {.label = "start", .start = true});
        PUSH(diagram->nodes, {.label = "end", .final = true});
        PUSH(diagram->edges, {.from = 0, .to = 1, .label = spanner_text(replay->result)});
        return diagram;
    }
    options.subsets = true;
    options.lit.states = snapshot->lit_states;
    options.shown = snapshot->shown_states;
    return automaton_diagram(snapshot->automaton, options);
}

const SteppingMode construction_mode = {move_in_construction, draw_construction};

typedef struct {
    const Automaton *automaton;
    Enumeration enumeration;
    size_t calls, outputs;
    bool ended;
    Demand *recent[SHOWN_CALLS];
    bool answers[SHOWN_CALLS];
} Calls;

/* The calls of Algorithm 1 up to number `wanted`, or else up to the first output after `after`. */
static Calls make_calls(const Stepping *stepping, size_t wanted, size_t after) {
    Calls calls = {.automaton =
                       sequential_automaton(spanner_compiled(stepping->invocation.operands.at[0]))};
    calls.enumeration = enumeration_new(calls.automaton, stepping->document, false);
    const Enumeration *enumeration = &calls.enumeration;
    for (size_t i = 0; i < SHOWN_CALLS; i++)
        calls.recent[i] = NEW_ARRAY(Demand, enumeration->variable_count);
    while (calls.calls < wanted && !(calls.ended = !enumeration_call(&calls.enumeration))) {
        const size_t slot = calls.calls++ % SHOWN_CALLS;
        for (Var var = 0; var < enumeration->variable_count; var++)
            calls.recent[slot][var] = enumeration->demands[var];
        calls.answers[slot] = enumeration->answer;
        calls.outputs += enumeration_outputs(enumeration);
        if (calls.calls > after && enumeration_outputs(enumeration))
            break;
    }
    return calls;
}

static const char *call_text(const Calls *calls, size_t index, const Text *text, Offsets offsets) {
    const Demand *demands = calls->recent[index % SHOWN_CALLS];
    Names parts = {0};
    for (Var var = 0;
         var < calls->enumeration.variable_count && demands[var].kind != DEMAND_NOTHING; var++)
        PUSH(parts,
             textf("%s=%s", variable_name(calls->automaton->variables, var),
                   demands[var].kind == DEMAND_UNASSIGNED
                       ? "⊥"
                       : textf("(%s,%s)", position_text(text, demands[var].span.start, offsets),
                               position_text(text, demands[var].span.end, offsets))));
    return textf("EVAL(%s)", parts.count == 0 ? "∅" : text_join(parts.at, parts.count, ", "));
}

static const char *outcome_text(const Calls *calls, size_t index) {
    const size_t count = calls->enumeration.variable_count;
    const bool whole =
        count == 0 || calls->recent[index % SHOWN_CALLS][count - 1].kind != DEMAND_NOTHING;
    return !calls->answers[index % SHOWN_CALLS] ? "no"
           : whole                              ? "yes: output this mapping"
                                                : "yes: go on to the next variable";
}

static void move_in_enumeration(Stepping *stepping, Call *call, Motion motion) {
    const Scratch scratch = scratch_begin();
    const Calls calls = make_calls(stepping, wanted_step(stepping, motion),
                                   motion.kind == MOVE_CONTINUE ? stepping->step : SIZE_MAX);
    Table table = {.columns = 3};
    TABLE_ADD(table, "step", "call", "answer");
    for (size_t i = calls.calls - MIN(calls.calls, SHOWN_CALLS); i < calls.calls; i++)
        TABLE_ADD(table, textf("%zu", i + 1),
                  call_text(&calls, i, stepping->document, call_offsets(call)),
                  outcome_text(&calls, i));
    Report body = {0};
    report_table(&body, table);
    SAY(&body, "  %s %s", counted(calls.outputs, "mapping"),
        calls.ended ? "in all" : "so far; `continue` goes to the next");
    emit_step(call, calls.calls, calls.ended ? calls.calls : 0, &body,
              textf("%s is %s", table.cells.at[table.cells.count - 2], LAST(table.cells)));
    scratch_end(scratch);
    stepping->step = calls.calls;
}

typedef struct {
    const Subject *subject;
    Visited seen;
    Highlight lit;
} Lighting;

static void light_edge(void *context, const Edge *edge, Pos position) {
    Lighting *lighting = context;
    (void)position;
    const Edge *shown = shown_edge(lighting->subject, edge);
    if (visit(&lighting->seen, edge_index(lighting->subject->shown, shown))) {
        PUSH(lighting->lit.edges, edge_index(lighting->subject->shown, shown));
        PUSH(lighting->lit.states, shown->to);
    }
}

/* The automaton, with a run that makes the present call true lit. */
static const Diagram *draw_enumeration(Stepping *stepping, DiagramOptions options) {
    const Calls calls = make_calls(stepping, stepping->step, SIZE_MAX);
    const Subject *subject =
        subject_new(stepping->invocation.operands.at[0], stepping->document, OFFSETS_PAPER);
    Lighting lighting = {.subject = subject, .seen = visited_new(subject->shown->edge_count)};
    if (calls.enumeration.answer) {
        PUSH(lighting.lit.states, subject->shown->start);
        walker_follow(walker_new(subject, calls.enumeration.demands), light_edge, &lighting);
    }
    ids_sort_unique(&lighting.lit.states);
    ids_sort_unique(&lighting.lit.edges);
    options.lit = lighting.lit;
    return automaton_diagram(subject->shown, options);
}

const SteppingMode enumeration_mode = {move_in_enumeration, draw_enumeration};
