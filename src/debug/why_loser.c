/* Why first() or each() lacks a mapping that its formula can match: another match wins.
 *
 * The guarded automaton of a pick (automaton/guarded.h) has a guard wherever the backtracker takes
 * a way other than its preferred one, and only the winner passes them all. Without those guards,
 * the automaton has every way to match. So a forward sweep with the guards follows the winner, a
 * backward sweep without them finds what can still become the loser, and the last place that both
 * reach is where the two part. The guard that fails there names the choice.
 *
 * For first(pcre(/(.*)=(.*)/)) on a=b=c and _1="a", they part after the a: the loser stops
 * repeating there, while for the winner another round leads to a match. */
#include "debug/why_loser.h"

#include "automaton/guarded.h"
#include "automaton/thompson.h"
#include "debug/walker.h"
#include "winner/lister.h"

/* The subject's product, with ε for the guards of these kinds, a bit for each. */
static const Subject *without_guards(const Subject *subject, unsigned kinds) {
    const Automaton *strict = subject->product;
    Edge *edges = duplicate(strict->edges, strict->edge_count, sizeof(Edge));
    for (uint32_t i = 0; i < strict->edge_count; i++)
        if (edges[i].label.kind == LABEL_GUARD && (kinds & 1U << edges[i].label.guard->kind) != 0)
            edges[i].label = EPSILON;
    Automaton *relaxed = duplicate(strict, 1, sizeof *strict);
    relaxed->edges = edges;
    return duplicate(&(Subject){.product = relaxed, .text = subject->text}, 1, sizeof(Subject));
}

typedef struct {
    const Edge *guard; /* of the product; NULL if there is no loser */
    Pos position;
} Parting;

static const Edge *guard_to_loser(const Subject *subject, Sweep *winner, Walker *loser,
                                  Pos position) {
    const CountedStates states = sweep_states(winner, position);
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, subject->product, states.at[i].state) {
            const Edge *relaxed =
                &loser->subject->product->edges[edge_index(subject->product, edge)];
            if (edge->label.kind == LABEL_GUARD && relaxed->label.kind == LABEL_EPSILON &&
                !edge_passes(winner, edge, position) &&
                walker_can_accept(loser, (Place){position, edge->to, states.at[i].done}))
                return edge;
        }
    return NULL;
}

/* The last guard of these kinds that keeps a run from meeting the demands. */
static Parting last_parting(const Subject *subject, const Demand *demands, unsigned kinds) {
    Walker *loser = walker_new(without_guards(subject, kinds), demands);
    if (!walker_can_accept(loser, walker_start(loser)))
        return (Parting){NULL, 0};
    Sweep *winner = sweep_new(subject->product, subject->text, FORWARD);
    sweep_demand(winner, demands);
    for (Pos position = sweep_furthest(winner);;
         position = text_previous(subject->text, position)) {
        const Edge *guard = guard_to_loser(subject, winner, loser, position);
        if (guard != NULL)
            return (Parting){guard, position};
        INVARIANT(position > 0);
    }
}

/* The mapping, over all the formula's variables, of the match that is under way at a position. */
static const Span *winner_at(Picking picking, const Text *text, Pos position) {
    picking.variables = formula_variables(picking.formula);
    Lister *lister = pick_lister(picking, (EngineOptions){0});
    Cursor *cursor = lister->open(lister, (Input){.text = text});
    const Span *winner = NULL;
    for (const Row *row; (row = cursor->next(cursor)) != NULL;) {
        /* The first variable of each() is the whole match. */
        if (winner != NULL && row->mapping.spans[0].start > position)
            break;
        winner = duplicate(row->mapping.spans, variables_count(picking.variables), sizeof(Span));
    }
    return winner;
}

static const char *choice_text(const Guard *guard) {
    if (guard->origin->kind != NODE_REPEAT)
        return "an earlier alternative comes first";
    if (guard->origin->lazy)
        return "this lazy repetition takes less";
    return "this greedy repetition takes more";
}

static void report_choice(const Subject *subject, Parting parting, Report *report) {
    const Guard *guard = parting.guard->label.guard;
    SAY(report, "they part at position %s, where %s",
        position_text(subject->text, parting.position, subject->offsets), choice_text(guard));
    SAY(report, "a backtracker does not %s", passed_over_text(guard));
    report_cursor(report, subject->text, parting.position);
    Ranges marks = {0};
    Nodes parts = {0};
    mark_origin(&marks, parting.guard);
    PUSH(parts, guard->origin);
    report_formula(report, subject, marks);
    report_macros(report, &parts);
    report_macro_definition(report, &parts);
}

static void report_earlier_match(const Subject *subject, Pick pick, Pos start, Report *report) {
    const char *offset = position_text(subject->text, start, subject->offsets);
    if (pick == PICK_FIRST)
        SAY(report, "the search takes a match that starts at %s, which is further left", offset);
    else
        SAY(report, "that would overlap an earlier match, which starts at %s and covers the place",
            offset);
    report_cursor(report, subject->text, start);
}

/* Where the match of first() starts: the first position at which the search may not move on. */
static Pos first_start(const Subject *subject) {
    Sweep *sweep = sweep_new(subject->product, subject->text, FORWARD);
    for (Pos position = 0; position < subject->text->end;
         position = text_next(subject->text, position)) {
        const CountedStates states = sweep_states(sweep, position);
        for (size_t i = 0; i < states.count; i++)
            EACH_EDGE (edge, subject->product, states.at[i].state)
                if (edge->label.kind == LABEL_GUARD && edge->label.guard->kind == GUARD_NO_MATCH &&
                    !edge_passes(sweep, edge, position))
                    return position;
    }
    return subject->text->end;
}

/* Whether the loser is another way for the winner's own match, and not for a later one. */
static bool starts_with_winner(const Subject *subject, Picking picking, const Span *winner,
                               const Question *question) {
    if (picking.pick == PICK_FIRST)
        return true;
    const Variables *variables = formula_variables(picking.formula);
    Demand *demands = question_demands(question, variables);
    if (demands[0].kind != DEMAND_NOTHING)
        return demands[0].span.start == winner[0].start;
    demands[0] = (Demand){DEMAND_START, winner[0]};
    const Subject *all_ways = subject_new(spanner_of_formula(node_anywhere(subject->formula)),
                                          subject->text, subject->offsets);
    Sweep *sweep = sweep_new(all_ways->product, subject->text, FORWARD);
    sweep_demand(sweep, demands);
    return sweep_accepts(sweep);
}

bool report_loser(const Subject *subject, Picking picking, const Question *question,
                  Report *report) {
    const Demand *demands = question_demands(question, subject->product->variables);
    Parting parting = last_parting(subject, demands, 1U << GUARD_ELSE);
    const bool by_choice = parting.guard != NULL;
    if (!by_choice)
        parting = last_parting(subject, demands, 1U << GUARD_ELSE | 1U << GUARD_NO_MATCH);
    if (parting.guard == NULL)
        return false;
    const Span *winner = winner_at(picking, subject->text, parting.position);
    if (winner == NULL)
        return false;
    SAY(report, "the formula can match so, but that way loses to another");
    SAY(report, "the winner is %s",
        mapping_text(subject->text, formula_variables(picking.formula), winner, subject->offsets));
    if (by_choice && starts_with_winner(subject, picking, winner, question))
        report_choice(subject, parting, report);
    else if (picking.pick == PICK_EACH)
        report_earlier_match(subject, PICK_EACH, winner[0].start, report);
    else
        report_earlier_match(subject, PICK_FIRST, first_start(subject), report);
    return true;
}
