/* The proof of Theorem 5.7 writes μ into the document. All the operations that μ demands at one
 * position become one new letter, the set T, which gives a word d′. From the automaton A it makes a
 * plain automaton A′, in which
 *
 *   - an operation on a variable of which μ says nothing is an ε-transition,
 *   - a variable that μ maps to ⊥ cannot be assigned, and
 *   - p reads T and goes to q if some path from p to q does exactly the operations of T, in any
 *     order, and reads no letter.
 *
 * Then μ extends to a mapping of A on d exactly if A′ accepts d′.
 *
 * The third point looks as if it needed all orders of T. But no path of a sequential automaton
 * repeats an operation, so a path that does only operations of T does all of them exactly if it
 * does |T| of them. It is enough to count. It is even enough to know the highest count with which
 * each state is reached: if a path with a lower count could go on to |T|, then the best path could
 * go on in the same way to more than |T|, and would repeat an operation.
 *
 * Neither A′ nor d′ is built here. A set of states of A, each with its count, is carried along d,
 * and only a state whose count is |T| may read the next letter.
 *
 * Example. A is  q0 —x⊢→ q1 —a→ q2 —⊣x→ q3 —y⊢→ q4 —⊣y→ q5,  d is `a`, and μ is x=(1,2), y=(2,2).
 * So d′ is {x⊢} a {⊣x, y⊢, ⊣y}.
 *
 *     before the a, |T| = 1:   q0:0  q1:1               only q1 may read on
 *     after the a,  |T| = 3:   q2:0  q3:1  q4:2  q5:3   q5 is final and has done all three
 *
 * At most positions nothing is demanded. A step between two such positions depends only on the set,
 * the letter, and what assertions can see of the letter beyond, so it is cached as in a lazy
 * DFA. */
#include "paper/reduction.h"

#include "automaton/alphabet.h"
#include "automaton/verdicts.h"
#include "automaton/walk.h"

enum { CACHE_BYTES = 16 << 20 };

/* A step that meets guards depends on what they say, too. It is then a decision tree, which grows
 * as new answers are met: ask `guard`, and go on with one of the `outcomes`. */
typedef struct CachedStep {
    bool known;
    Reached target;
    const struct Guard *guard;   /* or NULL */
    struct CachedStep *outcomes; /* for false and for true */
} CachedStep;

typedef struct {
    const struct Guard *guard;
    bool held;
} GuardAnswer;

typedef struct {
    Region *region;
    Interner sets;           /* arrays of CountedState; their ids are the Reached numbers */
    VEC(CachedStep *) steps; /* for each set: NULL, or a step for each letter class and side */
} Cache;

struct Reduction {
    const Automaton *automaton;
    const uint32_t *ranks;
    const Alphabet *alphabet;
    bool has_assertions;
    Verdicts *verdicts;       /* NULL without guards */
    bool records;             /* a step is being computed for the cache… */
    VEC(GuardAnswer) answers; /* …and has asked these guards, in this order */
    Region *home;
    ExtendedMapping mu;
    Span gap; /* positions, both ends included, at which nothing is demanded; it may be empty */
    Cache cache;
    uint64_t generation;
    /* Room for the set that is being computed. */
    Ids states;
    Visited visited;
    uint32_t *done; /* for each state */
    VEC(CountedState) counted;
};

#define NO_GAP ((Span){1, 0})

static int compare_counted(const void *left, const void *right, const void *data) {
    const CountedState *a = left;
    const CountedState *b = right;
    (void)data;
    if (a->done != b->done)
        return COMPARE(a->done, b->done);
    return COMPARE(a->state, b->state);
}

bool counted_states_has(CountedStates states, CountedState wanted) {
    size_t low = 0;
    size_t high = states.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const int order = compare_counted(&states.at[middle], &wanted, NULL);
        if (order == 0)
            return true;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return false;
}

/* ---- The cache ---- */

static Reached number_of(Reduction *reduction, CountedStates states) {
    Cache *cache = &reduction->cache;
    Region *outer = region_enter(cache->region);
    const uint32_t id = intern(&cache->sets, states.at, states.count * sizeof *states.at);
    if (id == cache->steps.count)
        PUSH(cache->steps, NULL);
    region_enter(outer);
    return (Reached)id;
}

CountedStates reduction_states(const Reduction *reduction, Reached reached) {
    const InternedKey *key = &reduction->cache.sets.keys.at[reached];
    return (CountedStates){key->key, key->size / sizeof(CountedState)};
}

static void empty_cache(Reduction *reduction) {
    Region *outer = region_enter(reduction->home);
    Region *old = reduction->cache.region;
    reduction->cache = (Cache){.region = region_child()};
    reduction->generation++;
    region_release(old);
    region_enter(outer);
    const CountedState none = {0};
    const Reached first = number_of(reduction, (CountedStates){&none, 0});
    INVARIANT(first == NOTHING_REACHED);
}

uint64_t reduction_generation(const Reduction *reduction) {
    return reduction->generation;
}

static bool cache_is_full(const Reduction *reduction) {
    return region_size(reduction->cache.region) > CACHE_BYTES;
}

Reached reduction_resume(Reduction *reduction, CountedStates states) {
    if (cache_is_full(reduction))
        empty_cache(reduction);
    return number_of(reduction, states);
}

Reached reduction_tidy(Reduction *reduction, Reached kept) {
    if (!cache_is_full(reduction))
        return kept;
    const CountedStates states = reduction_states(reduction, kept);
    for (size_t i = 0; i < states.count; i++)
        reduction->counted.at[i] = states.at[i];
    return reduction_resume(reduction, (CountedStates){reduction->counted.at, states.count});
}

/* ---- The automaton and μ ---- */

Reduction *reduction_new(const Automaton *automaton, const uint32_t *ranks) {
    Reduction *reduction = NEW(Reduction);
    *reduction = (Reduction){.automaton = automaton,
                             .ranks = ranks,
                             .alphabet = alphabet_of(automaton),
                             .has_assertions = automaton_assertions(automaton) != 0,
                             .verdicts = verdicts_new(automaton),
                             .home = region_current(),
                             .mu = extended_new(automaton->variables),
                             .gap = NO_GAP,
                             .visited = visited_new(automaton->state_count),
                             .done = NEW_ARRAY(uint32_t, automaton->state_count)};
    RESERVE(reduction->counted, (size_t)automaton->state_count);
    empty_cache(reduction);
    return reduction;
}

void reduction_demand(Reduction *reduction, const Demand *demands) {
    /* Where nothing is demanded, a demanded operation is forbidden whatever its position is. So the
     * cached steps depend on the kinds of the demands alone, and serve many calls of Algorithm
     * 1. */
    if (extended_assign(&reduction->mu, demands))
        empty_cache(reduction);
    reduction->gap = NO_GAP;
}

const ExtendedMapping *reduction_mapping(const Reduction *reduction) {
    return &reduction->mu;
}

/* ---- What happens between two letters ---- */

bool reduction_allows(Reduction *reduction, const Text *document, const Label *label,
                      Pos position) {
    if (label->kind != LABEL_GUARD)
        return extended_allows(&reduction->mu, document, label, position);
    const bool held = guard_holds(reduction->verdicts, label->guard, document, position);
    if (reduction->records)
        PUSH(reduction->answers, {label->guard, held});
    return held;
}

static bool can_take(Reduction *reduction, const Text *document, const Edge *edge, Pos position) {
    return edge->label.kind != LABEL_LETTERS &&
           reduction_allows(reduction, document, &edge->label, position);
}

/* Extends `states` by all that they reach at a position, each with the count 0. */
static void close_states(Reduction *reduction, const Text *document, Pos position) {
    Ids *states = &reduction->states;
    const unsigned via_no_edge = 0; /* this call only drops repeats and marks the rest */
    close_over(reduction->automaton, via_no_edge, states, &reduction->visited);
    for (size_t i = 0; i < states->count; i++) {
        reduction->done[states->at[i]] = 0;
        EACH_EDGE (edge, reduction->automaton, states->at[i])
            if (can_take(reduction, document, edge, position) &&
                visit(&reduction->visited, edge->to))
                PUSH(*states, edge->to);
    }
}

static int compare_ranks(const void *left, const void *right, const void *data) {
    const uint32_t *ranks = data;
    return COMPARE(ranks[*(const uint32_t *)left], ranks[*(const uint32_t *)right]);
}

/* Raises the count of each state to the highest that any path to it has. These are longest paths,
 * found by relaxing edges until nothing changes. That ends, because no cycle has an operation. */
static void count_operations(Reduction *reduction, const Text *document, Pos position) {
    Ids *states = &reduction->states;
    uint32_t *done = reduction->done;
    sort(states->at, states->count, sizeof *states->at, compare_ranks, reduction->ranks);
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < states->count; i++)
            EACH_EDGE (edge, reduction->automaton, states->at[i]) {
                if (!can_take(reduction, document, edge, position))
                    continue;
                const uint32_t count =
                    done[edge->from] + extended_ops_done(&reduction->mu, &edge->label);
                if (count > done[edge->to]) {
                    COSTLY_INVARIANT(count <= extended_ops_at(&reduction->mu, position));
                    done[edge->to] = count;
                    changed = true;
                }
            }
    }
}

/* The set of all that `states` reach at a position without reading a letter. */
static Reached settle(Reduction *reduction, const Text *document, Pos position) {
    const bool counts = extended_ops_at(&reduction->mu, position) > 0;
    close_states(reduction, document, position);
    if (counts)
        count_operations(reduction, document, position);
    ids_sort_unique(&reduction->states);
    reduction->counted.count = 0;
    EACH (state, reduction->states)
        PUSH(reduction->counted, {(State)*state, reduction->done[*state]});
    if (counts)
        sort(reduction->counted.at, reduction->counted.count, sizeof(CountedState), compare_counted,
             NULL);
    return number_of(reduction, (CountedStates){reduction->counted.at, reduction->counted.count});
}

Reached reduction_start(Reduction *reduction, const Text *document, IdSlice states, Pos position) {
    verdicts_forget_document(reduction->verdicts);
    Region *outer = region_enter(reduction->home);
    reduction->states.count = 0;
    ids_append(&reduction->states, states.at, states.count);
    const Reached reached = settle(reduction, document, position);
    region_enter(outer);
    return reached;
}

/* ---- Reading a letter ---- */

static Letter letter_between(const Text *document, Pos from, Pos to) {
    return utf8_decode(text_at(document, MIN(from, to)));
}

static Reached compute_step(Reduction *reduction, const Text *document, Reached reached, Pos from,
                            Pos to) {
    const CountedStates states = reduction_states(reduction, reached);
    const uint32_t demanded = extended_ops_at(&reduction->mu, from);
    const Letter letter = letter_between(document, from, to);
    Region *outer = region_enter(reduction->home);
    reduction->states.count = 0;
    for (size_t i = 0; i < states.count; i++) {
        if (states.at[i].done < demanded)
            continue; /* it has not read all of T */
        EACH_EDGE (edge, reduction->automaton, states.at[i].state)
            if (edge->label.kind == LABEL_LETTERS && charset_has(edge->label.letters, letter))
                PUSH(reduction->states, edge->to);
    }
    const Reached target = settle(reduction, document, to);
    region_enter(outer);
    return target;
}

static bool in_gap(const Reduction *reduction, Pos from, Pos to) {
    return reduction->gap.start <= MIN(from, to) && MAX(from, to) <= reduction->gap.end;
}

/* Whether nothing is demanded at either position. The gap saves a search for most letters. */
static bool nothing_demanded(Reduction *reduction, Pos from, Pos to) {
    if (in_gap(reduction, from, to))
        return true;
    if (extended_ops_at(&reduction->mu, to) > 0)
        return false;
    reduction->gap = extended_gap_around(&reduction->mu, to);
    return in_gap(reduction, from, to);
}

/* An assertion at `to` sees the letter just read on one side, and this on the other. */
static Side side_beyond(const Text *document, Pos from, Pos to) {
    return side_of(to > from ? text_letter(document, to) : text_letter_before(document, to));
}

static CachedStep *cached_step(Reduction *reduction, const Text *document, Reached reached,
                               Pos from, Pos to) {
    const size_t side_count = reduction->has_assertions ? SIDE_COUNT : 1;
    CachedStep **steps = &reduction->cache.steps.at[reached];
    if (*steps == NULL) {
        Region *outer = region_enter(reduction->cache.region);
        *steps = NEW_ARRAY(CachedStep, reduction->alphabet->class_count * side_count);
        region_enter(outer);
    }
    const size_t class = alphabet_class(reduction->alphabet, letter_between(document, from, to));
    if (!reduction->has_assertions)
        return &(*steps)[class];
    return &(*steps)[class * side_count + side_beyond(document, from, to)];
}

/* The same answers lead to the same next question, so they follow the tree as far as it goes. */
static void remember_step(Reduction *reduction, CachedStep *step, Reached target) {
    Region *outer = region_enter(reduction->cache.region);
    EACH (answer, reduction->answers) {
        if (step->guard == NULL) {
            step->outcomes = NEW_ARRAY(CachedStep, 2);
            step->guard = answer->guard;
        }
        INVARIANT(step->guard == answer->guard);
        step = &step->outcomes[answer->held ? 1 : 0];
    }
    region_enter(outer);
    *step = (CachedStep){.known = true, .target = target};
}

/* It is kept out of line, so that the common case below need not save registers for it. */
__attribute__((noinline)) static Reached any_step(Reduction *reduction, const Text *document,
                                                  Reached reached, Pos from, Pos to) {
    if (!nothing_demanded(reduction, from, to))
        return compute_step(reduction, document, reached, from, to);
    CachedStep *root = cached_step(reduction, document, reached, from, to);
    const CachedStep *step = root;
    while (step->guard != NULL)
        step = &step->outcomes[guard_holds(reduction->verdicts, step->guard, document, to) ? 1 : 0];
    if (step->known)
        return step->target;
    reduction->answers.count = 0;
    reduction->records = true;
    const Reached target = compute_step(reduction, document, reached, from, to);
    reduction->records = false;
    remember_step(reduction, root, target);
    return target;
}

Reached reduction_step(Reduction *reduction, const Text *document, Reached reached, Pos from,
                       Pos to) {
    /* Mostly the letter is ASCII, nothing else matters, and the step has been taken before. */
    const uint8_t byte = *text_at(document, MIN(from, to));
    const CachedStep *steps = reduction->cache.steps.at[reached];
    if (byte < ASCII_LETTERS && steps != NULL && !reduction->has_assertions &&
        in_gap(reduction, from, to)) {
        const CachedStep *step = &steps[reduction->alphabet->ascii[byte]];
        if (step->known)
            return step->target;
    }
    return any_step(reduction, document, reached, from, to);
}

bool reduction_is_final(const Reduction *reduction, CountedStates states, Pos position) {
    const uint32_t demanded = extended_ops_at(&reduction->mu, position);
    for (size_t i = 0; i < states.count; i++)
        if (states.at[i].done == demanded && reduction->automaton->final[states.at[i].state])
            return true;
    return false;
}
