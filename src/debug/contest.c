/* A guarded automaton (automaton/guarded.h) has a guard wherever a path takes a way other than the
 * preferred one, and only the backtracker's path passes them all. Without those of the main scope
 * it has every way to match; those of atomic groups and look-aheads stay, since they say what a
 * match is. So a pass forward with the guards follows the winner, a sweep backward without them
 * finds what can still become a loser, and the two part at the last guard between these.
 *
 * For (.*)=(.*) on a=b=c and _1="a", they part after the a: the loser stops repeating there, while
 * for the winner another round leads to a match. */
#include "debug/contest.h"

#include "automaton/calls.h"
#include "debug/by_text.h"
#include "debug/march.h"
#include "debug/walker.h"

struct Contest {
    const Automaton *ordered;
    State entry; /* at which the program starts */
    const Text *text;
    const Demand *demands;
    Walker *losers; /* of the same automaton, without the order of the main scope */
};

/* `.* program .*`. An enormous automaton is built only as far as runs get on the text, so the gap
 * at the front is needed although no run of ours is ever in it. */
static const Automaton *ordered_runs(const Program *program, Address entry, const Text *text) {
    Builder builder = {.variables = program->variables};
    const State before = add_state(&builder);
    const State calling = add_state(&builder);
    const State after = add_state(&builder);
    builder.final.at[after] = true;
    add_edge(&builder, before, before, label_letters(charset_all()));
    add_edge(&builder, before, calling, EPSILON);
    add_edge(&builder, after, after, label_letters(charset_all()));
    const Call call = {0, entry, FOLLOW_BEST_WAY, after, after};
    Frame frame = {builder_finish(&builder, before), .calls = NEW_ARRAY(const Call *, after + 1)};
    frame.calls[calling] = &call;
    PUSH(frame.routines, routine_new(program, program->variables));
    return valid_runs(expand_calls(&frame, text).automaton)->product;
}

static State state_after_gap(const Automaton *automaton) {
    State entry = NO_STATE;
    EACH_EDGE (edge, automaton, automaton->start)
        if (edge->label.kind == LABEL_EPSILON)
            entry = edge->to;
    INVARIANT(entry != NO_STATE);
    return entry;
}

static bool orders_matches(const Guard *guard) {
    return guard->kind == GUARD_ELSE &&
           program_at(guard->program, guard->address)->scope == MAIN_SCOPE;
}

Contest *contest_new(const Program *program, Address entry, const Question *question) {
    const Automaton *ordered = ordered_runs(program, entry, question->text);
    Demand *demands = question_demands(question, program->variables);
    EACH (wording, question->wordings) {
        const Var var = variables_find(program->variables, wording->variable);
        INVARIANT(var != NO_VAR);
        ordered = holding_word(ordered, var, wording->word);
        demands[var] = (Demand){DEMAND_NOTHING, UNASSIGNED};
    }
    Subject *unordered = NEW(Subject);
    *unordered =
        (Subject){.product = without_guards(ordered, orders_matches), .text = question->text};
    Contest *contest = NEW(Contest);
    *contest = (Contest){ordered, state_after_gap(ordered), question->text, demands,
                         walker_new(unordered, demands)};
    return contest;
}

Pos contest_last_start(const Contest *contest) {
    Pos last = contest->text->end;
    for (Var var = 0; var < variables_count(contest->ordered->variables); var++)
        if (contest->demands[var].kind == DEMAND_SPAN)
            last = MIN(last, contest->demands[var].span.start);
    return last;
}

bool contest_has_answer(Contest *contest, Pos start) {
    return start <= contest_last_start(contest) &&
           walker_can_accept(contest->losers, (Place){start, contest->entry, 0});
}

/* A path passes its guards at one position by falling addresses (priority/program.h). */
static bool comes_later(Parting parting, Parting than) {
    return than.guard == NULL || parting.position > than.position ||
           parting.guard->address < than.guard->address;
}

/* Moves `last` on to any parting at the march's position. False if no loser has come so far. */
static bool look_for_parting(Contest *contest, const March *march, Parting *last) {
    const Pos position = march->position;
    const CountedStates states = march_states(march);
    bool has_company = false;
    for (const CountedState *at = states.at; at < states.at + states.count; at++) {
        if (!walker_can_accept(contest->losers, (Place){position, at->state, at->done}))
            continue;
        has_company = true;
        EACH_EDGE (edge, contest->ordered, at->state) {
            if (edge->label.kind != LABEL_GUARD || !orders_matches(edge->label.guard))
                continue;
            const Parting here = {edge->label.guard, position};
            if (comes_later(here, *last) &&
                walker_can_accept(contest->losers, (Place){position, edge->to, at->done}) &&
                !reduction_allows(march->reduction, contest->text, &edge->label, position))
                *last = here;
        }
    }
    return has_company;
}

Parting contest_parting(Contest *contest, Pos start) {
    const uint32_t entry = contest->entry;
    March *march = march_new(contest->ordered);
    march_demand(march, contest->demands);
    march_start(march, contest->text, (IdSlice){&entry, 1}, start);
    Parting last = {NULL, 0};
    while (look_for_parting(contest, march, &last) && march_on(march))
        continue;
    INVARIANT(last.guard != NULL);
    return last;
}
