#include "engine/match_paths.h"

#include <string.h>

/* ---- Taking the leading loop away ---- */

/* What can be done next from a state, as the sorted numbers of edges other than ε. The number after
 * the last edge's stands for accepting. */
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

/* An edge that can come first, reads any letter, and leaves a run as able as at the start; or NULL.
 * Each test takes linear time, so only the first few such edges are tried. */
static const Edge *find_leading_loop(const Automaton *automaton) {
    enum { MOST_TRIES = 8 };
    Visited visited = visited_new(automaton->state_count);
    const Ids first = abilities(automaton, automaton->start, &visited);
    size_t tries = 0;
    for (size_t i = 0; i < first.count && first.at[i] < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[first.at[i]];
        if (edge->label.kind != LABEL_LETTERS || !charset_is_all(edge->label.letters))
            continue;
        const Ids again = abilities(automaton, edge->to, &visited);
        if (again.count == first.count &&
            memcmp(again.at, first.at, first.count * sizeof *first.at) == 0)
            return edge;
        if (++tries == MOST_TRIES)
            break;
    }
    return NULL;
}

/* The edge becomes an ε-loop, so that all others keep their places. */
static const Automaton *without_edge(const Automaton *automaton, const Edge *edge) {
    Edge *edges = duplicate(automaton->edges, automaton->edge_count, sizeof(Edge));
    edges[edge_index(automaton, edge)] =
        (Edge){.from = edge->from, .to = edge->from, .label = EPSILON};
    Automaton *copy = duplicate(automaton, 1, sizeof *automaton);
    copy->edges = edges;
    return copy;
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
            if (component[edge->to] == component[state])
                loops = true;
            else
                leaves = true;
        }
        State exit = state;
        if (loops && leaves) {
            exit = add_state(&builder);
            add_edge(&builder, state, exit, EPSILON);
        }
        EACH_EDGE (edge, automaton, state) {
            const State from = component[edge->to] == component[state] ? state : exit;
            add_edge(&builder, from, edge->to, edge->label);
        }
    }
    return builder_finish(&builder, automaton->start);
}

/* ---- Cuts ---- */

/* The states of a shortest accepting path, from its end back to the start; none if there is none.
 */
static Ids path_back_from_final(const Automaton *automaton) {
    State *parent = NEW_ARRAY(State, automaton->state_count);
    Visited visited = visited_new(automaton->state_count);
    Ids queue = {0};
    Ids path = {0};
    PUSH(queue, automaton->start);
    visit(&visited, automaton->start);
    parent[automaton->start] = NO_STATE;
    for (size_t i = 0; i < queue.count; i++) {
        if (automaton->final[queue.at[i]]) {
            for (State state = (State)queue.at[i]; state != NO_STATE; state = parent[state])
                PUSH(path, state);
            break;
        }
        EACH_EDGE (edge, automaton, queue.at[i])
            if (visit(&visited, edge->to)) {
                parent[edge->to] = edge->from;
                PUSH(queue, edge->to);
            }
    }
    return path;
}

/* A cut lies on every accepting path, so it is enough to look at one. Walk along it, and from each
 * of its states explore the detours, noting the nearest place to the end at which one comes back.
 * A state of the path is a cut if no detour from before it comes back after it. */
static Ids find_cuts(const Automaton *automaton) {
    enum { OFF_PATH = 0, ACCEPTED = 0 };
    const Ids path = path_back_from_final(automaton);
    uint32_t *steps_left = NEW_ARRAY(uint32_t, automaton->state_count); /* accepting is the last */
    for (uint32_t i = 0; i < path.count; i++)
        steps_left[path.at[i]] = i + 1;
    Visited visited = visited_new(automaton->state_count);
    Ids cuts = {0};
    Ids detours = {0};
    size_t least_left = path.count; /* after any detour so far */
    for (size_t left = path.count; left > 0; left--) {
        const uint32_t here = path.at[left - 1];
        if (least_left >= left)
            PUSH(cuts, here);
        PUSH(detours, here);
        while (detours.count > 0) {
            const uint32_t state = POP(detours);
            if (automaton->final[state])
                least_left = ACCEPTED;
            EACH_EDGE (edge, automaton, state) {
                if (steps_left[edge->to] != OFF_PATH)
                    least_left = MIN(least_left, steps_left[edge->to]);
                else if (visit(&visited, edge->to))
                    PUSH(detours, edge->to);
            }
        }
    }
    return cuts;
}

MatchPaths *match_paths_of(const Plan *plan, bool anchored) {
    const Automaton *automaton = plan->automaton;
    const Edge *loop = find_leading_loop(automaton);
    if (loop != NULL)
        automaton = without_edge(automaton, loop);
    else if (!anchored)
        return NULL;
    automaton = with_exits_apart(automaton);
    MatchPaths *paths = NEW(MatchPaths);
    *paths = (MatchPaths){.automaton = automaton,
                          .plan = plan,
                          .component = components(automaton),
                          .cuts = find_cuts(automaton),
                          .visited = visited_new(automaton->state_count)};
    return paths;
}

/* ---- How far a path can stretch ---- */

static bool is_plan_state(const MatchPaths *paths, uint32_t state) {
    return state < paths->plan->automaton->state_count;
}

static bool ends_reach(const MatchPaths *paths, State state, State cut) {
    if (cut != NO_STATE)
        return state == cut;
    return is_plan_state(paths, state) && paths->plan->certain[state];
}

typedef VEC(const Edge *) EdgeList;

static EdgeList letter_edges_before(MatchPaths *paths, State cut) {
    const Automaton *automaton = paths->automaton;
    EdgeList edges = {0};
    Ids states = {0};
    visited_clear(&paths->visited);
    visit(&paths->visited, automaton->start);
    PUSH(states, automaton->start);
    for (size_t i = 0; i < states.count; i++) {
        if (ends_reach(paths, (State)states.at[i], cut))
            continue;
        EACH_EDGE (edge, automaton, states.at[i]) {
            if (visit(&paths->visited, edge->to))
                PUSH(states, edge->to);
            if (edge->label.kind == LABEL_LETTERS)
                PUSH(edges, edge);
        }
    }
    return edges;
}

/* The letters on cycles are free: a path may read any number of them. An edge that can read another
 * letter is on no cycle, so a path takes it at most once. */
Reach match_paths_reach(MatchPaths *paths, State cut) {
    const EdgeList edges = letter_edges_before(paths, cut);
    LetterRanges on_cycles = {0};
    for (size_t i = 0; i < edges.count; i++)
        if (paths->component[edges.at[i]->from] == paths->component[edges.at[i]->to])
            ranges_add_set(&on_cycles, edges.at[i]->label.letters);
    const CharSet *free_letters = charset_of_ranges(&on_cycles);
    const CharSet *other_letters = charset_complement(free_letters);

    Reach reach = {.all_count = free_letters->count == 0};
    for (size_t i = 0; i < edges.count; i++)
        if (charset_overlaps(edges.at[i]->label.letters, other_letters))
            reach.letters++;
    for (unsigned byte = 0; byte < 0x80; byte++)
        reach.countable[byte] = !charset_has(free_letters, byte);
    /* A longer letter is counted by its first byte, and only if no such letter is free. */
    if (reach.all_count || free_letters->ranges[free_letters->count - 1].last < 0x80)
        for (unsigned byte = 0xC0; byte < 256; byte++)
            reach.countable[byte] = true;
    return reach;
}

/* They cannot if every path reads the same number of letters before its first operation. */
bool match_paths_start_apart(const MatchPaths *paths) {
    const Automaton *automaton = paths->automaton;
    uint32_t *letters_before = NEW_ARRAY(uint32_t, automaton->state_count);
    for (State state = 0; state < automaton->state_count; state++)
        letters_before[state] = NO_ID;
    uint32_t before_operation = NO_ID;
    Ids states = {0};
    PUSH(states, automaton->start);
    letters_before[automaton->start] = 0;
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, automaton, states.at[i]) {
            uint32_t letters = letters_before[edge->from];
            if (edge->label.kind == LABEL_LETTERS)
                letters++;
            const bool operates = edge->label.kind == LABEL_OP;
            uint32_t *known = operates ? &before_operation : &letters_before[edge->to];
            if (*known != NO_ID && *known != letters)
                return true;
            if (*known == NO_ID && !operates)
                PUSH(states, edge->to);
            *known = letters;
        }
    return false;
}

void match_paths_mark_beyond(MatchPaths *paths, State cut, bool *beyond) {
    Ids at_cut = {0};
    Ids after = {0};
    PUSH(at_cut, cut);
    close_over(paths->automaton, VIA_NO_LETTER, &at_cut, &paths->visited);
    for (size_t i = 0; i < at_cut.count; i++)
        EACH_EDGE (edge, paths->automaton, at_cut.at[i])
            if (edge->label.kind == LABEL_LETTERS)
                PUSH(after, edge->to);
    close_over(paths->automaton, VIA_ANY, &after, &paths->visited);
    for (size_t i = 0; i < after.count; i++)
        if (is_plan_state(paths, after.at[i]))
            beyond[after.at[i]] = true;
}

bool match_paths_branch_at(const MatchPaths *paths, State state) {
    return paths->automaton->first_edge[state + 1] - paths->automaton->first_edge[state] > 1;
}
