#include "engine/store.h"

Store store_new(const Plan *plan) {
    const uint32_t variable_count = variables_count(plan->automaton->variables);
    Store store = {.walk = NEW_ARRAY(NodeList, 2 * variable_count + 1),
                   .collect_at = current_tuning()->collect_nodes,
                   .variable_count = variable_count,
                   .delays = plan->delays};
    PUSH(store.nodes, {0});                    /* takes the index NO_NODE */
    PUSH(store.registers, {NO_NODE, NO_NODE}); /* the unit register */
    RESERVE(store.results, 1);
    return store;
}

void store_clear(Store *store) {
    store_drop_results(store);
    store->nodes.count = 1;
}

void store_reserve(Store *store, size_t code_length, size_t register_count) {
    if (store->nodes.count + code_length >= UINT32_MAX)
        fail_exhausted(FAULT_MEMORY, "the partial mappings passed their limit of 2^32 nodes", "");
    RESERVE(store->nodes, store->nodes.count + code_length);
    RESERVE(store->results, store->results.count + code_length);
    RESERVE(store->registers, register_count);
}

void store_execute(Store *store, const Instruction *code, size_t length, Pos position) {
    if (length == 0)
        return;
    store_reserve(store, length, 0);
    StoreWriter writer = store_writer(store);
    store_write(&writer, code, code + length, position);
    store_finish_writing(store, &writer);
}

static inline void apply(Span *mapping, const StoreNode *node) {
    mapping_apply(mapping, event_op(node->event), event_position(node->event));
}

static inline void unassign_all(const Store *store, Span *mapping) {
    for (uint32_t var = 0; var < store->variable_count; var++)
        mapping[var] = UNASSIGNED;
}

/* Most results are one mapping, and need no record of the walk. Says false if this list has more.
 */
static inline bool read_if_single(const StoreNode *nodes, NodeList list, Span *mapping) {
    for (; list.first != NO_NODE; list = nodes[list.first].earlier) {
        if (list.first != list.last)
            return false;
        apply(mapping, &nodes[list.first]);
    }
    return true;
}

/* Takes the first node of `list` and of each list below it, from this level of the walk on. The
 * walk is kept only down to the deepest list with nodes left. */
static void descend(Store *store, size_t depth, NodeList list, Span *mapping) {
    const StoreNode *nodes = store->nodes.at;
    NodeList *walk = store->walk;
    size_t needed_depth = depth;
    for (; list.first != NO_NODE; list = nodes[list.first].earlier) {
        COSTLY_INVARIANT(depth < 2 * (size_t)store->variable_count);
        walk[depth++] = list;
        if (list.first != list.last)
            needed_depth = depth;
        apply(mapping, &nodes[list.first]);
    }
    store->depth = needed_depth;
}

/* Like an odometer: the deepest list with nodes left moves on by one, the levels above it stay, and
 * those below it start from their first nodes. False if no list has nodes left. */
static bool continue_walk(Store *store, Span *mapping) {
    const StoreNode *nodes = store->nodes.at;
    const NodeList *walk = store->walk;
    while (store->depth > 0 && walk[store->depth - 1].first == walk[store->depth - 1].last)
        store->depth--;
    if (store->depth == 0)
        return false;
    const size_t level = store->depth - 1;
    unassign_all(store, mapping);
    for (size_t above = 0; above < level; above++)
        apply(mapping, &nodes[walk[above].first]);
    descend(store, level, (NodeList){nodes[walk[level].first].next, walk[level].last}, mapping);
    return true;
}

bool store_next(Store *store, Span *mapping) {
    if (store->depth > 0 && continue_walk(store, mapping))
        return true;
    if (store->results_taken == store->results.count) {
        store_drop_results(store);
        return false;
    }
    const NodeList list = store->results.at[store->results_taken++].list;
    unassign_all(store, mapping);
    if (!read_if_single(store->nodes.at, list, mapping))
        descend(store, 0, list, mapping);
    return true;
}

void store_drop_results(Store *store) {
    store->results.count = 0;
    store->results_taken = 0;
    store->depth = 0;
}

/* The event of a node that the collector has copied. Its `next` is then the index of the copy. */
#define MOVED UINT64_MAX

static uint32_t evacuate(Store *store, uint32_t node) {
    if (node == NO_NODE)
        return NO_NODE;
    StoreNode *old = &store->nodes.at[node];
    if (old->event != MOVED) {
        PUSH(store->spare, *old);
        *old = (StoreNode){.event = MOVED, .next = (uint32_t)store->spare.count - 1};
    }
    return old->next;
}

static NodeList evacuate_list(Store *store, NodeList list) {
    const uint32_t first = evacuate(store, list.first);
    return (NodeList){first, evacuate(store, list.last)};
}

/* A collection costs as much as what survives it, so the next waits until at least as much has been
 * made. If most nodes survived it would be just as futile, and waits longer. */
static void schedule_collection(Store *store, size_t before) {
    const size_t survivors = store->nodes.count;
    const size_t growth = survivors * 4 > before * 3 ? 8 : 2;
    store->collect_at = survivors * growth + current_tuning()->collect_nodes;
}

/* Cheney's copying collector: the copies that have not been looked at yet are its queue. */
Pos store_collect(Store *store, size_t live) {
    enum { NODES_BETWEEN_POLLS = 65536 };
    INVARIANT(store->results.count == 0);
    Pos earliest = NO_POS;
    store->spare.count = 0;
    PUSH(store->spare, {0});
    for (size_t i = 1; i <= live; i++)
        if (!is_forgotten(store->registers.at[i]))
            store->registers.at[i] = evacuate_list(store, store->registers.at[i]);
    for (size_t i = 1; i < store->spare.count; i++) {
        StoreNode node = store->spare.at[i];
        node.earlier = evacuate_list(store, node.earlier);
        node.next = evacuate(store, node.next);
        store->spare.at[i] = node;
        earliest = MIN(earliest, event_position(node.event));
        if (i % NODES_BETWEEN_POLLS == 0)
            task_poll();
    }
    const StoreNodes old = store->nodes;
    store->nodes = store->spare;
    store->spare = old;
    schedule_collection(store, old.count);
    return earliest;
}

bool store_describe(const Store *store, NodeList list, Ids *out, size_t limit) {
    enum { END_OF_LIST, A_NODE };
    for (uint32_t index = list.first; index != NO_NODE;) {
        const StoreNode *node = &store->nodes.at[index];
        PUSH(*out, A_NODE);
        PUSH(*out, (uint32_t)(node->event >> 32));
        PUSH(*out, (uint32_t)node->event);
        if (out->count > limit || !store_describe(store, node->earlier, out, limit))
            return false;
        index = index == list.last ? NO_NODE : node->next;
    }
    PUSH(*out, END_OF_LIST);
    return true;
}
