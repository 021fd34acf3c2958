/* Counting partial mappings without listing them.
 *
 * One partial mapping can be made by many runs, so counting runs would count it many times. But
 * the *set* of states that it has reached just after a letter, its *kernel*, is unique, and decides
 * all that can still become of it. So we keep a *census*: for each kernel, how many partial
 * mappings have it. This is the subset construction (Proposition 6.5 of the paper), on demand.
 *
 * Before the next letter a partial mapping can do several sets of operations, the empty one
 * included. Each is a *variant* of its kernel, with the states that those operations lead to, and
 * each makes a different partial mapping. Reading the letter takes a variant to a new kernel, which
 * inherits the count.
 *
 * Take .* x{"a"+} on the document aaa. Call the kernel in the `.*` L, and the one inside x I.
 *
 *     position   census        variants that survive the next a
 *     0          start: 1      {} → L,  {x⊢} → I
 *     1          L: 1, I: 1    of L the same two;  of I only {} → I, as {⊣x} can read nothing
 *     2          L: 1, I: 2    the same
 *     3          L: 1, I: 3
 *
 * At position 3 the variant {⊣x} of I accepts, so there are three mappings. */
#include "debug/partials.h"

#include "automaton/verdicts.h"
#include "debug/march.h"

#include <string.h>

enum {
    CHECKPOINT_BYTES = 32 * 1024,
    LETTERS_BETWEEN_POLLS = 256,
    /* Past any of these three the table would be unreadable and slow, so we give up. */
    MOST_PAIRS = 50000,
    MOST_COHORTS = 4096,
    MOST_BYTES = 128 << 20,
};

typedef struct {
    IdSlice ops, states;
    uint32_t next; /* the kernel after the letter, or NO_ID if no letter has been read */
} Variant;

typedef VEC(Variant) Variants;

/* The partial mappings that have one kernel. */
typedef struct {
    uint32_t kernel;
    double count;
} Cohort;

typedef struct {
    Pos position;
    VEC(Cohort) cohorts;
    VEC(Span) samples; /* SAMPLES mappings for each cohort */
} Census;

/* What a guard said at some position. */
typedef struct {
    const struct Guard *guard;
    bool held;
} Answer;

typedef VEC(Answer) Answers;

/* The variants that survive a letter, wherever the guards that were met give these answers. */
typedef struct KnownMoves {
    const Variants *variants;
    Answers answers;
    const struct KnownMoves *other; /* for other answers; or NULL */
} KnownMoves;

typedef struct {
    const KnownMoves **moves; /* by column; NULL until computed */
    size_t cohort;            /* its place in the census being made, if that has it already */
} Kernel;

struct Partials {
    const Subject *subject;
    Columns columns;
    Verdicts *verdicts; /* NULL without guards */
    Region *region;
    size_t variable_count;
    Interner kernel_states; /* numbers the kernels */
    VEC(Kernel) kernels;
    VEC(Census) checkpoints; /* the nth is at the first position from n * CHECKPOINT_BYTES on */
    Census now, next;
    Pos lost_at; /* from here on there is too much to follow */
};

static uint32_t kernel_of(Partials *partials, Ids *states) {
    ids_sort_unique(states);
    const uint32_t id = intern_ids(&partials->kernel_states, states);
    if (id == partials->kernels.count)
        PUSH(partials->kernels, {.moves = NEW_ARRAY(const KnownMoves *, partials->columns.count)});
    return id;
}

/* The variants of a kernel are found by a search through these. */
typedef struct {
    State state;
    uint32_t op_set; /* the operations done on the way there */
} Pair;

typedef struct {
    Interner pairs;
    Interner op_sets; /* sorted arrays of operations */
    Answers *answers; /* gets those of the guards that are met */
} Closure;

enum { NO_OPERATIONS = 0 };

static void add_pair(Closure *closure, State state, uint32_t op_set) {
    const Pair pair = {state, op_set};
    intern(&closure->pairs, &pair, sizeof pair);
}

static Pair pair_at(const Closure *closure, uint32_t id) {
    return *(const Pair *)interner_key(&closure->pairs, id);
}

static uint32_t with_ops(Closure *closure, uint32_t op_set, OpSet more) {
    if (more.count == 0)
        return op_set;
    const IdSlice done = interner_ids(&closure->op_sets, op_set);
    Ids ops = {0};
    ids_append(&ops, done.at, done.count);
    for (size_t i = 0; i < more.count; i++)
        PUSH(ops, more.at[i]);
    ids_sort_unique(&ops);
    return intern_ids(&closure->op_sets, &ops);
}

static bool passes_at(const Partials *partials, const Label *label, Pos position,
                      Answers *answers) {
    const Text *text = partials->subject->text;
    if (label->kind == LABEL_ASSERT)
        return assertion_holds(label->assertion, side_of(text_letter_before(text, position)),
                               side_of(text_letter(text, position)));
    if (label->kind != LABEL_GUARD)
        return label->kind != LABEL_LETTERS;
    PUSH(*answers, {label->guard, guard_holds(partials->verdicts, label->guard, text, position)});
    return LAST(*answers).held;
}

/* Finds all pairs that the kernel reaches without a letter; false if they are too many. */
static bool close_kernel(const Partials *partials, uint32_t kernel, Pos position,
                         Closure *closure) {
    intern(&closure->op_sets, "", 0);
    const IdSlice states = interner_ids(&partials->kernel_states, kernel);
    for (size_t i = 0; i < states.count; i++)
        add_pair(closure, (State)states.at[i], NO_OPERATIONS);
    for (uint32_t id = 0; id < interner_count(&closure->pairs); id++) {
        if (id > MOST_PAIRS)
            return false;
        const Pair pair = pair_at(closure, id);
        EACH_EDGE (edge, partials->subject->product, pair.state)
            if (passes_at(partials, &edge->label, position, closure->answers))
                add_pair(closure, edge->to,
                         with_ops(closure, pair.op_set, label_ops(&edge->label)));
    }
    return true;
}

/* The variants with the most operations come first, so that the oldest spans become the samples.
 * NULL if they are too many. */
static const Variants *variants_at(const Partials *partials, uint32_t kernel, Pos position,
                                   Answers *answers) {
    Closure closure = {.answers = answers};
    if (!close_kernel(partials, kernel, position, &closure))
        return NULL;
    const uint32_t count = interner_count(&closure.op_sets);
    Ids *states = NEW_ARRAY(Ids, count);
    for (uint32_t id = 0; id < interner_count(&closure.pairs); id++) {
        const Pair pair = pair_at(&closure, id);
        PUSH(states[pair.op_set], pair.state);
    }
    Variants *variants = NEW(Variants);
    for (uint32_t op_set = count; op_set-- > 0;) {
        ids_sort_unique(&states[op_set]);
        PUSH(*variants, {.ops = interner_ids(&closure.op_sets, op_set),
                         .states = {states[op_set].at, states[op_set].count},
                         .next = NO_ID});
    }
    return variants;
}

/* The variants that survive the letter at the position; NULL if that is too much. */
static const Variants *compute_moves(Partials *partials, uint32_t kernel, Pos position,
                                     Answers *answers) {
    const Variants *all = variants_at(partials, kernel, position, answers);
    if (all == NULL || region_size(partials->region) > MOST_BYTES)
        return NULL;
    const Letter letter = text_letter(partials->subject->text, position);
    Variants *surviving = NEW(Variants);
    EACH (variant, *all) {
        Ids targets = {0};
        for (size_t i = 0; i < variant->states.count; i++)
            EACH_EDGE (edge, partials->subject->product, variant->states.at[i])
                if (edge_reads(edge, letter))
                    PUSH(targets, edge->to);
        if (targets.count > 0)
            PUSH(*surviving, {variant->ops, variant->states, kernel_of(partials, &targets)});
    }
    return surviving;
}

static bool guards_answer(const Partials *partials, const Answers *answers) {
    EACH (answer, *answers)
        if (guard_holds(partials->verdicts, answer->guard, partials->subject->text,
                        partials->now.position) != answer->held)
            return false;
    return true;
}

static const Variants *moves_of(Partials *partials, uint32_t kernel, size_t column) {
    const KnownMoves **first = &partials->kernels.at[kernel].moves[column];
    for (const KnownMoves *known = *first; known != NULL; known = known->other)
        if (guards_answer(partials, &known->answers))
            return known->variants;
    KnownMoves *moves = NEW(KnownMoves);
    moves->variants = compute_moves(partials, kernel, partials->now.position, &moves->answers);
    moves->other = *first;
    *first = moves;
    return moves->variants;
}

static Span *sample_at(const Partials *partials, const Census *census, size_t cohort,
                       size_t which) {
    return census->samples.at + (cohort * SAMPLES + which) * partials->variable_count;
}

static size_t sample_count(double count) {
    return (size_t)MIN(count, SAMPLES);
}

/* Copies a sample of the present census, and does a variant's operations to it. */
static void extend_sample(const Partials *partials, size_t cohort, size_t which,
                          const Variant *variant, Span *into) {
    const Span *sample = sample_at(partials, &partials->now, cohort, which);
    for (size_t var = 0; var < partials->variable_count; var++)
        into[var] = sample[var];
    for (size_t i = 0; i < variant->ops.count; i++)
        mapping_apply(into, (Op)variant->ops.at[i], partials->now.position);
}

/* A kernel remembers its place from an earlier census too, so the place is checked before use.
 * That saves clearing all of them at each letter. */
static size_t next_cohort_for(Partials *partials, uint32_t kernel) {
    Census *next = &partials->next;
    size_t *place = &partials->kernels.at[kernel].cohort;
    if (*place >= next->cohorts.count || next->cohorts.at[*place].kernel != kernel) {
        *place = next->cohorts.count;
        PUSH(next->cohorts, {.kernel = kernel, .count = 0});
        next->samples.count = next->cohorts.count * SAMPLES * partials->variable_count;
        RESERVE(next->samples, next->samples.count);
    }
    return *place;
}

/* Carries a cohort of the present census, by one of its variants, into the next. */
static void carry(Partials *partials, size_t from, const Variant *variant) {
    const size_t to = next_cohort_for(partials, variant->next);
    Cohort *target = &partials->next.cohorts.at[to];
    const size_t had = sample_count(target->count);
    target->count += partials->now.cohorts.at[from].count;
    for (size_t i = had; i < sample_count(target->count); i++)
        extend_sample(partials, from, i - had, variant,
                      sample_at(partials, &partials->next, to, i));
}

static bool stays_put(const Variants *moves, uint32_t kernel) {
    return moves->count == 1 && moves->at[0].ops.count == 0 && moves->at[0].next == kernel;
}

static void carry_all(Partials *partials, size_t column) {
    partials->next.cohorts.count = 0;
    partials->next.position = partials->now.position;
    for (size_t i = 0; i < partials->now.cohorts.count; i++) {
        const Variants *moves = moves_of(partials, partials->now.cohorts.at[i].kernel, column);
        EACH (variant, *moves)
            carry(partials, i, variant);
    }
    const Census old = partials->now;
    partials->now = partials->next;
    partials->next = old;
}

/* Reads one letter; false if that is too much. Most letters change nothing, and cost no copy. */
static bool advance(Partials *partials) {
    Census *now = &partials->now;
    if (now->cohorts.count > MOST_COHORTS)
        return false;
    const size_t column = column_at(&partials->columns, partials->subject->text, now->position);
    bool changes = false;
    EACH (cohort, now->cohorts) {
        const Variants *moves = moves_of(partials, cohort->kernel, column);
        if (moves == NULL)
            return false;
        if (!stays_put(moves, cohort->kernel))
            changes = true;
    }
    if (changes)
        carry_all(partials, column);
    now->position += utf8_length(*text_at(partials->subject->text, now->position));
    return true;
}

static void copy_census(const Partials *partials, Census *into, const Census *from) {
    into->position = from->position;
    into->cohorts.count = from->cohorts.count;
    into->samples.count = from->cohorts.count * SAMPLES * partials->variable_count;
    RESERVE(into->cohorts, into->cohorts.count);
    RESERVE(into->samples, into->samples.count);
    memcpy(into->cohorts.at, from->cohorts.at, into->cohorts.count * sizeof(Cohort));
    memcpy(into->samples.at, from->samples.at, into->samples.count * sizeof(Span));
}

static void add_checkpoint(Partials *partials) {
    PUSH(partials->checkpoints, {0});
    copy_census(partials, &LAST(partials->checkpoints), &partials->now);
}

Partials *partials_new(const Subject *subject) {
    Region *region = region_child();
    Region *outer = region_enter(region);
    Partials *partials = NEW(Partials);
    *partials = (Partials){.subject = subject,
                           .columns = columns_of(subject->product),
                           .verdicts = verdicts_new(subject->product),
                           .region = region,
                           .variable_count = variables_count(subject->product->variables),
                           .lost_at = NO_POS};
    /* These may stay empty, but memcpy() and pointer arithmetic must not see NULL. */
    RESERVE(partials->now.samples, 1);
    RESERVE(partials->next.samples, 1);
    RESERVE(partials->next.cohorts, 1);
    Ids start = {0};
    PUSH(start, subject->product->start);
    PUSH(partials->now.cohorts, {.kernel = kernel_of(partials, &start), .count = 1});
    for (size_t i = 0; i < SAMPLES * partials->variable_count; i++)
        PUSH(partials->now.samples, UNASSIGNED);
    add_checkpoint(partials);
    region_enter(outer);
    return partials;
}

static const Census *checkpoint_before(const Partials *partials, Pos position) {
    size_t nearest = MIN((size_t)(position / CHECKPOINT_BYTES), partials->checkpoints.count - 1);
    if (partials->checkpoints.at[nearest].position > position)
        nearest--;
    return &partials->checkpoints.at[nearest];
}

static bool move_to(Partials *partials, Pos position) {
    Census *now = &partials->now;
    const Census *checkpoint = checkpoint_before(partials, position);
    if (now->position > position || now->position < checkpoint->position)
        copy_census(partials, now, checkpoint);
    for (size_t letters = 0; now->position < position && position < partials->lost_at; letters++) {
        if (letters % LETTERS_BETWEEN_POLLS == 0)
            task_poll();
        if (!advance(partials))
            partials->lost_at = now->position + 1;
        else if (now->position >= partials->checkpoints.count * CHECKPOINT_BYTES)
            add_checkpoint(partials);
    }
    return position < partials->lost_at;
}

/* Those that wait for a letter or accept. The rest are only on the way to such a state. */
static IdSlice resting_states(const Automaton *product, IdSlice states) {
    Ids resting = {0};
    for (size_t i = 0; i < states.count; i++)
        if (product->final[states.at[i]] || waits_for_letter(product, (State)states.at[i]))
            PUSH(resting, states.at[i]);
    return (IdSlice){resting.at, resting.count};
}

static void add_to_group(const Partials *partials, size_t cohort, const Variant *variant,
                         PartialGroup *group) {
    const size_t had = sample_count(group->count);
    group->count += partials->now.cohorts.at[cohort].count;
    for (size_t i = had; i < sample_count(group->count); i++) {
        Span *mapping = NEW_ARRAY(Span, partials->variable_count);
        extend_sample(partials, cohort, i - had, variant, mapping);
        group->samples[i] = mapping;
    }
}

bool partials_at(Partials *partials, Pos position, PartialGroups *groups) {
    INVARIANT(groups->count == 0);
    Region *outer = region_enter(partials->region);
    const bool followed = move_to(partials, position);
    region_enter(outer);
    if (!followed)
        return false;
    Interner group_states = {0};
    for (size_t cohort = 0; cohort < partials->now.cohorts.count; cohort++) {
        const uint32_t kernel = partials->now.cohorts.at[cohort].kernel;
        const Variants *variants = variants_at(partials, kernel, position, &(Answers){0});
        if (variants == NULL)
            return false;
        EACH (variant, *variants) {
            /* A variant that rests nowhere is on the way to one with more operations. Only the
             * first has none such, and then it is stuck, which is worth showing. */
            IdSlice states = resting_states(partials->subject->product, variant->states);
            if (states.count == 0 && variant != variants->at)
                continue;
            if (states.count == 0)
                states = variant->states;
            const uint32_t id = intern(&group_states, states.at, states.count * sizeof *states.at);
            if (id == groups->count)
                PUSH(*groups, {.states = states});
            add_to_group(partials, cohort, variant, &groups->at[id]);
        }
    }
    return true;
}
