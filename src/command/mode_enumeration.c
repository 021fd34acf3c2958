/* Each motion runs the algorithm again from its start, so that nothing needs to be undone. */
#include "command/mode_enumeration.h"

#include "paper/enumerate.h"

enum { SHOWN_CALLS = 10 };

typedef struct {
    Demand *demands; /* the extended mapping that EVAL was asked about */
    bool answer, outputs;
} EvalCall;

typedef struct {
    const Automaton *automaton;
    Enumeration enumeration;
    size_t count, outputs;
    bool ended;
    EvalCall recent[SHOWN_CALLS]; /* call n is at n modulo their number */
} Calls;

static Calls calls_new(const Stepping *stepping) {
    Calls calls = {.automaton = sequential_automaton(compiled_operand(&stepping->invocation, 0))};
    calls.enumeration = enumeration_new(calls.automaton, stepping->document, false);
    for (size_t i = 0; i < SHOWN_CALLS; i++)
        calls.recent[i].demands = NEW_ARRAY(Demand, variables_count(calls.automaton->variables));
    return calls;
}

/* NULL if the algorithm has ended. */
static const EvalCall *next_call(Calls *calls) {
    Enumeration *enumeration = &calls->enumeration;
    calls->ended = !enumeration_call(enumeration);
    if (calls->ended)
        return NULL;
    EvalCall *call = &calls->recent[calls->count++ % SHOWN_CALLS];
    for (Var var = 0; var < variables_count(calls->automaton->variables); var++)
        call->demands[var] = enumeration->demands[var];
    call->answer = enumeration->answer;
    call->outputs = enumeration_outputs(enumeration);
    if (call->outputs)
        calls->outputs++;
    return call;
}

/* The calls up to number `wanted`, or else up to the first output after call number `after`. */
static Calls make_calls(const Stepping *stepping, size_t wanted, size_t after) {
    Calls calls = calls_new(stepping);
    while (calls.count < wanted) {
        const EvalCall *call = next_call(&calls);
        if (call == NULL || (call->outputs && calls.count > after))
            break;
    }
    return calls;
}

static const char *demand_text(Demand demand, const Text *text, Offsets offsets) {
    if (demand.kind == DEMAND_UNASSIGNED)
        return "⊥";
    return textf("(%s,%s)", position_text(text, demand.span.start, offsets),
                 position_text(text, demand.span.end, offsets));
}

static const char *call_text(const EvalCall *call, const Variables *variables, const Text *text,
                             Offsets offsets) {
    Names parts = {0};
    for (Var var = 0; var < variables_count(variables); var++)
        if (call->demands[var].kind != DEMAND_NOTHING)
            PUSH(parts, textf("%s=%s", variable_name(variables, var),
                              demand_text(call->demands[var], text, offsets)));
    return textf("EVAL(%s)", parts.count == 0 ? "∅" : text_join(parts.at, parts.count, ", "));
}

static const char *outcome_text(const EvalCall *call) {
    if (!call->answer)
        return "no";
    return call->outputs ? "yes: output this mapping" : "yes: go on to the next variable";
}

/* The text of the latest call, and a table of the recent ones. */
static Snapshot latest_step(const Calls *calls, const Text *document, Offsets offsets) {
    INVARIANT(calls->count > 0);
    const size_t shown = MIN(calls->count, SHOWN_CALLS);
    Snapshot step = {.table = {.columns = 3}};
    TABLE_ADD(step.table, "step", "call", "answer");
    for (size_t i = calls->count - shown; i < calls->count; i++) {
        const EvalCall *made = &calls->recent[i % SHOWN_CALLS];
        const char *question = call_text(made, calls->automaton->variables, document, offsets);
        TABLE_ADD(step.table, textf("%zu", i + 1), question, outcome_text(made));
        step.text = textf("%s is %s", question, outcome_text(made));
    }
    PUSH(step.fresh_rows, (uint32_t)shown - 1);
    return step;
}

static Standing move_in_enumeration(Stepping *stepping, const Call *call, Motion motion,
                                    uint64_t *arrival) {
    const size_t after = motion.kind == MOVE_CONTINUE ? (size_t)stepping->at : SIZE_MAX;
    const Calls calls = make_calls(stepping, wanted_step(stepping, motion), after);
    const Snapshot step = latest_step(&calls, stepping->document, call_offsets(call));
    Standing standing = step_standing(calls.count, calls.ended ? calls.count : 0, step.text);
    report_table(&standing.report, step.table);
    SAY(&standing.report, "  %s %s", counted(calls.outputs, "mapping"),
        calls.ended ? "in all" : "so far; `continue` goes to the next");
    *arrival = calls.count;
    return standing;
}

typedef struct {
    const Subject *subject;
    Visited seen;
    Highlight lit;
} Lighting;

static void light_edge(void *data, const Edge *edge, Pos position) {
    Lighting *lighting = data;
    (void)position;
    const Edge *shown = shown_edge(lighting->subject, edge);
    const uint32_t index = edge_index(lighting->subject->shown, shown);
    if (visit(&lighting->seen, index)) {
        PUSH(lighting->lit.edges, index);
        PUSH(lighting->lit.states, shown->to);
    }
}

/* A run that makes the latest call true, if that is. */
static Highlight witnessing_run(const Calls *calls, const Subject *subject) {
    Lighting lighting = {.subject = subject, .seen = visited_new(subject->shown->edge_count)};
    if (calls->enumeration.answer) {
        PUSH(lighting.lit.states, subject->shown->start);
        walker_follow(walker_new(subject, calls->enumeration.demands), light_edge, &lighting);
    }
    ids_sort_unique(&lighting.lit.states);
    ids_sort_unique(&lighting.lit.edges);
    return lighting.lit;
}

static const Subject *subject_of(const Stepping *stepping) {
    return subject_new(sole_operand(&stepping->invocation), stepping->document, OFFSETS_PAPER);
}

static const Diagram *draw_enumeration(Stepping *stepping, DiagramOptions options) {
    const Calls calls = make_calls(stepping, (size_t)stepping->at, SIZE_MAX);
    const Subject *subject = subject_of(stepping);
    options.lit = witnessing_run(&calls, subject);
    return automaton_diagram(subject->shown, options);
}

Storyboard enumeration_steps(const Stepping *stepping, size_t most, Offsets offsets) {
    const Subject *subject = subject_of(stepping);
    Calls calls = calls_new(stepping);
    Storyboard storyboard = {.first = 1};
    while (calls.count < most && next_call(&calls) != NULL) {
        const Highlight run = witnessing_run(&calls, subject);
        Snapshot step = latest_step(&calls, stepping->document, offsets);
        step.source = (Figure){.automaton = subject->shown, .fresh = {run.states, run.edges}};
        PUSH(step.details, textf("%s so far", counted(calls.outputs, "mapping")));
        PUSH(storyboard.snapshots, step);
    }
    if (calls.ended)
        storyboard.count = calls.count;
    return storyboard;
}

const SteppingMode enumeration_mode = {.move = move_in_enumeration, .diagram = draw_enumeration};
