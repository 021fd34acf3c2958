/* A deterministic simulation. A kernel is the set of states that one partial mapping has reached
 * by a letter; its variants are the sets of operations that it can do next, each with its states.
 */
#include "debug/partials.h"

#include "automaton/alphabet.h"

#include <string.h>

enum {
    CHECKPOINT_BYTES = 32 * 1024,
    MOST_PAIRS = 50000,
    MOST_GROUPS = 4096,
    MOST_BYTES = 128 << 20
};

typedef struct {
    IdSlice ops, states;
    uint32_t next; /* the kernel after the letter, or NO_ID */
} Variant;

typedef VEC(Variant) Variants;

typedef struct {
    uint32_t kernel;
    double count;
} Group;

/* Group n has SAMPLES mappings in `spans`. */
typedef struct {
    Pos position;
    VEC(Group) groups;
    VEC(Span) spans;
} Crowd;

typedef struct {
    const Variants **moves; /* by class and side before */
    size_t place;           /* in the crowd being made, if its group has this kernel */
} Kernel;

struct Partials {
    const Subject *subject;
    const Alphabet *alphabet;
    Region *region;
    size_t sides, variable_count;
    Interner kernel_keys;
    VEC(Kernel) kernels;
    VEC(Crowd) checkpoints;
    Crowd now, next;
    Pos lost_at; /* from here on there is too much to follow */
};

static uint32_t kernel_of(Partials *partials, Ids *states) {
    ids_sort_unique(states);
    const uint32_t id = intern_ids(&partials->kernel_keys, states);
    if (id == partials->kernels.count)
        PUSH(partials->kernels,
             {NEW_ARRAY(const Variants *, partials->alphabet->class_count * partials->sides), 0});
    return id;
}

static uint32_t with_ops(Interner *op_sets, uint32_t set, OpSet more) {
    Ids ops = {0};
    ids_append(&ops, interner_ids(op_sets, set).at, interner_ids(op_sets, set).count);
    for (size_t i = 0; i < more.count; i++)
        PUSH(ops, more.at[i]);
    ids_sort_unique(&ops);
    return intern_ids(op_sets, &ops);
}

/* With `next` not set yet; NULL if they are too many. */
static Variants *variants_at(const Partials *partials, uint32_t kernel, Pos position) {
    const Text *text = partials->subject->text;
    const Side before = side_of(text_letter_before(text, position));
    const Side after = side_of(text_letter(text, position));
    Interner op_sets = {0};
    Interner pairs = {0}; /* of a state and a set of operations */
    intern(&op_sets, "", 0);
    const IdSlice states = interner_ids(&partials->kernel_keys, kernel);
    for (size_t i = 0; i < states.count; i++)
        intern(&pairs, (const uint32_t[]){states.at[i], 0}, 2 * sizeof(uint32_t));
    for (uint32_t id = 0; id < interner_count(&pairs); id++) {
        const uint32_t *pair = interner_key(&pairs, id);
        if (id > MOST_PAIRS)
            return NULL;
        EACH_EDGE (edge, partials->subject->product, pair[0]) {
            const OpSet ops = label_ops(&edge->label);
            if (edge->label.kind == LABEL_LETTERS ||
                (edge->label.kind == LABEL_ASSERT &&
                 !assertion_holds(edge->label.assertion, before, after)))
                continue;
            const uint32_t next[] = {edge->to,
                                     ops.count == 0 ? pair[1] : with_ops(&op_sets, pair[1], ops)};
            intern(&pairs, next, sizeof next);
        }
    }
    const size_t count = interner_count(&op_sets);
    Ids *members = NEW_ARRAY(Ids, count);
    for (uint32_t id = 0; id < interner_count(&pairs); id++)
        PUSH(members[interner_ids(&pairs, id).at[1]], interner_ids(&pairs, id).at[0]);
    Variants *variants = NEW(Variants);
    for (uint32_t set = (uint32_t)count; set-- > 0;) {
        ids_sort_unique(&members[set]);
        PUSH(*variants,
             {interner_ids(&op_sets, set), {members[set].at, members[set].count}, NO_ID});
    }
    return variants;
}

/* The variants that survive the letter at the position. */
static const Variants *compute_moves(Partials *partials, uint32_t kernel, Pos position) {
    const Variants *all = variants_at(partials, kernel, position);
    if (all == NULL || region_size(partials->region) > MOST_BYTES)
        return NULL;
    const Letter letter = text_letter(partials->subject->text, position);
    Variants *surviving = NEW(Variants);
    for (size_t i = 0; i < all->count; i++) {
        Ids targets = {0};
        for (size_t k = 0; k < all->at[i].states.count; k++)
            EACH_EDGE (edge, partials->subject->product, all->at[i].states.at[k])
                if (edge->label.kind == LABEL_LETTERS && charset_has(edge->label.letters, letter))
                    PUSH(targets, edge->to);
        if (targets.count > 0)
            PUSH(*surviving, {all->at[i].ops, all->at[i].states, kernel_of(partials, &targets)});
    }
    return surviving;
}

static const Variants *moves_of(Partials *partials, uint32_t kernel, size_t column) {
    const Variants **known = &partials->kernels.at[kernel].moves[column];
    if (*known == NULL)
        *known = compute_moves(partials, kernel, partials->now.position);
    return *known;
}

static Span *sample(const Partials *partials, const Crowd *crowd, size_t group, size_t which) {
    return crowd->spans.at + (group * SAMPLES + which) * partials->variable_count;
}

static void extend(Span *into, const Span *from, size_t count, IdSlice ops, Pos position) {
    for (size_t var = 0; var < count; var++)
        into[var] = from[var];
    for (size_t i = 0; i < ops.count; i++)
        mapping_apply(into, (Op)ops.at[i], position);
}

static void carry(Partials *partials, size_t from, const Variant *variant) {
    Crowd *next = &partials->next;
    size_t *place = &partials->kernels.at[variant->next].place;
    if (*place >= next->groups.count || next->groups.at[*place].kernel != variant->next) {
        *place = next->groups.count;
        PUSH(next->groups, {variant->next, 0});
        next->spans.count = next->groups.count * SAMPLES * partials->variable_count;
        RESERVE(next->spans, next->spans.count);
    }
    const double had = next->groups.at[*place].count;
    const double more = partials->now.groups.at[from].count;
    for (size_t i = 0; had + (double)i < SAMPLES && (double)i < more; i++)
        extend(sample(partials, next, *place, (size_t)had + i),
               sample(partials, &partials->now, from, i), partials->variable_count, variant->ops,
               partials->now.position);
    next->groups.at[*place].count = had + more;
}

/* Reads one letter; false if that is too much. */
static bool advance(Partials *partials) {
    const Text *text = partials->subject->text;
    Crowd *now = &partials->now;
    const uint8_t *letter = text_at(text, now->position);
    const size_t column =
        alphabet_class(partials->alphabet, utf8_decode(letter)) * partials->sides +
        (partials->sides == 1 ? 0 : side_of(text_letter_before(text, now->position)));
    bool changes = false;
    for (size_t i = 0; i < now->groups.count; i++) {
        const Variants *moves = moves_of(partials, now->groups.at[i].kernel, column);
        if (moves == NULL || now->groups.count > MOST_GROUPS)
            return false;
        if (moves->count == 1 && moves->at[0].ops.count == 0 &&
            moves->at[0].next == now->groups.at[i].kernel)
            continue;
        changes = true;
    }
    const Pos after = now->position + utf8_length(*letter);
    if (changes) {
        partials->next.groups.count = 0;
        for (size_t i = 0; i < now->groups.count; i++) {
            const Variants *moves = moves_of(partials, now->groups.at[i].kernel, column);
            for (size_t k = 0; k < moves->count; k++)
                carry(partials, i, &moves->at[k]);
        }
        const Crowd old = *now;
        *now = partials->next;
        partials->next = old;
    }
    now->position = after;
    return true;
}

static void copy_crowd(Crowd *into, const Crowd *from) {
    into->position = from->position;
    into->groups.count = from->groups.count;
    into->spans.count = from->groups.count == 0 ? 0 : from->spans.count;
    RESERVE(into->groups, into->groups.count);
    RESERVE(into->spans, into->spans.count);
    memcpy(into->groups.at, from->groups.at, into->groups.count * sizeof(Group));
    memcpy(into->spans.at, from->spans.at, into->spans.count * sizeof(Span));
}

static void add_checkpoint(Partials *partials) {
    PUSH(partials->checkpoints, {0});
    copy_crowd(&LAST(partials->checkpoints), &partials->now);
}

Partials *partials_new(const Subject *subject) {
    Region *region = region_child();
    Region *outer = region_enter(region);
    Partials *partials = NEW(Partials);
    *partials = (Partials){.subject = subject,
                           .alphabet = alphabet_of(subject->product),
                           .region = region,
                           .sides = automaton_assertions(subject->product) == 0 ? 1 : SIDE_COUNT,
                           .variable_count = variables_count(subject->product->variables),
                           .lost_at = NO_POS};
    Ids start = {0};
    PUSH(start, subject->product->start);
    PUSH(partials->now.groups, {kernel_of(partials, &start), 1});
    RESERVE(partials->now.spans, 1);
    RESERVE(partials->next.spans, 1);
    RESERVE(partials->next.groups, 1);
    for (size_t i = 0; i < SAMPLES * partials->variable_count; i++)
        PUSH(partials->now.spans, UNASSIGNED);
    add_checkpoint(partials);
    region_enter(outer);
    return partials;
}

static bool move_to(Partials *partials, Pos position) {
    size_t nearest = MIN((size_t)(position / CHECKPOINT_BYTES), partials->checkpoints.count - 1);
    nearest -= partials->checkpoints.at[nearest].position > position;
    if (partials->now.position > position ||
        partials->now.position < partials->checkpoints.at[nearest].position)
        copy_crowd(&partials->now, &partials->checkpoints.at[nearest]);
    for (size_t letters = 0; partials->now.position < position && position < partials->lost_at;
         letters++) {
        if (letters % 256 == 0)
            task_poll();
        if (!advance(partials))
            partials->lost_at = partials->now.position + 1;
        else if (partials->now.position >= partials->checkpoints.count * CHECKPOINT_BYTES)
            add_checkpoint(partials);
    }
    return position < partials->lost_at;
}

/* Those that read a letter or accept, if there are any: the rest are only on the way there. */
static IdSlice resting_states(const Automaton *product, IdSlice states) {
    Ids resting = {0};
    for (size_t i = 0; i < states.count; i++) {
        bool rests = product->final[states.at[i]];
        EACH_EDGE (edge, product, states.at[i])
            rests |= edge->label.kind == LABEL_LETTERS;
        if (rests)
            PUSH(resting, states.at[i]);
    }
    return resting.count > 0 ? (IdSlice){resting.at, resting.count} : states;
}

bool partials_at(Partials *partials, Pos position, PartialGroups *groups) {
    Region *outer = region_enter(partials->region);
    const bool followed = move_to(partials, position);
    region_enter(outer);
    Interner state_sets = {0};
    for (size_t i = 0; i < partials->now.groups.count && followed; i++) {
        const Group own = partials->now.groups.at[i];
        const Variants *variants = variants_at(partials, own.kernel, position);
        if (variants == NULL)
            return false;
        for (size_t k = 0; k < variants->count; k++) {
            const Variant *variant = &variants->at[k];
            const IdSlice states = resting_states(partials->subject->product, variant->states);
            if (states.at == variant->states.at && k > 0) /* it only leads on to later variants */
                continue;
            const uint32_t id = intern(&state_sets, states.at, states.count * sizeof(uint32_t));
            if (id == groups->count)
                PUSH(*groups, {.states = states});
            PartialGroup *group = &groups->at[id];
            for (size_t n = 0; group->count + (double)n < SAMPLES && (double)n < own.count; n++) {
                Span *mapping = NEW_ARRAY(Span, partials->variable_count);
                extend(mapping, sample(partials, &partials->now, i, n), partials->variable_count,
                       variant->ops, position);
                group->samples[(size_t)group->count + n] = mapping;
            }
            group->count += own.count;
        }
    }
    return followed;
}
