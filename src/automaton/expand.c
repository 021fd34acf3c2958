/* Which states of a guarded automaton to make.
 *
 * Mostly all that the start reaches. But with k optional groups under one repetition there are 3^k
 * ledgers, as in (?:a=(\d+) |b=(\d+) |…)*. A line of a log has only a few of those fields, and so
 * meets few of the ledgers. If the document is known, we therefore read it once, as the subset
 * construction would, and give transitions only to the states that it reaches. Tests are taken to
 * hold and a new attempt starts after each newline, so that these are at least the states of all
 * real runs. */
#include "automaton/calls.h"

#include "automaton/advice.h"

/* Seven optional groups under one repetition make more than this. Other formulas make a few for
 * each group that they have. */
enum { MANY_LEDGERS = 2000, USUAL_LEDGERS_OF_A_GROUP = 8 };

static bool has_many_ledgers(const Frame *frame) {
    EACH (routine, frame->routines) {
        const size_t usual = (size_t)routine->program->group_count * USUAL_LEDGERS_OF_A_GROUP;
        if (ledgers_count(routine->ledgers) > MANY_LEDGERS + usual)
            return true;
    }
    return false;
}

/* The indexes of a state's edges in the builder. */
typedef struct {
    bool is_made;
    uint32_t first, end;
} EdgeRange;

typedef struct {
    const Frame *frame;
    const Text *document;
    Expansion *expansion;
    VEC(EdgeRange) edges; /* for each state */
    /* For reading the document. */
    Interner subsets;
    Interner steps; /* a subset and a letter */
    Ids targets;    /* of those */
    Ids states;
    Ids last_seen; /* for each state, the number of the last closure that had it */
    uint32_t closures;
} Explorer;

static EdgeRange edges_of(Explorer *explorer, State state) {
    const Builder *builder = expansion_builder(explorer->expansion);
    while (explorer->edges.count <= state)
        PUSH(explorer->edges, {0});
    if (!explorer->edges.at[state].is_made) {
        const uint32_t first = (uint32_t)builder->edges.count;
        expand_state(explorer->expansion, state);
        explorer->edges.at[state] = (EdgeRange){true, first, (uint32_t)builder->edges.count};
    }
    return explorer->edges.at[state];
}

/* ---- Reading the document ---- */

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
    const Builder *builder = expansion_builder(explorer->expansion);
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
    const Builder *builder = expansion_builder(explorer->expansion);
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

static void read_document(Explorer *explorer) {
    const Text *text = explorer->document;
    begin_subset(explorer);
    reach(explorer, 0);
    uint32_t subset = finish_subset(explorer);
    for (Pos position = text->begin; position < text->end; position = text_next(text, position)) {
        task_poll();
        const struct {
            uint32_t subset;
            Letter letter;
        } step = {subset, text_letter(text, position)};
        const uint32_t place = intern(&explorer->steps, &step, sizeof step);
        if (place == explorer->targets.count)
            PUSH(explorer->targets, compute_step(explorer, subset, step.letter));
        subset = explorer->targets.at[place];
    }
}

/* ---- The choice ---- */

static void explore(void *data) {
    enum { STATES_BETWEEN_LOOKS = 1024 };
    Explorer *explorer = data;
    const Builder *builder = expansion_builder(explorer->expansion);
    for (State state = 0; state < builder_count(builder); state++) {
        const bool looks = explorer->document != NULL && state % STATES_BETWEEN_LOOKS == 0;
        if (looks && has_many_ledgers(explorer->frame)) {
            *explorer = (Explorer){explorer->frame, explorer->document,
                                   expansion_new(explorer->frame), .closures = 0};
            read_document(explorer);
            return;
        }
        edges_of(explorer, state);
    }
}

Guarded expand_calls(const Frame *frame, const Text *document) {
    Explorer explorer = {frame, document, expansion_new(frame), .closures = 0};
    Fault fault;
    if (protect(explore, &explorer, &fault))
        return expansion_finish(explorer.expansion);
    if (has_many_ledgers(frame))
        fail_with_advice(
            &fault, "each optional group under a repetition triples the automaton, which must "
                    "guess its last round\n`list first(E)` and `list each(E)` need no automaton");
    fail_again(&fault);
}
