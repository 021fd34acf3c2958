/* We read the document once, as the subset construction would, and give a state its transitions
 * when it first comes into a subset. Tests are taken to hold, operations to be valid, and a new
 * attempt starts after each newline. So the subsets hold at least the states of all real runs. */
#include "automaton/on_document.h"

/* The indexes of a state's edges in the builder. */
typedef struct {
    bool is_made;
    uint32_t first, end;
} EdgeRange;

typedef struct {
    LazyAutomaton automaton;
    VEC(EdgeRange) edges; /* for each state */
    Interner subsets;
    Interner steps; /* a subset and a letter */
    Ids targets;    /* of those */
    Ids states;
    Ids last_seen; /* for each state, the number of the last closure that had it */
    uint32_t closures;
} Explorer;

static EdgeRange edges_of(Explorer *explorer, State state) {
    const Builder *builder = explorer->automaton.builder;
    while (explorer->edges.count <= state)
        PUSH(explorer->edges, {0});
    if (!explorer->edges.at[state].is_made) {
        const uint32_t first = (uint32_t)builder->edges.count;
        explorer->automaton.expand(explorer->automaton.data, state);
        explorer->edges.at[state] = (EdgeRange){true, first, (uint32_t)builder->edges.count};
    }
    return explorer->edges.at[state];
}

static void reach(Explorer *explorer, State state) {
    while (explorer->last_seen.count <= state)
        PUSH(explorer->last_seen, 0);
    if (explorer->last_seen.at[state] == explorer->closures)
        return;
    explorer->last_seen.at[state] = explorer->closures;
    PUSH(explorer->states, state);
}

static void begin_subset(Explorer *explorer) {
    explorer->closures++;
    explorer->states.count = 0;
}

/* The number of the subset of all that `states` reach without a letter. Only those that wait for a
 * letter are kept in it. */
static uint32_t finish_subset(Explorer *explorer) {
    const Builder *builder = explorer->automaton.builder;
    Ids *states = &explorer->states;
    size_t waiting = 0;
    for (size_t i = 0; i < states->count; i++) {
        const uint32_t state = states->at[i];
        const EdgeRange range = edges_of(explorer, (State)state);
        bool waits = false;
        for (uint32_t k = range.first; k < range.end; k++) {
            if (builder->edges.at[k].label.kind == LABEL_LETTERS)
                waits = true;
            else
                reach(explorer, builder->edges.at[k].to);
        }
        if (waits)
            states->at[waiting++] = state;
    }
    states->count = waiting;
    ids_sort_unique(states);
    return intern_ids(&explorer->subsets, states);
}

static uint32_t compute_step(Explorer *explorer, uint32_t subset, Letter letter) {
    const Builder *builder = explorer->automaton.builder;
    const IdSlice members = interner_ids(&explorer->subsets, subset);
    begin_subset(explorer);
    if (letter == '\n')
        reach(explorer, 0);
    for (size_t i = 0; i < members.count; i++) {
        const EdgeRange range = explorer->edges.at[members.at[i]];
        for (uint32_t k = range.first; k < range.end; k++) {
            const Edge *edge = &builder->edges.at[k];
            if (edge->label.kind == LABEL_LETTERS && charset_has(edge->label.letters, letter))
                reach(explorer, edge->to);
        }
    }
    return finish_subset(explorer);
}

void expand_on_document(LazyAutomaton automaton, const Text *document) {
    Explorer *explorer = NEW(Explorer);
    explorer->automaton = automaton;
    begin_subset(explorer);
    reach(explorer, 0);
    uint32_t subset = finish_subset(explorer);
    for (Pos position = document->begin; position < document->end;
         position = text_next(document, position)) {
        task_poll();
        const struct {
            uint32_t subset;
            Letter letter;
        } step = {subset, text_letter(document, position)};
        const uint32_t place = intern(&explorer->steps, &step, sizeof step);
        if (place == explorer->targets.count)
            PUSH(explorer->targets, compute_step(explorer, subset, step.letter));
        subset = explorer->targets.at[place];
    }
}
