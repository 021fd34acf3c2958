/* Merging the states that behave alike, by Moore's partition refinement.
 *
 * The states are divided into blocks: at first, the final ones and the others. A state's signature
 * is its block together with its replies, the pairs (symbol, block) for which it has a transition
 * on the symbol into the block. Each round splits the blocks by signature. When a round splits
 * nothing, the states of a block can answer each other's every move and stay in one block: the
 * partition is a bisimulation. No split was needless, so it is the coarsest one. Each block becomes
 * one state.
 *
 * Example: p --a--> r, q --a--> s and t --b--> s, where r and s are final. From {p, q, t} and
 * {r, s}, the first round splits off t, which replies to b and not to a. The second splits nothing.
 *
 * A signature changes only when a successor changes its block. So a round looks only at the
 * doubtful states, which have a successor that moved in the round before. A long chain needs as
 * many rounds as it has states, but each of them then takes constant time. */
#include "automaton/quotient.h"

#include "automaton/alphabet.h"
#include "automaton/walk.h"

typedef struct {
    const Automaton *automaton;
    const Alphabet *alphabet;
    uint32_t *block; /* of each state */
    Ids sizes;       /* of each block; it has room for all, since rounds work in scratch memory */
} Partition;

typedef struct {
    uint32_t symbol, block;
} Reply;

typedef VEC(Reply) Replies;

/* The doubtful states that have one signature. */
typedef struct {
    uint32_t old_block, new_block;
    uint32_t size;
} Group;

typedef struct {
    VEC(Group) groups;
    uint32_t *group_of; /* for each place in the list of doubtful states */
} Grouping;

static int compare_replies(const void *left, const void *right, const void *data) {
    const Reply *a = left;
    const Reply *b = right;
    (void)data;
    if (a->symbol != b->symbol)
        return COMPARE(a->symbol, b->symbol);
    return COMPARE(a->block, b->block);
}

/* Makes `replies` those of a state, sorted and without repeats. `symbols` is room to work in. */
static void find_replies(const Partition *partition, State state, Replies *replies, Ids *symbols) {
    replies->count = 0;
    EACH_EDGE (edge, partition->automaton, state) {
        symbols->count = 0;
        edge_symbols(partition->alphabet, partition->automaton, edge, symbols);
        for (size_t i = 0; i < symbols->count; i++)
            PUSH(*replies, {symbols->at[i], partition->block[edge->to]});
    }
    sort(replies->at, replies->count, sizeof(Reply), compare_replies, NULL);
    size_t distinct = 0;
    for (size_t i = 0; i < replies->count; i++)
        if (i == 0 || compare_replies(&replies->at[distinct - 1], &replies->at[i], NULL) != 0)
            replies->at[distinct++] = replies->at[i];
    replies->count = distinct;
}

static Grouping group_by_signature(const Partition *partition, const Ids *doubtful) {
    Grouping grouping = {.group_of = NEW_ARRAY(uint32_t, doubtful->count)};
    Interner signatures = {0};
    Replies signature = {0};
    Ids symbols = {0};
    for (size_t i = 0; i < doubtful->count; i++) {
        task_poll();
        const State state = (State)doubtful->at[i];
        const uint32_t block = partition->block[state];
        find_replies(partition, state, &signature, &symbols);
        PUSH(signature, {NO_SYMBOL, block}); /* its own block, as a reply to no symbol */
        const uint32_t group = intern(&signatures, signature.at, signature.count * sizeof(Reply));
        if (group == grouping.groups.count)
            PUSH(grouping.groups, {.old_block = block});
        grouping.groups.at[group].size++;
        grouping.group_of[i] = group;
    }
    return grouping;
}

/* Gives each group a block. The states that were not in doubt keep their block, and every group
 * differs from them, since it has a reply into a block that is new. If all of a block was in doubt,
 * its largest group keeps the number, so that few states move. */
static void assign_blocks(Partition *partition, Grouping *grouping) {
    Ids *sizes = &partition->sizes;
    Interner old_blocks = {0};
    VEC(const Group *) largest = {0}; /* for each of those */
    EACH (group, grouping->groups) {
        sizes->at[group->old_block] -= group->size;
        const uint32_t place = intern(&old_blocks, &group->old_block, sizeof group->old_block);
        if (place == largest.count)
            PUSH(largest, group);
        else if (group->size > largest.at[place]->size)
            largest.at[place] = group;
    }
    EACH (group, grouping->groups) {
        const uint32_t place = intern(&old_blocks, &group->old_block, sizeof group->old_block);
        if (sizes->at[group->old_block] == 0 && largest.at[place] == group)
            group->new_block = group->old_block;
        else
            group->new_block = (uint32_t)sizes->count++;
        INVARIANT(sizes->count <= sizes->capacity);
        sizes->at[group->new_block] = group->size;
    }
}

/* One round. Leaves in `doubtful` the states that have moved to another block. */
static void refine(Partition *partition, Ids *doubtful) {
    const Scratch scratch = scratch_begin();
    Grouping grouping = group_by_signature(partition, doubtful);
    assign_blocks(partition, &grouping);
    size_t moved = 0;
    for (size_t i = 0; i < doubtful->count; i++) {
        const uint32_t state = doubtful->at[i];
        const Group *group = &grouping.groups.at[grouping.group_of[i]];
        partition->block[state] = group->new_block;
        if (group->new_block != group->old_block)
            doubtful->at[moved++] = state;
    }
    doubtful->count = moved;
    scratch_end(scratch);
}

/* Block 0 has the states that are as final as state 0 is, and block 1, if needed, the others. */
static Partition partition_by_finality(const Automaton *automaton) {
    const uint32_t count = automaton->state_count;
    Partition partition = {
        .automaton = automaton,
        .alphabet = alphabet_of(automaton),
        .block = NEW_ARRAY(uint32_t, count),
        .sizes = {.at = NEW_ARRAY(uint32_t, count + 1), .count = 1, .capacity = count + 1}};
    for (State state = 0; state < count; state++) {
        partition.block[state] = automaton->final[state] == automaton->final[0] ? 0 : 1;
        partition.sizes.at[partition.block[state]]++;
    }
    if (partition.sizes.at[1] > 0)
        partition.sizes.count = 2;
    return partition;
}

/* For each state, its block in the coarsest bisimulation. */
static const uint32_t *coarsest_partition(const Automaton *automaton) {
    const uint32_t count = automaton->state_count;
    Partition partition = partition_by_finality(automaton);
    Ids doubtful = {0};
    for (State state = 0; state < count; state++)
        PUSH(doubtful, state);
    const Automaton *reversed = automaton_reversed(automaton, NULL);
    Visited visited = visited_new(count);
    Ids moved = {0};
    while (doubtful.count > 0) {
        refine(&partition, &doubtful);
        moved.count = 0;
        ids_append(&moved, doubtful.at, doubtful.count);
        doubtful.count = 0;
        visited_clear(&visited);
        for (size_t i = 0; i < moved.count; i++)
            EACH_EDGE (edge, reversed, moved.at[i])
                if (visit(&visited, edge->to))
                    PUSH(doubtful, edge->to);
    }
    return partition.block;
}

static int compare_labels(const void *left, const void *right, const void *data) {
    (void)data;
    return label_compare(&((const Edge *)left)->label, &((const Edge *)right)->label);
}

/* Gives a state of the quotient the transitions of one member of its block. They lead to blocks at
 * first, and get states as targets only once they are sorted by label. That makes the numbering of
 * the states independent of the numbering in the source. */
static void copy_transitions(Builder *builder, State state, const Automaton *source, State member,
                             const uint32_t *block) {
    const size_t first = builder->edges.count;
    EACH_EDGE (edge, source, member)
        add_edge(builder, state, (State)block[edge->to], edge->label);
    merge_edges(builder, first);
    if (builder->edges.count > first)
        sort(builder->edges.at + first, builder->edges.count - first, sizeof(Edge), compare_labels,
             NULL);
    for (size_t i = first; i < builder->edges.count; i++) {
        const uint32_t target_block = builder->edges.at[i].to;
        builder->edges.at[i].to = state_for(builder, &target_block, sizeof target_block);
    }
}

static const State *states_of_blocks(const Builder *builder, const uint32_t *block,
                                     uint32_t old_count) {
    State *states = NEW_ARRAY(State, old_count);
    for (State old = 0; old < old_count; old++) {
        const uint32_t id = interner_find(&builder->keys, &block[old], sizeof *block);
        states[old] = id == NO_ID ? NO_STATE : (State)id;
    }
    return states;
}

const Automaton *quotient(const Automaton *automaton, const State **merged_into) {
    const uint32_t *block = coarsest_partition(automaton);
    State *member_of = NEW_ARRAY(State, automaton->state_count + 1); /* any one, for each block */
    for (State state = 0; state < automaton->state_count; state++)
        member_of[block[state]] = state;
    Builder builder = builder_like(automaton);
    state_for(&builder, &block[automaton->start], sizeof *block);
    for (State state = 0; state < builder_count(&builder); state++) {
        const State member = member_of[*(const uint32_t *)state_key(&builder, state)];
        builder.final.at[state] = automaton->final[member];
        copy_transitions(&builder, state, automaton, member, block);
    }
    if (merged_into != NULL)
        *merged_into = states_of_blocks(&builder, block, automaton->state_count);
    return builder_finish(&builder, 0);
}

const Automaton *tidy(const Automaton *automaton) {
    return quotient(remove_epsilon(trim(automaton)), NULL);
}
