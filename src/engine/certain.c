/* Finds the states from which every text is accepted, like that of the last `.*` of a search. A
 * mapping whose run gets there can be given at once, long before the document ends.
 *
 * Deciding this exactly is as hard as universality. Instead this takes the greatest set of states
 * that accept at once and can read any letter back into the set; by induction over the text, those
 * accept everything. It starts with all states that accept at once, and strikes out one that has a
 * letter leading nowhere into the set, until none is left to strike. A state that is missed only
 * makes its mappings come later. */
#include "engine/plan.h"

typedef struct {
    const Plan *plan;
    bool *certain; /* not struck out so far */
    Ids doubtful;  /* members that must be tested again */
    size_t effort; /* states looked at */
    Ids closure;
    Visited states, classes;
} CertaintySearch;

static void close_by_epsilon(CertaintySearch *search, const Automaton *automaton) {
    close_over(automaton, VIA_EPSILON, &search->closure, &search->states);
    search->effort += search->closure.count;
}

/* Whether every letter can be read from `state` into the set, after any ε-transitions. */
static bool covers_alphabet(CertaintySearch *search, State state) {
    const Plan *plan = search->plan;
    search->closure.count = 0;
    PUSH(search->closure, state);
    close_by_epsilon(search, plan->automaton);
    visited_clear(&search->classes);
    size_t covered = 0;
    for (size_t i = 0; i < search->closure.count; i++)
        EACH_EDGE (edge, plan->automaton, search->closure.at[i]) {
            if (!search->certain[edge->to])
                continue;
            const IdSlice classes = plan->alphabet->edge_classes[edge_index(plan->automaton, edge)];
            for (size_t k = 0; k < classes.count; k++)
                if (visit(&search->classes, classes.at[k]))
                    covered++;
        }
    return covered == plan->alphabet->class_count;
}

/* Those that read a letter into this state may have relied on it. */
static void strike_out(CertaintySearch *search, State state) {
    const Automaton *reversed = search->plan->reversed;
    search->certain[state] = false;
    search->closure.count = 0;
    EACH_EDGE (edge, reversed, state)
        if (edge->label.kind == LABEL_LETTERS)
            PUSH(search->closure, edge->to);
    close_by_epsilon(search, reversed);
    for (size_t i = 0; i < search->closure.count; i++)
        if (search->certain[search->closure.at[i]])
            PUSH(search->doubtful, search->closure.at[i]);
}

const bool *find_certain_states(const Plan *plan) {
    /* The search can be quadratic. It is not worth that, and gives up beyond linear effort. */
    enum { FREE_EFFORT = 1000000, EFFORT_PER_EDGE = 64 };
    const Automaton *automaton = plan->automaton;
    const size_t most_effort = FREE_EFFORT + EFFORT_PER_EDGE * (size_t)automaton->edge_count;
    bool *certain = NEW_ARRAY(bool, automaton->state_count);
    const Scratch scratch = scratch_begin();
    CertaintySearch search = {.plan = plan,
                              .certain = certain,
                              .states = visited_new(automaton->state_count),
                              .classes = visited_new(plan->alphabet->class_count)};
    for (State state = 0; state < automaton->state_count; state++)
        if (automaton->final[state])
            PUSH(search.doubtful, state);
    close_over(plan->reversed, VIA_EPSILON, &search.doubtful, &search.states);
    for (size_t i = 0; i < search.doubtful.count; i++)
        certain[search.doubtful.at[i]] = true;

    while (search.doubtful.count > 0 && search.effort <= most_effort) {
        const State state = (State)POP(search.doubtful);
        if (certain[state] && !covers_alphabet(&search, state))
            strike_out(&search, state);
    }
    if (search.doubtful.count > 0)
        for (State state = 0; state < automaton->state_count; state++)
            certain[state] = false;
    scratch_end(scratch);
    return certain;
}
