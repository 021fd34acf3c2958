/* Sets of nodes are interned and their moves cached, as in a lazy DFA. The text is cut into chunks.
 * The set at the start of each chunk is kept, and the sets of all positions of one chunk. */
#include "paper/sweep.h"

#include "automaton/alphabet.h"
#include "automaton/walk.h"

#include <string.h>

enum { CHUNK = 4096, CACHE_BYTES = 16 << 20 };

typedef struct {
    Pos distance;        /* from the end of the text at which the sweep starts */
    size_t first, count; /* its nodes among `saved` */
} Checkpoint;

struct Sweep {
    const Automaton *automaton; /* turned round for a backward sweep */
    const Alphabet *alphabet;
    Ids seeds;
    const Text *text;
    Direction direction;
    unsigned assertions;
    Region *home;
    Demand *demands;
    VEC(Pos) events; /* a position for each demanded operation, sorted */
    Visited visited;
    const uint32_t *component;
    Ids nodes;
    uint32_t *done; /* for each state */
    Region *cache;  /* holds the next two */
    Interner sets;
    VEC(uint32_t *) moves; /* by class and side; a set plus one, or 0 */
    VEC(Checkpoint) checkpoints;
    Ids saved;
    size_t chunk;   /* the one whose sets are in `chunk_sets`, or SIZE_MAX */
    Ids chunk_sets; /* by distance from its checkpoint, up to the first empty one */
};

static void clear_cache(Sweep *sweep) {
    Region *old = sweep->cache;
    sweep->cache = region_child();
    region_release(old);
    sweep->sets = (Interner){0};
    memset(&sweep->moves, 0, sizeof sweep->moves);
}

void sweep_set_text(Sweep *sweep, const Text *text) {
    sweep->text = text;
    sweep->checkpoints.count = sweep->saved.count = 0;
    sweep->chunk = SIZE_MAX;
}

Sweep *sweep_new(const Automaton *valid, const Text *text, Direction direction) {
    Sweep *sweep = NEW(Sweep);
    const Automaton *automaton = direction == FORWARD ? valid : automaton_reversed(valid, NULL);
    *sweep = (Sweep){.automaton = automaton,
                     .alphabet = alphabet_of(automaton),
                     .direction = direction,
                     .assertions = automaton_assertions(valid),
                     .home = region_current(),
                     .demands = NEW_ARRAY(Demand, variables_count(valid->variables)),
                     .visited = visited_new(valid->state_count),
                     .component = components(valid),
                     .done = NEW_ARRAY(uint32_t, valid->state_count)};
    for (State state = 0; state < valid->state_count; state++)
        if (direction == FORWARD ? state == valid->start : valid->final[state])
            PUSH(sweep->seeds, state);
    clear_cache(sweep);
    sweep_set_text(sweep, text);
    return sweep;
}

static int compare_positions(const void *left, const void *right, const void *context) {
    (void)context;
    return COMPARE(*(const Pos *)left, *(const Pos *)right);
}

void sweep_demand(Sweep *sweep, const Demand *demands) {
    Region *outer = region_enter(sweep->home);
    bool same_kinds = true;
    sweep->events.count = 0;
    for (Var var = 0; var < variables_count(sweep->automaton->variables); var++) {
        const Demand demand = demands == NULL ? (Demand){0} : demands[var];
        same_kinds &= demand.kind == sweep->demands[var].kind;
        sweep->demands[var] = demand;
        if (demand.kind >= DEMAND_START)
            PUSH(sweep->events, demand.span.start);
        if (demand.kind == DEMAND_SPAN)
            PUSH(sweep->events, demand.span.end);
    }
    sort(sweep->events.at, sweep->events.count, sizeof(Pos), compare_positions, NULL);
    if (!same_kinds)
        clear_cache(sweep);
    sweep_set_text(sweep, sweep->text);
    region_enter(outer);
}

static size_t events_before(const Sweep *sweep, Pos position) {
    size_t low = 0;
    for (size_t high = sweep->events.count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (sweep->events.at[middle] < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t sweep_demanded(const Sweep *sweep, Pos position) {
    return (uint32_t)(events_before(sweep, position + 1) - events_before(sweep, position));
}

int sweep_crossing(const Sweep *sweep, const Label *label, Pos position) {
    if (label->kind == LABEL_ASSERT)
        return assertion_holds(label->assertion, side_of(text_letter_before(sweep->text, position)),
                               side_of(text_letter(sweep->text, position)))
                   ? 0
                   : -1;
    const OpSet ops = label_ops(label);
    int done = 0;
    for (size_t i = 0; i < ops.count; i++) {
        const Demand *demand = &sweep->demands[op_var(ops.at[i])];
        const bool closes = op_closes(ops.at[i]);
        if (demand->kind == DEMAND_UNASSIGNED && closes)
            return -1;
        if (demand->kind < (closes ? DEMAND_SPAN : DEMAND_START))
            continue;
        if ((closes ? demand->span.end : demand->span.start) != position)
            return -1;
        done++;
    }
    return done;
}

static uint32_t intern_nodes(Sweep *sweep, IdSlice nodes) {
    Region *outer = region_enter(sweep->cache);
    const uint32_t set = intern(&sweep->sets, nodes.at, nodes.count * sizeof *nodes.at);
    if (set == sweep->moves.count)
        PUSH(sweep->moves, NULL);
    region_enter(outer);
    return set;
}

static int compare_in_sweep(const void *left, const void *right, const void *context) {
    const Sweep *sweep = context;
    const int order = COMPARE(sweep->component[*(const uint32_t *)left],
                              sweep->component[*(const uint32_t *)right]);
    return sweep->direction == FORWARD ? order : -order;
}

/* Turns the states into nodes with the most operations that any path to them does. A path that
 * does fewer cannot make up for it: the best one would then do more than there are. */
static void count_operations(Sweep *sweep, Pos position) {
    const Automaton *automaton = sweep->automaton;
    Ids *states = &sweep->nodes;
    uint32_t *done = sweep->done;
    if ((uint64_t)automaton->state_count * (sweep_demanded(sweep, position) + 1) >= INT32_MAX)
        fail_as(FAULT_TOO_LARGE, "too many operations are demanded at one position");
    sort(states->at, states->count, sizeof *states->at, compare_in_sweep, sweep);
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = 0; i < states->count; i++)
            EACH_EDGE (edge, automaton, states->at[i]) {
                const int more = edge->label.kind == LABEL_LETTERS
                                     ? -1
                                     : sweep_crossing(sweep, &edge->label, position);
                if (more >= 0 && done[edge->from] + (uint32_t)more > done[edge->to]) {
                    done[edge->to] = done[edge->from] + (uint32_t)more;
                    grew = true;
                }
            }
    }
    for (size_t i = 0; i < states->count; i++)
        states->at[i] += done[states->at[i]] * automaton->state_count;
}

/* The set of all that the states in `sweep->nodes` reach at a position without a letter. */
static uint32_t close_nodes(Sweep *sweep, Pos position) {
    Ids *nodes = &sweep->nodes;
    close_over(sweep->automaton, 0, nodes, &sweep->visited);
    for (size_t i = 0; i < nodes->count; i++) {
        sweep->done[nodes->at[i]] = 0;
        EACH_EDGE (edge, sweep->automaton, nodes->at[i])
            if (edge->label.kind != LABEL_LETTERS &&
                sweep_crossing(sweep, &edge->label, position) >= 0 &&
                visit(&sweep->visited, edge->to))
                PUSH(*nodes, edge->to);
    }
    if (sweep_demanded(sweep, position) > 0)
        count_operations(sweep, position);
    ids_sort_unique(nodes);
    return intern_nodes(sweep, (IdSlice){nodes->at, nodes->count});
}

static uint32_t compute_move(Sweep *sweep, uint32_t set, Letter letter, Pos from, Pos to) {
    const Automaton *automaton = sweep->automaton;
    const IdSlice nodes = interner_ids(&sweep->sets, set);
    const uint32_t layer = sweep_demanded(sweep, from) * automaton->state_count;
    sweep->nodes.count = 0;
    for (size_t i = 0; i < nodes.count; i++)
        if (nodes.at[i] >= layer)
            EACH_EDGE (edge, automaton, nodes.at[i] - layer)
                if (edge->label.kind == LABEL_LETTERS && charset_has(edge->label.letters, letter))
                    PUSH(sweep->nodes, edge->to);
    return close_nodes(sweep, to);
}

/* `quiet` says that nothing is demanded at either position, so the move can be cached. */
static uint32_t move(Sweep *sweep, uint32_t set, Pos from, Pos to, bool quiet) {
    const Letter letter = utf8_decode(text_at(sweep->text, MIN(from, to)));
    if (!quiet)
        return compute_move(sweep, set, letter, from, to);
    const size_t sides = sweep->assertions == 0 ? 1 : SIDE_COUNT;
    const size_t side = sides == 1 ? 0
                                   : side_of(to > from ? text_letter(sweep->text, to)
                                                       : text_letter_before(sweep->text, to));
    if (sweep->moves.at[set] == NULL) {
        Region *outer = region_enter(sweep->cache);
        sweep->moves.at[set] = NEW_ARRAY(uint32_t, sweep->alphabet->class_count * sides);
        region_enter(outer);
    }
    uint32_t *known = &sweep->moves.at[set][alphabet_class(sweep->alphabet, letter) * sides + side];
    if (*known == 0)
        *known = compute_move(sweep, set, letter, from, to) + 1;
    return *known - 1;
}

/* Turns a distance into a position, and a position into a distance. */
static Pos mirrored(const Sweep *sweep, Pos offset) {
    return sweep->direction == FORWARD ? offset : sweep->text->end - offset;
}

static void add_checkpoint(Sweep *sweep, Pos distance, uint32_t set) {
    const IdSlice nodes = interner_ids(&sweep->sets, set);
    ids_append(&sweep->saved, nodes.at, nodes.count);
    PUSH(sweep->checkpoints, {distance, sweep->saved.count - nodes.count, nodes.count});
}

/* Chunk n reaches from the first letter at a distance of n * CHUNK or more to that of chunk n + 1.
 */
static void load_chunk(Sweep *sweep, size_t chunk) {
    if (chunk > 0)
        task_reached(chunk * CHUNK, "bytes");
    task_poll();
    sweep->chunk = SIZE_MAX;
    if (region_size(sweep->cache) > CACHE_BYTES)
        clear_cache(sweep);
    const Checkpoint start = sweep->checkpoints.at[chunk];
    const Pos last = MIN(sweep->text->end, (Pos)(chunk + 1) * CHUNK);
    const bool forward = sweep->direction == FORWARD;
    const Pos lowest =
        forward ? start.distance : sweep->text->end - MIN(sweep->text->end, last + 4);
    const bool quiet = events_before(sweep, lowest) == events_before(sweep, lowest + CHUNK + 8);
    RESERVE(sweep->chunk_sets, (size_t)MIN(sweep->text->end, CHUNK) + 8);
    uint32_t set = intern_nodes(sweep, (IdSlice){sweep->saved.at + start.first, start.count});
    Pos distance = start.distance;
    sweep->chunk_sets.at[0] = set;
    while (distance < last && sweep->sets.keys.at[set].size > 0) {
        const Pos from = mirrored(sweep, distance);
        const Pos to = forward ? from + utf8_length(*text_at(sweep->text, from))
                               : text_previous(sweep->text, from);
        set = move(sweep, set, from, to,
                   quiet || sweep_demanded(sweep, from) + sweep_demanded(sweep, to) == 0);
        distance = mirrored(sweep, to);
        sweep->chunk_sets.at[distance - start.distance] = set;
    }
    sweep->chunk_sets.count = (size_t)(distance - start.distance) + 1;
    if (chunk + 1 == sweep->checkpoints.count && distance < sweep->text->end &&
        sweep->sets.keys.at[set].size > 0)
        add_checkpoint(sweep, distance, set);
    sweep->chunk = chunk;
}

/* Loads the chunk of a distance, or the one in which all runs die. */
static void seek(Sweep *sweep, Pos distance) {
    const size_t chunk = distance == 0 ? 0 : (size_t)((distance - 1) / CHUNK);
    Region *outer = region_enter(sweep->home);
    if (sweep->checkpoints.count == 0) {
        sweep->nodes.count = 0;
        ids_append(&sweep->nodes, sweep->seeds.at, sweep->seeds.count);
        add_checkpoint(sweep, 0, close_nodes(sweep, mirrored(sweep, 0)));
    }
    while (sweep->chunk != MIN(chunk, sweep->checkpoints.count - 1))
        load_chunk(sweep, MIN(chunk, sweep->checkpoints.count - 1));
    region_enter(outer);
}

IdSlice sweep_nodes(Sweep *sweep, Pos position) {
    const Pos distance = mirrored(sweep, position);
    seek(sweep, distance);
    const Pos offset = distance - sweep->checkpoints.at[sweep->chunk].distance;
    return offset < sweep->chunk_sets.count
               ? interner_ids(&sweep->sets, sweep->chunk_sets.at[offset])
               : (IdSlice){NULL, 0};
}

Pos sweep_furthest(Sweep *sweep) {
    if (sweep_nodes(sweep, sweep->text->end).count > 0)
        return sweep->text->end;
    return text_previous(sweep->text, sweep->checkpoints.at[sweep->chunk].distance +
                                          sweep->chunk_sets.count - 1);
}

bool sweep_accepts(Sweep *sweep) {
    const IdSlice nodes = sweep_nodes(sweep, sweep->text->end);
    const uint32_t layer = sweep_demanded(sweep, sweep->text->end) * sweep->automaton->state_count;
    for (size_t i = 0; i < nodes.count; i++)
        if (nodes.at[i] >= layer && sweep->automaton->final[nodes.at[i] - layer])
            return true;
    return false;
}
