/* From a spanner to the automaton on the board, and the constructions that need little more. */
#include "blackboard/chalk.h"

#include "automaton/classical.h"
#include "automaton/thompson.h"
#include "automaton/valid.h"
#include "automaton/walk.h"
#include "convert/eliminate.h"
#include "convert/nest.h"

static bool has_thompson_automaton(const Spanner *spanner) {
    return spanner->kind == KIND_FORMULA && !spanner->formula->beyond_thompson;
}

Figure given_figure(const Board *board, const Spanner *spanner, const char *subject) {
    const Automaton *automaton = automaton_within(spanner_shown(spanner), board->letters);
    if (spanner_is_automaton(spanner))
        return new_figure(board, "automaton", automaton);
    const char *text = textf("take the automaton of %s", subject);
    if (has_thompson_automaton(spanner))
        text = textf("take Thompson's automaton of %s, as `steps thompson` builds it", subject);
    return prepare_figure(board, (Figure){0}, "automaton", automaton, text);
}

Figure plain_figure(const Board *board, Figure figure) {
    const Automaton *plain = plain_automaton(figure.automaton);
    if (plain == figure.automaton)
        return figure;
    return prepare_figure(
        board, figure, figure.title, plain,
        figure.automaton->stack
            ? "name the variable that each close takes from the stack, in new states"
            : "do each set of operations one at a time, through new states");
}

const Automaton *board_thompson(const Board *board, const Spanner *spanner) {
    Observer *observer = board->observer;
    Figure result;
    if (has_thompson_automaton(spanner)) {
        const Automaton *whole =
            thompson(formula_within(spanner->formula, board->letters), observer);
        /* The picture goes on from that of the fragments, which had the latest scene. */
        result = (Figure){.title = "automaton", .scene = observer->scenes, .automaton = whole};
    } else {
        result = plain_figure(board, given_figure(board, spanner, "the operand"));
    }
    observer_conclude(observer, last_step(board, (Figure){0}, result, NULL));
    return result.automaton;
}

/* Completing only adds to an automaton: each old state keeps its edges, and may get one more. */
static Selection added_by_completing(const Automaton *before, const Automaton *after) {
    Selection added = {0};
    for (State state = 0; state < after->state_count; state++) {
        uint32_t old_edges = 0;
        if (state < before->state_count)
            old_edges = before->first_edge[state + 1] - before->first_edge[state];
        else
            PUSH(added.states, state);
        for (uint32_t i = after->first_edge[state] + old_edges; i < after->first_edge[state + 1];
             i++)
            PUSH(added.edges, i);
    }
    return added;
}

const Automaton *board_complete(const Board *board, const Spanner *spanner) {
    Figure source = given_figure(board, spanner, "the operand");
    if (!spanner_is_automaton(spanner))
        source = determinised_figure(board, source);
    Figure result = new_figure(board, "complete automaton",
                               automaton_complete(source.automaton, board->letters));
    result.fresh = added_by_completing(source.automaton, result.automaton);
    Snapshot last = last_step(board, source, result, NULL);
    PUSH(last.details, result.fresh.edges.count == 0
                           ? "no state lacks a letter"
                           : "each letter that a state lacks leads to a sink");
    observer_conclude(board->observer, last);
    return result.automaton;
}

const Automaton *board_reverse(const Board *board, const Spanner *spanner) {
    Figure source = plain_figure(board, given_figure(board, spanner, "the operand"));
    const bool has_variables = variables_count(source.automaton->variables) > 0;
    if (has_variables) {
        const Automaton *named = automaton_named(source.automaton);
        const Automaton *sequential = sequential_automaton(named);
        if (sequential != named)
            source =
                prepare_figure(board, source, source.title, sequential,
                               "make it trim and sequential, so that whatever opens also closes");
    }
    Figure result = new_figure(board, "reversal", automaton_reverse(source.automaton));
    const Automaton *reversed = result.automaton;
    const bool start_is_new = reversed->state_count > source.automaton->state_count;
    if (start_is_new) {
        PUSH(result.fresh.states, reversed->start);
        select_edges_from(&result.fresh, reversed, reversed->start);
    }
    Snapshot last = last_step(board, source, result, NULL);
    PUSH(last.details, "every arrow is turned round, and the old start is the only final state");
    PUSH(last.details, start_is_new ? "a new start has ε to each of the old final states"
                                    : "the old final state is the start");
    if (has_variables)
        PUSH(last.details, "each variable opens where it closed, and closes where it opened");
    observer_conclude(board->observer, last);
    return reversed;
}

const Automaton *board_complement(const Board *board, const Spanner *spanner) {
    Figure figure = plain_figure(board, given_figure(board, spanner, "the operand"));
    INVARIANT(is_classical(figure.automaton));
    if (!is_plain_deterministic(figure.automaton))
        figure = determinised_figure(board, figure);
    const Automaton *complete = automaton_complete(figure.automaton, board->letters);
    Figure result = new_figure(board, "complete automaton", complete);
    if (complete != figure.automaton && observer_wants(board->observer)) {
        Snapshot step = {.text = "send the missing letters to a sink, so that every word has a run",
                         .table = whole_table(board, complete, NULL),
                         .source = figure,
                         .result = result};
        step.result.fresh = added_by_completing(figure.automaton, complete);
        observer_report(board->observer, step);
    }
    result.title = "complement";
    result.automaton = automaton_swapped(complete);
    Snapshot last = last_step(board, figure, result, NULL);
    PUSH(last.details, "each word has one run, so swap the final states with the others");
    observer_conclude(board->observer, last);
    return result.automaton;
}

/* Changes no more than state elimination needs. */
static Figure in_stack_order(const Board *board, Figure figure) {
    if (is_in_stack_order(figure.automaton))
        return figure;
    const Automaton *trimmed = trim(automaton_named(figure.automaton));
    if (is_in_stack_order(trimmed))
        return prepare_figure(
            board, figure, figure.title, trimmed,
            "drop the states that lie on no path from the start to a final state");
    return prepare_figure(
        board, figure, "in stack order", nested_automaton(figure.automaton),
        "make it sequential, and close variables in stack order; that needs new states");
}

const Spanner *board_eliminate(const Board *board, const Spanner *spanner) {
    const Figure figure = in_stack_order(board, given_figure(board, spanner, "the operand"));
    Spanner *result = spanner_of_formula(formula_by_elimination(figure.automaton, board->observer));
    result->whole_document = figure.automaton->whole_document;
    return result;
}
