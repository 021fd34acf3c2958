/* A march (march.h) asks each guard at each position, and a grok pattern has dozens at every word.
 * A scout is a lazy DFA that has their answers built in.
 *
 * Its states, the *spots*, are the states that the last letter has led to, with what tests can know
 * of the text so far. A *move* is for one spot and the next letter: it follows all edges that read
 * nothing, and then reads the letter. So nearly every test on its way is the same whenever the move
 * is made. A guard that looks further makes the move *fork*, into one for each verdict. */
#include "debug/scout.h"

#include "automaton/walk.h"
#include "base/context.h"
#include "debug/attempt.h"
#include "debug/lookout.h"

enum { LETTERS_BETWEEN_POLLS = 1 << 16, CACHES_OF_THE_ENGINE = 4 };

typedef struct Spot Spot;
typedef struct Details Details;

/* What the loop over the letters needs is kept apart from the rest, so that tables stay small. */
typedef struct {
    Spot *target;     /* NULL if the move is not known, if it forks, or if no run reads on */
    Details *details; /* NULL if it is not known */
    uint32_t depth;   /* of the deepest edge that reads the letter */
} Move;

struct Details {
    /* Of a fork: */
    const Guard *guard;
    Watch *watch;
    Move outcomes[2]; /* for false and for true */
    /* Of any other move, about the states before the letter: */
    bool has_final, has_gap;
    const Edge *lacking;
    Spot *vanguard; /* where the deepest edges alone lead; NULL until it is needed */
};

/* A spot's key is these, and then its states in order. */
enum { KEY_PAST, KEY_SIDE, KEY_STATES };

struct Spot {
    IdSlice key;
    Move moves[]; /* for each class of letters, and then the end */
};

typedef struct {
    Region *region;
    Interner keys;
    VEC(Spot *) spots;
    Spot *start; /* or NULL */
} Cache;

struct Scout {
    const Automaton *automaton;
    const uint32_t *depths;
    const bool *gaps;
    unsigned assertions;
    Lookout *lookout;
    const Alphabet *alphabet;
    Region *home;
    Cache cache;
    uint64_t generation; /* it grows each time that the cache is emptied */
    /* Room to work in, which is reserved at the start. */
    Ids states, key;
    Visited visited;
};

/* ---- Spots ---- */

/* That of the key in the scout's room. */
static Spot *spot_of_key(Scout *scout) {
    Cache *cache = &scout->cache;
    Region *outer = region_enter(cache->region);
    const uint32_t id = intern_ids(&cache->keys, &scout->key);
    if (id == cache->spots.count) {
        const size_t columns = (size_t)scout->alphabet->class_count + 1;
        Spot *spot = (Spot *)NEW_ARRAY(char, sizeof(Spot) + columns * sizeof(Move));
        spot->key = interner_ids(&cache->keys, id);
        PUSH(cache->spots, spot);
    }
    region_enter(outer);
    return cache->spots.at[id];
}

static void begin_key(Scout *scout, Past past, Letter last) {
    scout->key.count = 0;
    PUSH(scout->key, past);
    PUSH(scout->key, side_as_seen_by(scout->assertions, side_of(last)));
}

static Spot *start_spot(Scout *scout) {
    if (scout->cache.start == NULL) {
        begin_key(scout, lookout_first_past(scout->lookout), NO_LETTER);
        PUSH(scout->key, scout->automaton->start);
        scout->cache.start = spot_of_key(scout);
    }
    return scout->cache.start;
}

static void empty_cache(Scout *scout) {
    Region *outer = region_enter(scout->home);
    region_release(scout->cache.region);
    scout->cache = (Cache){.region = region_child()};
    scout->generation++;
    region_enter(outer);
}

/* Empties the cache if it is full, and returns what stands for the spot from then on. */
static Spot *make_room(Scout *scout, Spot *spot) {
    if (region_size(scout->cache.region) <= CACHES_OF_THE_ENGINE * current_tuning()->cache_bytes)
        return spot;
    scout->key.count = 0;
    ids_append(&scout->key, spot->key.at, spot->key.count);
    empty_cache(scout);
    return spot_of_key(scout);
}

/* ---- Working a move out ---- */

/* Some runs at a position. */
typedef struct {
    const Text *text;
    Pos position;
    Spot *spot;
} Party;

static Details *details_of(Scout *scout, Move *move) {
    if (move->details == NULL) {
        Region *outer = region_enter(scout->cache.region);
        move->details = NEW(Details);
        region_enter(outer);
    }
    return move->details;
}

/* A guard that looks beyond the letter takes `move` through a fork. The same verdicts lead to the
 * same next guard, so forks that are there already are met in their order. */
static bool passes(Scout *scout, const Party *party, const Label *label, Move **move) {
    const uint32_t *key = party->spot->key.at;
    const Letter letter = text_letter(party->text, party->position);
    if (label->kind == LABEL_ASSERT)
        return assertion_holds(label->assertion, (Side)key[KEY_SIDE], side_of(letter));
    if (label->kind != LABEL_GUARD)
        return label->kind != LABEL_LETTERS;
    const Glance glance = lookout_glance(scout->lookout, label->guard, (Past)key[KEY_PAST], letter);
    if (glance.watch == NULL)
        return glance.holds;
    Details *fork = details_of(scout, *move);
    INVARIANT(fork->watch == NULL || fork->watch == glance.watch);
    fork->guard = label->guard;
    fork->watch = glance.watch;
    const bool holds =
        lookout_holds(scout->lookout, fork->guard, fork->watch, party->text, party->position);
    *move = &fork->outcomes[holds ? 1 : 0];
    return holds;
}

static Move *root_move(const Scout *scout, const Party *party) {
    return &party->spot->moves[column_of_letter(scout->alphabet, party->text, party->position)];
}

/* Leaves in the scout's `states` all that the party reaches without a letter, in order. Returns the
 * move that this comes to, after any forks. */
static Move *spread(Scout *scout, const Party *party) {
    Move *move = root_move(scout, party);
    Ids *states = &scout->states;
    states->count = 0;
    visited_clear(&scout->visited);
    for (size_t i = KEY_STATES; i < party->spot->key.count; i++)
        if (visit(&scout->visited, party->spot->key.at[i]))
            PUSH(*states, party->spot->key.at[i]);
    for (size_t i = 0; i < states->count; i++)
        EACH_EDGE (edge, scout->automaton, states->at[i])
            if (!was_visited(&scout->visited, edge->to) &&
                passes(scout, party, &edge->label, &move)) {
                visit(&scout->visited, edge->to);
                PUSH(*states, edge->to);
            }
    ids_sort_unique(states);
    return move;
}

static uint32_t depth_of(const Scout *scout, const Edge *edge) {
    return edge == NULL ? NO_DEPTH : scout->depths[edge_index(scout->automaton, edge)];
}

/* Where the party's letter leads from `states`, over edges of this depth at least; or NULL. */
static Spot *read_letter(Scout *scout, const Party *party, uint32_t least_depth) {
    const Letter letter = text_letter(party->text, party->position);
    const Scratch scratch = scratch_begin();
    Ids targets = {0};
    EACH (state, scout->states)
        EACH_EDGE (edge, scout->automaton, *state)
            if (edge_reads(edge, letter) && depth_of(scout, edge) >= least_depth)
                PUSH(targets, edge->to);
    ids_sort_unique(&targets);
    Spot *spot = NULL;
    if (targets.count > 0) {
        const Past past = (Past)party->spot->key.at[KEY_PAST];
        begin_key(scout, lookout_past_after(scout->lookout, past, letter), letter);
        ids_append(&scout->key, targets.at, targets.count);
        spot = spot_of_key(scout);
    }
    scratch_end(scratch);
    return spot;
}

static Move *learn_move(Scout *scout, Party *party) {
    task_poll();
    party->spot = make_room(scout, party->spot);
    Move *move = spread(scout, party);
    Details *details = details_of(scout, move);
    const Letter letter = text_letter(party->text, party->position);
    EACH (state, scout->states) {
        details->has_final |= scout->automaton->final[*state];
        EACH_EDGE (edge, scout->automaton, *state) {
            details->has_gap |= scout->gaps[edge_index(scout->automaton, edge)];
            if (depth_of(scout, edge) > depth_of(scout, details->lacking))
                details->lacking = edge;
            if (edge_reads(edge, letter))
                move->depth = MAX(move->depth, depth_of(scout, edge));
        }
    }
    move->target = read_letter(scout, party, NO_DEPTH);
    return move;
}

/* The move that the party makes, which is known and does not fork. */
static Move *next_move(Scout *scout, Party *party) {
    Move *move = root_move(scout, party);
    while (move->details != NULL && move->details->watch != NULL) {
        Details *fork = move->details;
        const bool holds =
            lookout_holds(scout->lookout, fork->guard, fork->watch, party->text, party->position);
        move = &fork->outcomes[holds ? 1 : 0];
    }
    return move->details != NULL ? move : learn_move(scout, party);
}

/* ---- Reading a text ---- */

/* The letter that deepest_letter() of attempt.h finds. */
typedef struct {
    uint32_t depth;
    Pos position;
    Spot *spot; /* before it */
} Summit;

/* Takes the party on until no run is left or it comes to `limit`. */
static Summit advance(Scout *scout, Party *party, Pos limit) {
    const Text text = *party->text;
    const Alphabet *alphabet = scout->alphabet;
    Summit summit = {.depth = NO_DEPTH};
    bool goes_on = false; /* the letter before was the deepest so far */
    Spot *spot = party->spot;
    Pos position = party->position;
    for (size_t letters = 1; position < limit; letters++) {
        const Move *move = &spot->moves[column_of_letter(alphabet, &text, position)];
        if (move->target == NULL) {
            *party = (Party){party->text, position, spot};
            move = next_move(scout, party);
            spot = party->spot;
            if (move->target == NULL)
                break;
        }
        goes_on = move->depth > summit.depth || (goes_on && move->depth == summit.depth);
        if (goes_on)
            summit = (Summit){move->depth, position, spot};
        spot = move->target;
        position += utf8_length(*text_at(&text, position));
        if (letters % LETTERS_BETWEEN_POLLS == 0)
            task_poll();
    }
    *party = (Party){party->text, position, spot};
    return summit;
}

static Party party_at_start(Scout *scout, const Text *text) {
    return (Party){text, 0, start_spot(scout)};
}

/* The runs that read the deepest letter, where they end. `generation` is that of the summit's spot.
 */
static Party follow_summit(Scout *scout, const Text *text, Summit summit, uint64_t generation) {
    Party party = {text, summit.position, summit.spot};
    if (generation != scout->generation) {
        party = party_at_start(scout, text);
        advance(scout, &party, summit.position);
    }
    Details *details = next_move(scout, &party)->details;
    if (details->vanguard == NULL) {
        spread(scout, &party);
        details->vanguard = read_letter(scout, &party, summit.depth);
        INVARIANT(details->vanguard != NULL);
    }
    party = (Party){text, text_next(text, summit.position), details->vanguard};
    advance(scout, &party, text->end);
    return party;
}

Scout *scout_new(const Automaton *valid, const uint32_t *depths, const bool *gaps) {
    Lookout *lookout = lookout_new(valid);
    Scout *scout = NEW(Scout);
    *scout = (Scout){.automaton = valid,
                     .depths = depths,
                     .gaps = gaps,
                     .assertions = automaton_assertions(valid),
                     .lookout = lookout,
                     .alphabet = lookout_alphabet(lookout),
                     .home = region_current(),
                     .visited = visited_new(valid->state_count)};
    RESERVE(scout->states, (size_t)valid->state_count);
    RESERVE(scout->key, (size_t)valid->state_count + KEY_STATES);
    empty_cache(scout);
    return scout;
}

/* The cases are those of best_attempt(). */
Finding scout_text(Scout *scout, const Text *text) {
    lookout_forget_text(scout->lookout);
    const uint64_t generation = scout->generation;
    Party party = party_at_start(scout, text);
    const Summit summit = advance(scout, &party, text->end);
    const Details *last = next_move(scout, &party)->details;
    Finding finding = {.accepts = party.position == text->end && last->has_final,
                       .depth = summit.depth,
                       .furthest = party.position};
    if (finding.accepts)
        return finding;
    if (party.position > 0 && last->has_gap && summit.depth != NO_DEPTH)
        party = follow_summit(scout, text, summit, generation);
    else if (party.position == text->end && last->has_gap)
        party = party_at_start(scout, text);
    finding.stop = party.position;
    finding.lacking = next_move(scout, &party)->details->lacking;
    return finding;
}
