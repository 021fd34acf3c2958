#include "engine/threads.h"

#include <string.h>

/* What the ε-closure of a state can do, as sorted edge numbers; one past them stands for accepting.
 */
static Ids abilities(const Automaton *automaton, State state, Visited *visited) {
    Ids closure = {0};
    Ids edges = {0};
    PUSH(closure, state);
    close_over(automaton, VIA_EPSILON, &closure, visited);
    for (size_t i = 0; i < closure.count; i++) {
        if (automaton->final[closure.at[i]])
            PUSH(edges, automaton->edge_count);
        EACH_EDGE (edge, automaton, closure.at[i])
            if (edge->label.kind != LABEL_EPSILON)
                PUSH(edges, edge_index(automaton, edge));
    }
    ids_sort_unique(&edges);
    return edges;
}

/* The automaton less an edge that reads any letter and is back at the start; or NULL. */
static const Automaton *without_leading_loop(const Automaton *automaton, Visited *visited) {
    const Ids first = abilities(automaton, automaton->start, visited);
    for (size_t i = 0, tried = 0;
         i < first.count && first.at[i] < automaton->edge_count && tried < 8; i++) {
        const Edge *loop = &automaton->edges[first.at[i]];
        if (loop->label.kind != LABEL_LETTERS || !charset_is_all(loop->label.letters))
            continue;
        tried++;
        const Ids again = abilities(automaton, loop->to, visited);
        if (again.count != first.count ||
            memcmp(again.at, first.at, first.count * sizeof(uint32_t)) != 0)
            continue;
        Automaton *threads = duplicate(automaton, 1, sizeof *automaton);
        Edge *edges = duplicate(automaton->edges, automaton->edge_count, sizeof(Edge));
        edges[first.at[i]] = (Edge){loop->from, loop->from, EPSILON, NULL};
        threads->edges = edges;
        return threads;
    }
    return NULL;
}

/* A state that can both go round and move on gets a second state, behind an ε, for moving on. That
 * one can be a cut whose pattern is free of the loop's letters: the @ of [a-z]+@. */
static const Automaton *with_exits_apart(const Automaton *automaton) {
    const uint32_t *component = components(automaton);
    Builder builder = builder_like(automaton);
    for (State state = 0; state < automaton->state_count; state++) {
        add_state(&builder);
        builder.final.at[state] = automaton->final[state];
    }
    for (State state = 0; state < automaton->state_count; state++) {
        bool loops = false;
        bool leaves = false;
        EACH_EDGE (edge, automaton, state) {
            loops |= component[edge->to] == component[state];
            leaves |= component[edge->to] != component[state];
        }
        const State exit = loops && leaves ? add_state(&builder) : state;
        if (exit != state)
            add_edge(&builder, state, exit, EPSILON);
        EACH_EDGE (edge, automaton, state)
            add_edge(&builder, component[edge->to] == component[state] ? state : exit, edge->to,
                     edge->label);
    }
    return builder_finish(&builder, automaton->start);
}

static Ids path_to_final(const Automaton *automaton) {
    uint32_t *parent = NEW_ARRAY(uint32_t, automaton->state_count);
    Visited visited = visited_new(automaton->state_count);
    Ids queue = {0};
    Ids path = {0};
    PUSH(queue, automaton->start);
    visit(&visited, automaton->start);
    parent[automaton->start] = NO_ID;
    for (size_t i = 0; i < queue.count && path.count == 0; i++) {
        for (uint32_t state = queue.at[i]; automaton->final[queue.at[i]] && state != NO_ID;
             state = parent[state])
            PUSH(path, state);
        EACH_EDGE (edge, automaton, queue.at[i])
            if (visit(&visited, edge->to)) {
                parent[edge->to] = edge->from;
                PUSH(queue, edge->to);
            }
    }
    return path; /* from the end to the start */
}

/* The states that every accepting path passes: those of one path that no detour avoids. */
static Ids find_cuts(const Automaton *automaton) {
    const Ids path = path_to_final(automaton);
    uint32_t *place = NEW_ARRAY(uint32_t, automaton->state_count); /* from 1 at the end, or 0 */
    for (uint32_t i = 0; i < path.count; i++)
        place[path.at[i]] = i + 1;
    Visited visited = visited_new(automaton->state_count);
    Ids cuts = {0};
    Ids work = {0};
    size_t furthest = path.count;
    for (size_t here = path.count; here > 0; here--) {
        if (furthest >= here)
            PUSH(cuts, path.at[here - 1]);
        PUSH(work, path.at[here - 1]);
        while (work.count > 0) {
            const uint32_t state = POP(work);
            furthest = automaton->final[state] ? 0 : furthest;
            EACH_EDGE (edge, automaton, state)
                if (place[edge->to] != 0)
                    furthest = MIN(furthest, place[edge->to]);
                else if (visit(&visited, edge->to))
                    PUSH(work, edge->to);
        }
    }
    return cuts;
}

Threads *threads_of(const Plan *plan, bool anchored) {
    Visited visited = visited_new(plan->automaton->state_count);
    const Automaton *loopless = without_leading_loop(plan->automaton, &visited);
    if (loopless == NULL && !anchored)
        return NULL;
    Threads *threads = NEW(Threads);
    threads->automaton = with_exits_apart(loopless != NULL ? loopless : plan->automaton);
    threads->plan_states = plan->automaton->state_count;
    threads->certain = plan->certain;
    threads->visited = visited_new(threads->automaton->state_count);
    threads->component = components(threads->automaton);
    threads->cuts = find_cuts(threads->automaton);
    return threads;
}

/* A thread reads any number of the letters that occur on cycles, and at most one other letter for
 * each edge that has such. */
Reach threads_reach(Threads *threads, State cut) {
    Ids states = {0};
    VEC(const Edge *) reading = {0};
    LetterRanges cyclic = {0};
    visited_clear(&threads->visited);
    visit(&threads->visited, threads->automaton->start);
    PUSH(states, threads->automaton->start);
    for (size_t i = 0; i < states.count; i++) {
        const State state = (State)states.at[i];
        if (cut == NO_STATE ? state < threads->plan_states && threads->certain[state]
                            : state == cut)
            continue;
        EACH_EDGE (edge, threads->automaton, state) {
            if (visit(&threads->visited, edge->to))
                PUSH(states, edge->to);
            if (edge->label.kind != LABEL_LETTERS)
                continue;
            PUSH(reading, edge);
            if (threads->component[edge->from] == threads->component[edge->to])
                ranges_add_set(&cyclic, edge->label.letters);
        }
    }
    const CharSet *free_letters = charset_of_ranges(&cyclic);
    const CharSet *counted_letters = charset_complement(free_letters);
    Reach reach = {.all_count = free_letters->count == 0};
    for (size_t i = 0; i < reading.count; i++)
        reach.letters += charset_overlaps(reading.at[i]->label.letters, counted_letters);
    const bool only_ascii =
        reach.all_count || free_letters->ranges[free_letters->count - 1].last < 0x80;
    for (unsigned byte = 0; byte < 256; byte++)
        reach.countable[byte] =
            byte < 0x80 ? !charset_has(free_letters, byte) : byte >= 0xC0 && only_ascii;
    return reach;
}

bool threads_start_apart(Threads *threads) {
    const Automaton *automaton = threads->automaton;
    uint32_t *letters = NEW_ARRAY(uint32_t, automaton->state_count); /* so far, plus one */
    uint32_t at_operation = 0;
    Ids states = {0};
    PUSH(states, automaton->start);
    letters[automaton->start] = 1;
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, automaton, states.at[i]) {
            const uint32_t after = letters[edge->from] + (edge->label.kind == LABEL_LETTERS);
            uint32_t *known = edge->label.kind == LABEL_OP ? &at_operation : &letters[edge->to];
            if (*known != 0 && *known != after)
                return true;
            if (*known == 0 && edge->label.kind != LABEL_OP)
                PUSH(states, edge->to);
            *known = after;
        }
    return false;
}

void threads_mark_beyond(Threads *threads, State cut, bool *beyond) {
    Ids at_cut = {0};
    Ids after = {0};
    PUSH(at_cut, cut);
    close_over(threads->automaton, VIA_NO_LETTER, &at_cut, &threads->visited);
    for (size_t i = 0; i < at_cut.count; i++)
        EACH_EDGE (edge, threads->automaton, at_cut.at[i])
            if (edge->label.kind == LABEL_LETTERS)
                PUSH(after, edge->to);
    close_over(threads->automaton, VIA_ANY, &after, &threads->visited);
    for (size_t i = 0; i < after.count; i++)
        if (after.at[i] < threads->plan_states)
            beyond[after.at[i]] = true;
}

bool threads_branch_at(const Threads *threads, State state) {
    return threads->automaton->first_edge[state + 1] - threads->automaton->first_edge[state] > 1;
}
