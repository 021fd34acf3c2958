/* Searches in the graph of an automaton. None of them recurses, since a path can have millions of
 * states. Those that go backwards search automaton_reversed(). */
#include "automaton/walk.h"

#include <string.h>

Visited visited_new(size_t size) {
    return (Visited){NEW_ARRAY(uint32_t, size), 1, size};
}

void visited_clear(Visited *visited) {
    visited->stamp++;
    if (visited->stamp == 0) { /* it has wrapped round, so old stamps could come to match again */
        memset(visited->stamps, 0, visited->size * sizeof(uint32_t));
        visited->stamp = 1;
    }
}

void visit_exactly(Ids *states, Visited *visited) {
    visited_clear(visited);
    size_t distinct = 0;
    for (size_t i = 0; i < states->count; i++)
        if (visit(visited, states->at[i]))
            states->at[distinct++] = states->at[i];
    states->count = distinct;
}

void close_over(const Automaton *automaton, unsigned via, Ids *states, Visited *visited) {
    task_poll();
    visit_exactly(states, visited);
    /* The list is its own queue. */
    for (size_t i = 0; i < states->count; i++)
        EACH_EDGE (edge, automaton, states->at[i])
            if ((via >> edge->label.kind & 1) != 0 && visit(visited, edge->to))
                PUSH(*states, edge->to);
}

const bool *reaches_final(const Automaton *automaton) {
    bool *reaches = NEW_ARRAY(bool, automaton->state_count);
    const Scratch scratch = scratch_begin();
    Ids states = {0};
    for (State state = 0; state < automaton->state_count; state++)
        if (automaton->final[state])
            PUSH(states, state);
    Visited visited = visited_new(automaton->state_count);
    close_over(automaton_reversed(automaton, NULL), VIA_ANY, &states, &visited);
    for (size_t i = 0; i < states.count; i++)
        reaches[states.at[i]] = true;
    scratch_end(scratch);
    return reaches;
}

Ids postorder(const Automaton *automaton) {
    Ids order = {0};
    Ids path = {0}; /* from the start to the state being searched */
    /* For each state, the first of its edges that has not been followed yet. */
    uint32_t *next_edge =
        duplicate(automaton->first_edge, automaton->state_count, sizeof(uint32_t));
    Visited visited = visited_new(automaton->state_count);
    visit(&visited, automaton->start);
    PUSH(path, automaton->start);
    while (path.count > 0) {
        const uint32_t state = LAST(path);
        if (next_edge[state] == automaton->first_edge[state + 1]) {
            PUSH(order, POP(path));
            continue;
        }
        const State target = automaton->edges[next_edge[state]++].to;
        if (visit(&visited, target))
            PUSH(path, target);
    }
    return order;
}

/* Kosaraju's algorithm. Among the states that have no component yet, the one that a depth-first
 * search left last lies in a component that none of the others leads into. So a backward search
 * from it, among those states, finds exactly its component. */
const uint32_t *components(const Automaton *automaton) {
    uint32_t *component = NEW_ARRAY(uint32_t, automaton->state_count);
    for (State state = 0; state < automaton->state_count; state++)
        component[state] = NO_ID;
    const Scratch scratch = scratch_begin();
    const Automaton *reversed = automaton_reversed(automaton, NULL);
    const Ids order = postorder(automaton);
    bool *waiting = NEW_ARRAY(bool, automaton->state_count); /* reached, and in no component yet */
    for (size_t i = 0; i < order.count; i++)
        waiting[order.at[i]] = true;
    Ids work = {0};
    uint32_t count = 0;
    for (size_t i = order.count; i-- > 0;) {
        if (!waiting[order.at[i]])
            continue;
        PUSH(work, order.at[i]);
        waiting[order.at[i]] = false;
        while (work.count > 0) {
            const uint32_t state = POP(work);
            component[state] = count;
            EACH_EDGE (edge, reversed, state)
                if (waiting[edge->to]) {
                    waiting[edge->to] = false;
                    PUSH(work, edge->to);
                }
        }
        count++;
    }
    scratch_end(scratch);
    return component;
}

Visited leads_to(const Automaton *automaton, LabelKind kind, unsigned via) {
    Visited visited = visited_new(automaton->state_count);
    const Scratch scratch = scratch_begin();
    Ids states = {0};
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        if (automaton->edges[i].label.kind == kind)
            PUSH(states, automaton->edges[i].from);
    if (states.count > 0)
        close_over(automaton_reversed(automaton, NULL), via, &states, &visited);
    scratch_end(scratch);
    return visited;
}

const Automaton *automaton_restricted(const Automaton *automaton, const bool *keep) {
    Builder builder = builder_like(automaton);
    State *new_state = NEW_ARRAY(State, automaton->state_count);
    Names names = {0};
    Names subsets = {0};
    for (State state = 0; state < automaton->state_count; state++) {
        if (!keep[state] && state != automaton->start)
            continue;
        new_state[state] = add_state(&builder);
        LAST(builder.final) = automaton->final[state];
        if (automaton->names != NULL)
            PUSH(names, automaton->names[state]);
        if (automaton->subsets != NULL)
            PUSH(subsets, automaton->subsets[state]);
    }
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        if (keep[edge->from] && keep[edge->to])
            PUSH(builder.edges,
                 {new_state[edge->from], new_state[edge->to], edge->label, edge->origin});
    }
    Automaton result = *builder_finish(&builder, new_state[automaton->start]);
    result.names = names.at;
    result.subsets = subsets.at;
    return duplicate(&result, 1, sizeof result);
}

const Automaton *trim(const Automaton *automaton) {
    const bool *reaches = reaches_final(automaton);
    bool *useful = NEW_ARRAY(bool, automaton->state_count);
    const Ids reached = postorder(automaton);
    uint32_t useful_count = 0;
    for (size_t i = 0; i < reached.count; i++)
        if (reaches[reached.at[i]]) {
            useful[reached.at[i]] = true;
            useful_count++;
        }
    if (useful_count == automaton->state_count)
        return automaton;
    return automaton_restricted(automaton, useful);
}
