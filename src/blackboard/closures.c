/* Removing ε-transitions, a state a step. remove_epsilon() does the work, and each step tells how
 * one state of its result came about: first the state's ε-closure, then the moves from there. */
#include "blackboard/chalk.h"

#include "automaton/literal.h"
#include "automaton/walk.h"

typedef struct {
    const Board *board;
    Figure source, result;
    Columns columns;  /* of the result, so without ε */
    State *source_of; /* for each state of the result */
    Ids order;        /* the states of the result, as the search finds them */
} Removal;

/* The result keeps some of the states, in their order and under their names. */
static State *match_states(const Automaton *source, const Automaton *result) {
    State *source_of = NEW_ARRAY(State, result->state_count);
    State candidate = 0;
    for (State state = 0; state < result->state_count; state++) {
        while (!text_equal(source->names[candidate], result->names[state]))
            candidate++;
        source_of[state] = candidate;
    }
    return source_of;
}

/* The result with the transitions, and the final marks, of its first `done` states only. */
static Figure result_so_far(const Removal *removal, size_t done) {
    const Automaton *whole = removal->result.automaton;
    Figure figure = removal->result;
    Builder builder = builder_like(whole);
    Ids *shown = NEW(Ids);
    for (State state = 0; state < whole->state_count; state++)
        PUSH(builder.final, removal->source.automaton->final[removal->source_of[state]]);
    for (size_t i = 0; i < done; i++) {
        const State state = (State)removal->order.at[i];
        builder.final.at[state] = whole->final[state];
        PUSH(*shown, state);
        EACH_EDGE (edge, whole, state) {
            PUSH(builder.edges, *edge);
            PUSH(*shown, edge->to);
        }
    }
    ids_sort_unique(shown);
    Automaton *so_far = duplicate(builder_finish(&builder, whole->start), 1, sizeof *so_far);
    so_far->names = whole->names;
    figure.automaton = so_far;
    figure.shown_states = shown;
    return figure;
}

/* Adds the working for one state, and marks in the source what it speaks of. */
static void add_working(const Removal *removal, State state, Snapshot *step) {
    const Automaton *source = removal->source.automaton;
    const char *name = state_caption(source, state);
    Ids closure = {0};
    PUSH(closure, state);
    Visited visited = visited_new(source->state_count);
    close_over(source, VIA_EPSILON, &closure, &visited);
    ids_sort_unique(&closure);
    const char *members = state_set_text(source, slice_of(&closure));
    PUSH(step->details, textf("ε-closure(%s) = %s", name, members));
    step->source.cited.states = closure;
    column_move(source, slice_of(&closure), &EPSILON, &step->source.cited.edges);
    EACH (member, closure)
        if (source->final[*member] && !source->final[state]) {
            PUSH(step->details, textf("%s is final, so %s becomes final",
                                      state_caption(source, (State)*member), name));
            break;
        }
    EACH (column, removal->columns) {
        const Ids targets =
            column_move(source, slice_of(&closure), column, &step->source.fresh.edges);
        if (targets.count > 0)
            PUSH(step->details, textf("move(%s, %s) = %s", members, label_symbol(source, column),
                                      state_set_text(source, slice_of(&targets))));
    }
    PUSH(step->source.fresh.states, state);
    selection_sort(&step->source.fresh);
    selection_sort(&step->source.cited);
}

static void report_state(const Removal *removal, size_t place) {
    const State state = (State)removal->order.at[place];
    Snapshot step = {.source = removal->source, .result = result_so_far(removal, place + 1)};
    const Automaton *so_far = step.result.automaton;
    step.text = textf("%s takes over the transitions of all that it reaches by ε alone",
                      state_caption(so_far, state));
    add_working(removal, removal->source_of[state], &step);
    PUSH(step.result.fresh.states, state);
    select_edges_from(&step.result.fresh, so_far, state);
    const Ids found = {.at = removal->order.at, .count = step.result.shown_states->count};
    step.table = board_table((TableLayout){.automaton = so_far,
                                           .columns = removal->columns,
                                           .rows = &found,
                                           .filled_rows = place + 1});
    PUSH(step.fresh_rows, (uint32_t)place);
    observer_report(removal->board->observer, step);
}

static void add_dropped_states(const Removal *removal, Snapshot *last) {
    const Automaton *source = removal->source.automaton;
    Ids dropped = {0};
    State kept = 0;
    for (State state = 0; state < source->state_count; state++) {
        if (kept < removal->order.count && removal->source_of[kept] == state)
            kept++;
        else
            PUSH(dropped, state);
    }
    if (dropped.count > 0)
        PUSH(last->details, textf("dropped, since the start no longer reaches them: %s",
                                  state_set_text(source, slice_of(&dropped))));
    last->source.cited.states = dropped;
}

const Automaton *board_remove_epsilon(const Board *board, const Spanner *spanner) {
    Removal removal = {.board = board, .source = given_figure(board, spanner, "the operand")};
    const Automaton *named = automaton_named(removal.source.automaton);
    const Automaton *result = remove_epsilon(named);
    removal.result = new_figure(board, "without ε", result);
    removal.columns = board_columns(board, result);
    removal.source_of = match_states(named, result);
    PUSH(removal.order, result->start);
    Visited visited = visited_new(result->state_count);
    close_over(result, VIA_ANY, &removal.order, &visited);
    INVARIANT(removal.order.count == result->state_count);
    for (size_t place = 0; place < removal.order.count; place++)
        if (observer_wants(board->observer))
            report_state(&removal, place);
    Snapshot last = last_step(board, removal.source, removal.result, NULL);
    add_dropped_states(&removal, &last);
    observer_conclude(board->observer, last);
    return result;
}
