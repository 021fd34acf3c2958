#include "engine/store.h"

Store store_new(const Plan *plan) {
    const uint32_t variable_count = variables_count(plan->automaton->variables);
    Store store = {.path = NEW_ARRAY(NodeList, 2 * variable_count + 1),
                   .collect_at = current_tuning()->collect_nodes,
                   .variable_count = variable_count,
                   .delays = plan->delays};
    PUSH(store.nodes, {0});
    PUSH(store.registers, {0, 0});
    RESERVE(store.results, 1);
    return store;
}

void store_reserve(Store *store, size_t code_length, size_t register_count) {
    if (store->nodes.count + code_length >= UINT32_MAX)
        fail_exhausted(FAULT_MEMORY, "the partial mappings passed their limit of 2^32 nodes", "");
    RESERVE(store->nodes, store->nodes.count + code_length);
    RESERVE(store->results, store->results.count + code_length);
    RESERVE(store->registers, register_count);
}

static inline void apply(Span *mapping, const StoreNode *node) {
    mapping_apply(mapping, (Op)(node->event & 0xFFFF), node->event >> 16);
}

bool store_next(Store *store, Span *mapping) {
    const StoreNode *nodes = store->nodes.at;
    NodeList *path = store->path;
    size_t depth = store->depth;
    while (depth > 0 && path[depth - 1].first == path[depth - 1].last)
        depth--;
    NodeList list;
    if (depth > 0) {
        depth--;
        list = (NodeList){nodes[path[depth].first].next, path[depth].last};
    } else if (store->results_taken < store->results.count) {
        list = store->results.at[store->results_taken++];
    } else {
        store_drop_results(store);
        return false;
    }
    for (uint32_t var = 0; var < store->variable_count; var++)
        mapping[var] = UNASSIGNED;
    for (size_t i = 0; i < depth; i++)
        apply(mapping, &nodes[path[i].first]);
    size_t open = depth; /* the path beyond its last list with more to come is never needed again */
    for (; list.first != 0; list = nodes[list.first].earlier) {
        path[depth++] = list;
        open = list.first != list.last ? depth : open;
        apply(mapping, &nodes[list.first]);
    }
    store->depth = open;
    return true;
}

void store_drop_results(Store *store) {
    store->results.count = store->results_taken = store->depth = 0;
}

#define MOVED UINT64_MAX

static uint32_t evacuate(Store *store, uint32_t id) {
    StoreNode *old = &store->nodes.at[id];
    if (id != 0 && old->event != MOVED) {
        PUSH(store->spare, *old);
        *old = (StoreNode){MOVED, {0, 0}, (uint32_t)store->spare.count - 1};
    }
    return id == 0 ? 0 : old->next;
}

static NodeList evacuate_list(Store *store, NodeList list) {
    const uint32_t first = evacuate(store, list.first);
    return (NodeList){first, evacuate(store, list.last)};
}

/* Cheney's copying collector: its cost is that of what lives. */
Pos store_collect(Store *store, size_t live) {
    Pos earliest = NO_POS;
    store->spare.count = 0;
    PUSH(store->spare, {0});
    for (size_t i = 1; i <= live; i++)
        store->registers.at[i] = evacuate_list(store, store->registers.at[i]);
    for (size_t i = 1; i < store->spare.count; i++) {
        StoreNode node = store->spare.at[i];
        node.earlier = evacuate_list(store, node.earlier);
        node.next = evacuate(store, node.next);
        store->spare.at[i] = node;
        earliest = MIN(earliest, node.event >> 16);
        if (i % 65536 == 0)
            task_poll();
    }
    const StoreNodes old = store->nodes;
    store->nodes = store->spare;
    store->spare = old;
    /* If most survived, the next collection would be as futile: wait longer for it. */
    const size_t factor = store->nodes.count * 4 > old.count * 3 ? 8 : 2;
    store->collect_at = store->nodes.count * factor + current_tuning()->collect_nodes;
    return earliest;
}

bool store_describe(const Store *store, NodeList list, Ids *out, size_t limit) {
    for (uint32_t id = list.first; id != 0; id = id == list.last ? 0 : store->nodes.at[id].next) {
        const StoreNode *node = &store->nodes.at[id];
        ids_append(out, (const uint32_t[]){1, (uint32_t)(node->event >> 32), (uint32_t)node->event},
                   3);
        if (out->count > limit || !store_describe(store, node->earlier, out, limit))
            return false;
    }
    PUSH(*out, 0);
    return true;
}
