/* Keeping the set of states of every position would cost memory in proportion to the document. So
 * the text is cut into chunks. The set at the start of each chunk is kept, as a checkpoint, and the
 * sets of all positions of one chunk, the loaded one. A question about another chunk runs through
 * that chunk again from its checkpoint.
 *
 * Chunks and checkpoints are laid out by distance: the number of bytes from the end of the text at
 * which the sweep starts. So a backward sweep is a forward sweep of the reversed automaton, and
 * only mirrored() and next_position() know the difference. Chunk n reaches from the first letter
 * boundary at a distance of n · CHUNK_BYTES or more to that of chunk n + 1, both included. */
#include "paper/sweep.h"

#include "automaton/walk.h"

enum {
    CHUNK_BYTES = 4096,
    LONGEST_LETTER = 4, /* in bytes; a chunk ends with a whole letter */
};
#define NO_CHUNK SIZE_MAX

/* Its states are copied, because they must outlive the cache of the reduction. */
typedef struct {
    Pos distance;
    size_t first, count; /* among `saved` */
} Checkpoint;

struct Sweep {
    Reduction *reduction;
    Direction direction;
    Ids seeds; /* the start state, or going backward the final states */
    const Text *text;
    Pos length; /* of the part of it that is swept, from its start */
    Region *home;
    VEC(Checkpoint) checkpoints; /* of the chunks that runs have been seen to reach */
    VEC(CountedState) saved;
    size_t loaded; /* a chunk, or NO_CHUNK */
    /* By distance from the loaded chunk's checkpoint, up to the first empty set. Distances inside a
     * letter are not filled in. */
    VEC(Reached) sets;
};

void sweep_set_text(Sweep *sweep, const Text *text) {
    sweep->text = text;
    sweep->length = text->end;
    sweep->checkpoints.count = 0;
    sweep->saved.count = 0;
    sweep->loaded = NO_CHUNK;
}

static Reduction *backward_reduction(const Automaton *valid) {
    const uint32_t *forward_ranks = components(valid);
    uint32_t *ranks = NEW_ARRAY(uint32_t, valid->state_count);
    for (State state = 0; state < valid->state_count; state++)
        ranks[state] = UINT32_MAX - forward_ranks[state];
    return reduction_new(automaton_reversed(valid, NULL), ranks);
}

Sweep *sweep_new(const Automaton *valid, const Text *text, Direction direction) {
    Sweep *sweep = NEW(Sweep);
    *sweep = (Sweep){.direction = direction, .home = region_current()};
    if (direction == FORWARD) {
        sweep->reduction = reduction_new(valid, components(valid));
        PUSH(sweep->seeds, valid->start);
    } else {
        sweep->reduction = backward_reduction(valid);
        for (State state = 0; state < valid->state_count; state++)
            if (valid->final[state])
                PUSH(sweep->seeds, state);
    }
    sweep_set_text(sweep, text);
    return sweep;
}

Sweep *sweep_towards(const Automaton *valid, const Text *text, IdSlice states, Pos position) {
    Sweep *sweep = sweep_new(valid, text, BACKWARD);
    sweep->seeds.count = 0;
    ids_append(&sweep->seeds, states.at, states.count);
    sweep->length = position;
    return sweep;
}

void sweep_demand(Sweep *sweep, const Demand *demands) {
    reduction_demand(sweep->reduction, demands);
    sweep_set_text(sweep, sweep->text);
}

uint32_t sweep_demanded(const Sweep *sweep, Pos position) {
    return extended_ops_at(reduction_mapping(sweep->reduction), position);
}

bool sweep_allows(const Sweep *sweep, const Label *label, Pos position) {
    return reduction_allows(sweep->reduction, sweep->text, label, position);
}

uint32_t sweep_ops_done(const Sweep *sweep, const Label *label) {
    return extended_ops_done(reduction_mapping(sweep->reduction), label);
}

/* Turns a distance into a position, and a position into a distance. */
static Pos mirrored(const Sweep *sweep, Pos value) {
    return sweep->direction == FORWARD ? value : sweep->length - value;
}

static Pos next_position(const Sweep *sweep, Pos position) {
    if (sweep->direction == BACKWARD)
        return text_previous(sweep->text, position);
    return position + utf8_length(*text_at(sweep->text, position));
}

static void add_checkpoint(Sweep *sweep, Pos distance, Reached reached) {
    const CountedStates states = reduction_states(sweep->reduction, reached);
    const Checkpoint checkpoint = {distance, sweep->saved.count, states.count};
    RESERVE(sweep->saved, sweep->saved.count + states.count);
    for (size_t i = 0; i < states.count; i++)
        PUSH(sweep->saved, states.at[i]);
    PUSH(sweep->checkpoints, checkpoint);
}

/* Runs through a chunk that has a checkpoint. If runs get through it, the next has one too. */
static void load_chunk(Sweep *sweep, size_t chunk) {
    if (chunk > 0)
        task_reached(chunk * CHUNK_BYTES, "bytes");
    task_poll();
    sweep->loaded = NO_CHUNK; /* in case of a failure on the way */
    const Checkpoint start = sweep->checkpoints.at[chunk];
    const Pos limit = MIN(sweep->length, (Pos)(chunk + 1) * CHUNK_BYTES);
    RESERVE(sweep->sets, (size_t)MIN(sweep->text->end, CHUNK_BYTES) + LONGEST_LETTER + 1);
    Reached reached = reduction_resume(sweep->reduction,
                                       (CountedStates){sweep->saved.at + start.first, start.count});
    Pos distance = start.distance;
    sweep->sets.at[0] = reached;
    while (distance < limit && reached != NOTHING_REACHED) {
        const Pos from = mirrored(sweep, distance);
        const Pos to = next_position(sweep, from);
        reached = reduction_step(sweep->reduction, sweep->text, reached, from, to);
        distance = mirrored(sweep, to);
        sweep->sets.at[distance - start.distance] = reached;
    }
    sweep->sets.count = (size_t)(distance - start.distance) + 1;
    const bool runs_go_on = distance < sweep->length && reached != NOTHING_REACHED;
    if (runs_go_on && chunk + 1 == sweep->checkpoints.count)
        add_checkpoint(sweep, distance, reached);
    sweep->loaded = chunk;
}

/* Loads the chunk of a distance, or else the one in which the last runs die. */
static void seek(Sweep *sweep, Pos distance) {
    const size_t wanted = distance == 0 ? 0 : (size_t)((distance - 1) / CHUNK_BYTES);
    Region *outer = region_enter(sweep->home);
    if (sweep->checkpoints.count == 0) {
        const IdSlice seeds = {sweep->seeds.at, sweep->seeds.count};
        add_checkpoint(sweep, 0,
                       reduction_start(sweep->reduction, sweep->text, seeds, mirrored(sweep, 0)));
    }
    /* Loading the last chunk with a checkpoint may give the next one a checkpoint. */
    while (sweep->loaded != MIN(wanted, sweep->checkpoints.count - 1))
        load_chunk(sweep, MIN(wanted, sweep->checkpoints.count - 1));
    region_enter(outer);
}

static Reached reached_at(Sweep *sweep, Pos position) {
    const Pos distance = mirrored(sweep, position);
    seek(sweep, distance);
    const Pos within_chunk = distance - sweep->checkpoints.at[sweep->loaded].distance;
    if (within_chunk >= sweep->sets.count)
        return NOTHING_REACHED;
    return sweep->sets.at[within_chunk];
}

CountedStates sweep_states(Sweep *sweep, Pos position) {
    return reduction_states(sweep->reduction, reached_at(sweep, position));
}

Pos sweep_furthest(Sweep *sweep) {
    INVARIANT(sweep->direction == FORWARD);
    if (sweep_states(sweep, sweep->text->end).count > 0)
        return sweep->text->end;
    /* That has loaded the chunk in which the last runs die, and its last set is the empty one. */
    const Pos first_empty = sweep->checkpoints.at[sweep->loaded].distance + sweep->sets.count - 1;
    return text_previous(sweep->text, first_empty);
}

bool sweep_accepts(Sweep *sweep) {
    INVARIANT(sweep->direction == FORWARD);
    const Pos end = sweep->text->end;
    return reduction_is_final(sweep->reduction, sweep_states(sweep, end), end);
}
