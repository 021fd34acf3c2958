/* Removing ε-transitions, as in the textbooks. The ε-closure of a state is all that it reaches by ε
 * alone. Each state takes over the other transitions of its closure, and is final if a member is.
 * Operations and assertions count as symbols here, so they stay.
 *
 * Example: p --ε--> q --a--> r becomes p --a--> r, and q goes, since nothing leads to it any more.
 * The number of transitions can grow quadratically, as in a? a? a? a?. */
#include "automaton/walk.h"

/* Gives `state` the finality and the transitions, other than ε, of a member of its closure. */
static void take_over(Builder *builder, State state, const Automaton *source, State member) {
    builder->final.at[state] |= source->final[member];
    EACH_EDGE (edge, source, member)
        if (edge->label.kind != LABEL_EPSILON)
            PUSH(builder->edges, {state, edge->to, edge->label, edge->origin});
}

const Automaton *remove_epsilon(const Automaton *automaton) {
    Builder builder = builder_like(automaton);
    for (State state = 0; state < automaton->state_count; state++)
        add_state(&builder);
    bool *reached = NEW_ARRAY(bool, automaton->state_count);
    Visited visited = visited_new(automaton->state_count);
    Ids queue = {0};
    Ids closure = {0};
    PUSH(queue, automaton->start);
    reached[automaton->start] = true;
    for (size_t next = 0; next < queue.count; next++) {
        const State state = (State)queue.at[next];
        const size_t first = builder.edges.count;
        closure.count = 0;
        PUSH(closure, state);
        close_over(automaton, VIA_EPSILON, &closure, &visited);
        for (size_t i = 0; i < closure.count; i++)
            take_over(&builder, state, automaton, (State)closure.at[i]);
        for (size_t i = first; i < builder.edges.count; i++) {
            const State target = builder.edges.at[i].to;
            if (!reached[target])
                PUSH(queue, target);
            reached[target] = true;
        }
        merge_edges(&builder, first);
        task_reached(builder.edges.count, "transitions");
    }
    Automaton result = *builder_finish(&builder, automaton->start);
    result.names = automaton->names;
    return automaton_restricted(&result, reached);
}
