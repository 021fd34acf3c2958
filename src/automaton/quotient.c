/* Partition refinement in rounds, as Moore's. A round looks only at the states with a successor
 * that changed its block in the round before, so a long chain takes linear time. */
#include "automaton/quotient.h"

#include "automaton/alphabet.h"
#include "automaton/literal.h"
#include "automaton/walk.h"

typedef struct {
    const Automaton *automaton;
    const Alphabet *alphabet;
    uint32_t *block;
    Ids sizes;
} Partition;

typedef struct {
    uint32_t symbol, block;
} Reply;

static int compare_replies(const void *left, const void *right, const void *context) {
    const Reply *a = left;
    const Reply *b = right;
    (void)context;
    return a->symbol != b->symbol ? COMPARE(a->symbol, b->symbol) : COMPARE(a->block, b->block);
}

/* Numbers the doubtful states by their block and their replies; the key starts with the block. */
static uint32_t *group_by_signature(const Partition *partition, const Ids *doubtful,
                                    Interner *signatures) {
    uint32_t *group = NEW_ARRAY(uint32_t, doubtful->count);
    VEC(Reply) replies = {0};
    Ids symbols = {0};
    Ids key = {0};
    for (size_t i = 0; i < doubtful->count; i++) {
        task_poll();
        replies.count = key.count = 0;
        EACH_EDGE (edge, partition->automaton, doubtful->at[i]) {
            symbols.count = 0;
            edge_symbols(partition->alphabet, partition->automaton, edge, &symbols);
            for (size_t k = 0; k < symbols.count; k++)
                PUSH(replies, {symbols.at[k], partition->block[edge->to]});
        }
        sort(replies.at, replies.count, sizeof(Reply), compare_replies, NULL);
        PUSH(key, partition->block[doubtful->at[i]]);
        for (size_t k = 0; k < replies.count; k++)
            if (k == 0 || compare_replies(&replies.at[k - 1], &replies.at[k], NULL) != 0)
                ids_append(&key, (const uint32_t[]){replies.at[k].symbol, replies.at[k].block}, 2);
        group[i] = intern_ids(signatures, &key);
    }
    return group;
}

/* Splits blocks, and leaves in `doubtful` the states that moved. The rest of a block keeps its
 * number; if all of it was in doubt, its largest group does. `sizes` has room for every block. */
static void refine(Partition *partition, Ids *doubtful) {
    const Scratch scratch = scratch_begin();
    Interner signatures = {0};
    const uint32_t *group = group_by_signature(partition, doubtful, &signatures);
    uint32_t *members = NEW_ARRAY(uint32_t, interner_count(&signatures));
    for (size_t i = 0; i < doubtful->count; i++) {
        members[group[i]]++;
        partition->sizes.at[partition->block[doubtful->at[i]]]--;
    }
    Interner blocks = {0};
    Ids largest = {0};
    for (uint32_t id = 0; id < interner_count(&signatures); id++) {
        const uint32_t place = intern(&blocks, interner_key(&signatures, id), sizeof(uint32_t));
        if (place == largest.count)
            PUSH(largest, id);
        else if (members[id] > members[largest.at[place]])
            largest.at[place] = id;
    }
    uint32_t *new_block = NEW_ARRAY(uint32_t, interner_count(&signatures));
    for (uint32_t id = 0; id < interner_count(&signatures); id++) {
        const uint32_t old = interner_ids(&signatures, id).at[0];
        const bool stays =
            partition->sizes.at[old] == 0 && largest.at[intern(&blocks, &old, sizeof old)] == id;
        new_block[id] = stays ? old : (uint32_t)partition->sizes.count++;
        partition->sizes.at[new_block[id]] = members[id];
    }
    size_t moved = 0;
    for (size_t i = 0; i < doubtful->count; i++) {
        const uint32_t state = doubtful->at[i];
        if (partition->block[state] != new_block[group[i]])
            doubtful->at[moved++] = state;
        partition->block[state] = new_block[group[i]];
    }
    doubtful->count = moved;
    scratch_end(scratch);
}

static void report_round(Observer *observer, const Partition *partition, const Ids *moved,
                         const char *text) {
    Automaton labelled = *partition->automaton;
    Ids *members = NEW_ARRAY(Ids, partition->sizes.count);
    const char **blocks = NEW_ARRAY(const char *, labelled.state_count);
    for (State state = 0; state < labelled.state_count; state++) {
        PUSH(members[partition->block[state]], state);
        blocks[state] = textf("B%u", partition->block[state]);
    }
    labelled.subsets = blocks;
    Snapshot snapshot = {.text = text,
                         .table = {.columns = 2},
                         .automaton = duplicate(&labelled, 1, sizeof labelled),
                         .lit_states = *moved};
    TABLE_ADD(snapshot.table, "block", "states");
    for (uint32_t block = 0; block < partition->sizes.count; block++) {
        TABLE_ADD(snapshot.table, textf("B%u", block),
                  states_text(&labelled, (IdSlice){members[block].at, members[block].count}));
    }
    observer_report(observer, snapshot);
}

/* The block, among `blocks`, to which a state of a deterministic automaton goes; or NO_ID. */
static uint32_t block_after(const Partition *partition, const uint32_t *blocks, uint32_t state,
                            uint32_t symbol) {
    EACH_EDGE (edge, partition->automaton, state) {
        Ids symbols = {0};
        edge_symbols(partition->alphabet, partition->automaton, edge, &symbols);
        if (ids_find(symbols.at, symbols.count, symbol) != SIZE_MAX)
            return blocks[edge->to];
    }
    return NO_ID;
}

/* A symbol that tells a state which has moved from one that shared its block `before`. */
static const char *reason_for_split(const Partition *partition, const uint32_t *before,
                                    uint32_t moved) {
    const Automaton *automaton = partition->automaton;
    uint32_t other = 0;
    while (before[other] != before[moved] || partition->block[other] == partition->block[moved])
        other++;
    uint32_t symbol = 0;
    while (block_after(partition, before, moved, symbol) ==
           block_after(partition, before, other, symbol))
        symbol++;
    const uint32_t states[] = {moved, other};
    const char *moves[2];
    for (size_t i = 0; i < 2; i++) {
        const uint32_t block = block_after(partition, before, states[i], symbol);
        moves[i] = textf("%s goes %s", state_text(automaton, (State)states[i]),
                         block == NO_ID ? "nowhere" : textf("to B%u", block));
    }
    const Label label = symbol_label(partition->alphabet, (Symbol)symbol);
    return textf("on %s, %s but %s", label_symbol(automaton, &label), moves[0], moves[1]);
}

static const uint32_t *coarsest_partition(const Automaton *automaton, Observer *observer) {
    const uint32_t count = automaton->state_count;
    Partition partition = {automaton,
                           alphabet_of(automaton),
                           NEW_ARRAY(uint32_t, count),
                           {NEW_ARRAY(uint32_t, count + 1), 1, count + 1}};
    Ids doubtful = {0};
    for (State state = 0; state < count; state++) {
        partition.block[state] = automaton->final[state] != automaton->final[0];
        partition.sizes.at[partition.block[state]]++;
        PUSH(doubtful, state);
    }
    partition.sizes.count += partition.sizes.at[1] > 0;
    if (observer_wants(observer))
        report_round(observer, &partition, &(Ids){0},
                     "determinise with operations in a fixed order; part final from other states");
    const Automaton *reversed = automaton_reversed(automaton, NULL);
    Visited visited = visited_new(count);
    Ids moved = {0};
    while (doubtful.count > 0) {
        const bool reports_next = observer != NULL && observer->seen + 1 == observer->wanted;
        const uint32_t *before =
            reports_next ? duplicate(partition.block, count, sizeof *before) : NULL;
        refine(&partition, &doubtful);
        moved.count = 0;
        ids_append(&moved, doubtful.at, doubtful.count);
        if (moved.count > 0 && observer_wants(observer)) {
            ids_sort_unique(&moved);
            report_round(observer, &partition, &moved,
                         textf("split off %s: for example, %s",
                               states_text(automaton, (IdSlice){moved.at, moved.count}),
                               reason_for_split(&partition, before, moved.at[0])));
        }
        doubtful.count = 0;
        visited_clear(&visited);
        for (size_t i = 0; i < moved.count; i++)
            EACH_EDGE (edge, reversed, moved.at[i])
                if (visit(&visited, edge->to))
                    PUSH(doubtful, edge->to);
    }
    return partition.block;
}

static int compare_labels(const void *left, const void *right, const void *context) {
    (void)context;
    return label_compare(&((const Edge *)left)->label, &((const Edge *)right)->label);
}

const Automaton *quotient(const Automaton *automaton, const State **merged_into,
                          Observer *observer) {
    const uint32_t *block = coarsest_partition(automaton, observer);
    State *member = NEW_ARRAY(State, automaton->state_count + 1);
    for (State state = 0; state < automaton->state_count; state++)
        member[block[state]] = state;
    Builder builder = builder_like(automaton);
    state_for(&builder, &block[automaton->start], sizeof *block);
    for (State state = 0; state < builder_count(&builder); state++) {
        const State model = member[interner_ids(&builder.keys, state).at[0]];
        const size_t first = builder.edges.count;
        builder.final.at[state] = automaton->final[model];
        EACH_EDGE (edge, automaton, model)
            add_edge(&builder, state, (State)block[edge->to], edge->label);
        merge_edges(&builder, first);
        if (builder.edges.count > first)
            sort(builder.edges.at + first, builder.edges.count - first, sizeof(Edge),
                 compare_labels, NULL);
        for (size_t i = first; i < builder.edges.count; i++) {
            const uint32_t target = builder.edges.at[i].to;
            builder.edges.at[i].to = state_for(&builder, &target, sizeof target);
        }
    }
    if (merged_into != NULL) {
        State *states = NEW_ARRAY(State, automaton->state_count);
        for (State state = 0; state < automaton->state_count; state++) {
            const uint32_t id = interner_find(&builder.keys, &block[state], sizeof *block);
            states[state] = id == NO_ID ? NO_STATE : (State)id;
        }
        *merged_into = states;
    }
    return builder_finish(&builder, 0);
}

const Automaton *tidy(const Automaton *automaton) {
    return quotient(remove_epsilon(trim(automaton), NULL), NULL, NULL);
}
