/* Sets of partial mappings, shared as a graph (Florenzano, Riveros, Ugarte, Vansummeren and Vrgoč).
 * A node is an operation at a position, after any mapping of an earlier list. Lists are chained
 * through their nodes and known by both ends, so extending and appending take constant time, and
 * the next mapping is found in time that depends only on the number of variables. */
#ifndef SPANLAB_ENGINE_STORE_H
#define SPANLAB_ENGINE_STORE_H

#include "engine/runs.h"

/* Node 0 is not used, and the list from 0 to 0 is the empty mapping. */
typedef struct {
    uint32_t first, last;
} NodeList;

typedef struct {
    uint64_t event; /* the position, then 16 bits of operation */
    NodeList earlier;
    uint32_t next;
} StoreNode;

typedef VEC(StoreNode) StoreNodes;

typedef struct {
    StoreNodes nodes, spare;
    VEC(NodeList) registers;
    VEC(NodeList) results;
    size_t results_taken;
    NodeList *path; /* to the mapping last given: `first` is the node, `last` the end of its list */
    size_t depth;
    size_t collect_at;
    uint32_t variable_count;
    const uint8_t *delays;
} Store;

Store store_new(const Plan *plan);
/* Makes room for a program. */
void store_reserve(Store *store, size_t code_length, size_t register_count);

static inline void store_execute(Store *store, const Instruction *code, size_t length,
                                 Pos position) {
    if (store->nodes.count + length > store->nodes.capacity ||
        store->results.count + length > store->results.capacity)
        store_reserve(store, length, 0);
    NodeList *registers = store->registers.at;
    StoreNode *nodes = store->nodes.at;
    for (const Instruction *end = code + length; code < end; code++) {
        const NodeList source = registers[code->source];
        if (code->verb == DO_EXTEND) {
            const uint32_t node = (uint32_t)store->nodes.count++;
            nodes[node] =
                (StoreNode){(position - store->delays[code->op]) << 16 | code->op, source, 0};
            registers[code->target] = (NodeList){node, node};
        } else if (code->verb == DO_MOVE) {
            registers[code->target] = source;
        } else if (code->verb == DO_EMIT) {
            store->results.at[store->results.count++] = source;
        } else {
            nodes[registers[code->target].last].next = source.first;
            registers[code->target].last = source.last;
        }
    }
}

/* The next result; false when they are used up. */
bool store_next(Store *store, Span *mapping);
void store_drop_results(Store *store);
/* With no result pending, frees all that registers 1 to `live` do not reach. Returns the earliest
 * position in what is left, or NO_POS. */
Pos store_collect(Store *store, size_t live);
/* Appends the contents of a register, unless that makes `out` longer than `limit`. */
bool store_describe(const Store *store, NodeList list, Ids *out, size_t limit);

#endif
