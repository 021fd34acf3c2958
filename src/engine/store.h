/* Registers for listing: sets of partial mappings that share their parts in one graph, as in
 * Florenzano, Riveros, Ugarte, Vansummeren and Vrgoč (2018).
 *
 * A node stands for the mappings of an earlier list, each with one more operation. A list stands
 * for those of all its nodes. Lists are chained through their nodes and known by both ends, so
 * extending and appending take constant time. A mapping is a walk from a list down to the empty
 * mapping, so the next one is found in time that depends only on the number of variables.
 *
 * For .* x{"a"+} .* after `aa`, two nodes A and B have x⊢ at 0 and at 1, both after the empty
 * mapping. One node with ⊣x at 2, after the list from A to B, then stands for both spans. */
#ifndef SPANLAB_ENGINE_STORE_H
#define SPANLAB_ENGINE_STORE_H

#include "engine/plan.h"
#include "engine/step.h"

/* Nodes are known by their index. No node has the index 0. */
enum { NO_NODE = 0 };

/* The nodes from `first` to `last`, following `next`; what follows `last` is no part of it. So an
 * append never changes a list that a node refers to. From NO_NODE to NO_NODE is the empty mapping.
 */
typedef struct {
    uint32_t first, last;
} NodeList;

/* In a register, it stands for mappings that are not stored; see forgetting.h. */
#define FORGOTTEN_LIST ((NodeList){UINT32_MAX, UINT32_MAX})

static inline bool is_forgotten(NodeList list) {
    return list.first == UINT32_MAX;
}

/* An operation at a position, in one word, since there can be a node for every letter. */
typedef uint64_t Event;
enum { EVENT_OP_BITS = 16 };
_Static_assert(2 * MOST_VARIABLES <= 1 << EVENT_OP_BITS, "every operation fits an event");

static inline Event event_new(Pos position, uint16_t op) {
    return position << EVENT_OP_BITS | op;
}

static inline Pos event_position(Event event) {
    return event >> EVENT_OP_BITS;
}

static inline Op event_op(Event event) {
    return (Op)(uint16_t)event;
}

typedef struct {
    Event event;
    NodeList earlier;
    uint32_t next;
} StoreNode;

typedef VEC(StoreNode) StoreNodes;

/* It grows in the current region. */
typedef struct {
    StoreNodes nodes;
    StoreNodes spare;  /* where the collector copies to */
    size_t collect_at; /* the number of nodes at which to collect next */
    VEC(NodeList) registers;
    VEC(NodeList) results; /* emitted, and waiting for store_next() */
    size_t results_taken;
    /* The walk to the mapping last given. At each level, what is left of its list, starting with
     * the node that was taken. */
    NodeList *walk;
    size_t depth;
    uint32_t variable_count;
    const uint8_t *delays; /* the plan's */
} Store;

Store store_new(const Plan *plan);
/* Drops all nodes and results. No register but the unit register has a meaning afterwards. */
void store_clear(Store *store);
/* Makes room for a program. */
void store_reserve(Store *store, size_t code_length, size_t register_count);

/* Runs a program for the letter at `position`. There must be room for its registers. */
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
            const Event event = event_new(position - store->delays[code->op], code->op);
            nodes[node] = (StoreNode){event, source, NO_NODE};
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

/* Fills in the next mapping among the results. False if they are used up. */
bool store_next(Store *store, Span *mapping);
void store_drop_results(Store *store);
/* Frees all nodes that the registers from 1 to `live` do not reach. No result may be pending.
 * Returns the earliest position in what is left, or NO_POS. */
Pos store_collect(Store *store, size_t live);
/* Appends the contents of a list in a form that does not depend on where its nodes are. False if
 * that would make `out` longer than about `limit`. */
bool store_describe(const Store *store, NodeList list, Ids *out, size_t limit);

#endif
