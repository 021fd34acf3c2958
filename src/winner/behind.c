/* A look-behind holds where a path through its body arrives at the END. So paths are started at
 * every position, and all are followed at once, as in the subset construction. A state is the set
 * of instructions at which they stand after a letter, and the transitions are cached as in any lazy
 * DFA.
 *
 * Example. For (?<=ab) on `aab`, the states after the letters are {b}, {b} and {END}.
 *
 * A body may itself look ahead, or hold an atomic group, whose way depends on what lies ahead. The
 * backward pass knows about that, but may in turn need look-behinds. So a path can also be UNKNOWN:
 * it is there if some condition holds that is not settled yet. chart.c lets the two passes take
 * turns until nothing changes. Each turn settles one more level of nesting. */
#include "winner/behind.h"

#include "base/task.h"

#include <string.h>

typedef struct {
    Address address;
    Truth truth; /* YES or UNKNOWN */
} Standing;

/* The standings go by look-behind, in the program's order. */
typedef struct {
    LetterClass before; /* the likeness of the letter just read */
    Standing standings[];
} StateKey;

typedef enum BehindState { NO_BEHIND_STATE = INT32_MAX } BehindState;

typedef struct {
    bool known;
    BehindState next;
    Reading reading;
} BehindMove;

/* What a move depends on if the pass has marks. It is hashed, and so has no padding. */
typedef struct {
    uint64_t generation; /* of the marks */
    MarkRow row;
    BehindState state;
    LetterClass class;
    uint32_t unused;
} MarkedMoveKey;

typedef struct {
    Region *region;
    Interner states;
    VEC(BehindMove) moves; /* without marks: for each state, one for each class */
    Interner marked_keys;
    VEC(BehindMove) marked_moves;
} BehindCache;

struct Behind {
    const Survey *survey;
    Prospects *prospects;
    Readings *readings;
    size_t most_bytes;
    BehindCache cache;
    /* The latest pass, by position. */
    Span stretch;
    VEC(Reading) readings_at;
    VEC(BehindState) states_at;
    Pos states_valid_from;
    /* Room for one move. */
    Truth *truths;   /* for each instruction: is a path there? */
    Prospect *holds; /* for each look-behind's scope, as the prospect of its body */
    Ids reached;
    VEC(Standing) pending;
    Findings holding;
    Buffer key;
};

void behind_empty(Behind *behind) {
    region_release(behind->cache.region);
    behind->cache = (BehindCache){.region = region_child()};
    behind->states_valid_from = NO_POS;
}

Behind *behind_new(Prospects *prospects, Readings *readings, size_t most_bytes) {
    const Program *program = prospects->survey->program;
    Behind *behind = NEW(Behind);
    *behind = (Behind){.survey = prospects->survey,
                       .prospects = prospects,
                       .readings = readings,
                       .most_bytes = most_bytes,
                       .truths = NEW_ARRAY(Truth, program->instruction_count),
                       .holds = NEW_ARRAY(Prospect, program->scope_count)};
    behind_empty(behind);
    return behind;
}

/* ---- States by their contents ---- */

static size_t standing_count(size_t key_size) {
    return (key_size - sizeof(StateKey)) / sizeof(Standing);
}

void behind_save_first(const Survey *survey, LetterClass before, SavedBehind *out) {
    const StateKey head = {survey->classes.likeness[before]};
    out->count = 0;
    put_bytes(out, &head, sizeof head);
}

bool behind_is_certain(const SavedBehind *saved) {
    for (size_t i = 0; i < standing_count(saved->count); i++) {
        Standing standing;
        memcpy(&standing, saved->at + sizeof(StateKey) + i * sizeof standing, sizeof standing);
        if (standing.truth == TRUTH_UNKNOWN)
            return false;
    }
    return true;
}

static void save(const Behind *behind, BehindState state, SavedBehind *out) {
    const InternedKey *stored = &behind->cache.states.keys.at[state];
    out->count = 0;
    put_bytes(out, stored->key, stored->size);
}

static BehindState restore(Behind *behind, const SavedBehind *saved) {
    BehindCache *cache = &behind->cache;
    const size_t width = behind->survey->classes.count;
    Region *outer = region_enter(cache->region);
    const uint32_t id = intern(&cache->states, saved->at, saved->count);
    while (cache->moves.count < (id + 1) * width)
        PUSH(cache->moves, {.known = false});
    region_enter(outer);
    return (BehindState)id;
}

/* ---- One move ---- */

/* What a path sees at a position. */
typedef struct {
    LetterClass before, after;
    const Prospect *prospects; /* or NULL if all are unknown */
} Surroundings;

static Prospect prospect_at(Surroundings around, Address address) {
    return around.prospects == NULL ? PROSPECT_UNKNOWN : around.prospects[address];
}

/* A path that is there with this truth goes on under a condition. */
static void go_to(Behind *behind, Address address, Truth truth, Truth condition) {
    PUSH(behind->pending, {address, MIN(truth, condition)});
}

/* Within an atomic group only the backtracker's way is open. */
static void pass_split(Behind *behind, Surroundings around, const Instruction *split, Truth truth) {
    Truth first = TRUTH_YES;
    Truth second = TRUTH_YES;
    if (scope_of(behind->survey->program, split)->kind == SCOPE_ATOMIC) {
        const Prospect preferred = prospect_at(around, split->next);
        if (preferred == PROSPECT_UNKNOWN)
            first = second = TRUTH_UNKNOWN;
        else if (preferred == PROSPECT_FAILS)
            first = TRUTH_NO;
        else
            second = TRUTH_NO;
    }
    go_to(behind, split->next, truth, first);
    go_to(behind, split->other, truth, second);
}

static Truth look_condition(const Behind *behind, Surroundings around, const Instruction *look) {
    if (!look->look.behind)
        return test_look(look, prospect_at(around, look->body));
    /* It lies within the one at hand, and so has had its turn. */
    return test_look(look, behind->holds[program_at(behind->survey->program, look->body)->scope]);
}

static void pass(Behind *behind, Surroundings around, Standing standing) {
    const Instruction *instruction = program_at(behind->survey->program, standing.address);
    switch (instruction->kind) {
    case DO_LETTERS:
    case DO_FAIL:
        break;
    case DO_END:
        behind->holds[instruction->scope] =
            standing.truth == TRUTH_YES ? PROSPECT_LEAVES : PROSPECT_UNKNOWN;
        break;
    case DO_SPLIT:
        pass_split(behind, around, instruction, standing.truth);
        break;
    case DO_ASSERT:
    case DO_PEEK:
        go_to(behind, instruction->next, standing.truth,
              test_between(behind->survey, standing.address, around.before, around.after));
        break;
    case DO_LOOK:
        go_to(behind, instruction->next, standing.truth,
              look_condition(behind, around, instruction));
        break;
    default:
        go_to(behind, instruction->next, standing.truth, TRUTH_YES);
    }
}

/* Follows the pending paths as far as they get without a letter. An instruction is passed at most
 * twice, the second time if it turns out that a path is there for certain. */
static void follow_pending(Behind *behind, Surroundings around) {
    while (behind->pending.count > 0) {
        const Standing standing = POP(behind->pending);
        if (standing.truth <= behind->truths[standing.address])
            continue;
        if (behind->truths[standing.address] == TRUTH_NO)
            PUSH(behind->reached, standing.address);
        behind->truths[standing.address] = standing.truth;
        pass(behind, around, standing);
    }
}

/* Adds the standings after the letter to the key, and clears the room. */
static void read_letter(Behind *behind, LetterClass class) {
    const Survey *survey = behind->survey;
    ids_sort_unique(&behind->reached);
    EACH (id, behind->reached) {
        const Address address = (Address)*id;
        const Instruction *instruction = program_at(survey->program, address);
        if (instruction->kind == DO_LETTERS && class_is_in(&survey->classes, class, address)) {
            const Standing standing = {instruction->next, behind->truths[address]};
            put_bytes(&behind->key, &standing, sizeof standing);
        }
        behind->truths[address] = TRUTH_NO;
    }
    behind->reached.count = 0;
}

static ScopeId root_of(const Program *program, Address address) {
    return scope_of(program, program_at(program, address))->root;
}

static BehindMove compute_move(Behind *behind, BehindState state, LetterClass class,
                               const Mark *mark) {
    task_poll();
    const Program *program = behind->survey->program;
    const InternedKey *stored = &behind->cache.states.keys.at[state];
    const StateKey *from = stored->key;
    const size_t count = standing_count(stored->size);
    Surroundings around = {from->before, class, NULL};
    if (mark != NULL) {
        prospects_compute(behind->prospects, *mark, from->before);
        around.prospects = behind->prospects->of;
    }
    behind_save_first(behind->survey, class, &behind->key);
    behind->holding.count = 0;
    size_t taken = 0;
    for (uint32_t i = 0; i < program->behind_count; i++) {
        const ScopeId scope = program->behinds[i];
        behind->holds[scope] = PROSPECT_FAILS;
        PUSH(behind->pending, {program->scopes[scope].entry, TRUTH_YES});
        while (taken < count && root_of(program, from->standings[taken].address) == scope)
            PUSH(behind->pending, from->standings[taken++]);
        follow_pending(behind, around);
        read_letter(behind, class);
        if (behind->holds[scope] != PROSPECT_FAILS)
            PUSH(behind->holding, {program->scopes[scope].entry, behind->holds[scope]});
    }
    INVARIANT(taken == count);
    return (BehindMove){.known = true,
                        .reading = reading_of(behind->readings, class, &behind->holding),
                        .next = restore(behind, &behind->key)};
}

/* ---- Cached moves ---- */

/* Empties the cache if it is full, and returns the number that the state has from then on. */
static BehindState make_room(Behind *behind, BehindState state, Pos position) {
    if (region_size(behind->cache.region) <= behind->most_bytes)
        return state;
    save(behind, state, &behind->key);
    behind_empty(behind);
    behind->states_valid_from = position;
    return restore(behind, &behind->key);
}

static BehindMove plain_move(Behind *behind, BehindState *state, LetterClass class, Pos position) {
    const size_t width = behind->survey->classes.count;
    if (!behind->cache.moves.at[*state * width + class].known) {
        *state = make_room(behind, *state, position);
        const BehindMove move = compute_move(behind, *state, class, NULL);
        behind->cache.moves.at[*state * width + class] = move;
    }
    return behind->cache.moves.at[*state * width + class];
}

static BehindMove marked_move(Behind *behind, Marking *marking, BehindState *state,
                              LetterClass class, Pos position) {
    BehindCache *cache = &behind->cache;
    const MarkView view = marking_view(marking, position);
    MarkedMoveKey key = {.generation = marking->backward.generation,
                         .row = view.rows[position - view.begin],
                         .state = *state,
                         .class = class};
    const uint32_t id = interner_find(&cache->marked_keys, &key, sizeof key);
    if (id != NO_ID)
        return cache->marked_moves.at[id];
    key.state = *state = make_room(behind, *state, position);
    const Mark mark = backward_mark(&marking->backward, key.row);
    const BehindMove move = compute_move(behind, *state, class, &mark);
    Region *outer = region_enter(cache->region);
    intern(&cache->marked_keys, &key, sizeof key);
    PUSH(cache->marked_moves, move);
    region_enter(outer);
    return move;
}

bool behind_run(Behind *behind, BehindPass run, SavedBehind *at_end) {
    const Span stretch = run.stretch;
    RESERVE(behind->readings_at, (size_t)(stretch.end - stretch.start) + 1);
    RESERVE(behind->states_at, (size_t)(stretch.end - stretch.start) + 1);
    behind->stretch = stretch;
    behind->states_valid_from = stretch.start;
    BehindState state = restore(behind, run.at_begin);
    bool changed = false;
    for (Pos position = stretch.start;; position += utf8_length(*text_at(run.text, position))) {
        const size_t index = (size_t)(position - stretch.start);
        LetterClass class = run.after;
        if (position < stretch.end)
            class = class_at(&behind->survey->classes, text_at(run.text, position));
        BehindMove move;
        if (run.marking == NULL) {
            move = plain_move(behind, &state, class, position);
        } else {
            move = marked_move(behind, run.marking, &state, class, position);
            changed = changed || move.reading != behind->readings_at.at[index];
        }
        behind->readings_at.at[index] = move.reading;
        behind->states_at.at[index] = state;
        if (position == stretch.end)
            break;
        state = move.next;
    }
    save(behind, state, at_end);
    return changed;
}

const Reading *behind_readings(const Behind *behind) {
    return behind->readings_at.at;
}

bool behind_save_at(const Behind *behind, Pos position, SavedBehind *out) {
    if (position < behind->states_valid_from || position > behind->stretch.end)
        return false;
    save(behind, behind->states_at.at[position - behind->stretch.start], out);
    return true;
}
