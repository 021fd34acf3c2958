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

typedef struct {
    NodeList list;
    Pos position; /* of the letter at which it was emitted */
} StoreResult;

/* It grows in the current region. */
typedef struct {
    StoreNodes nodes;
    StoreNodes spare;  /* where the collector copies to */
    size_t collect_at; /* the number of nodes at which to collect next */
    VEC(NodeList) registers;
    VEC(StoreResult) results; /* emitted, and waiting for store_next() */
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

/* What running programs needs of a store. As a local, it can stay in the processor's registers. */
typedef struct {
    StoreNode *nodes;
    size_t node_count;
    NodeList *registers;
    StoreResult *results_end;
    const uint8_t *delays;
} StoreWriter;

static inline StoreWriter store_writer(const Store *store) {
    return (StoreWriter){store->nodes.at, store->nodes.count, store->registers.at,
                         store->results.at + store->results.count, store->delays};
}

/* Runs a program that is not empty for the letter at `position`. There must be room for it. */
static inline void store_write(StoreWriter *writer, const Instruction *code, const Instruction *end,
                               Pos position) {
    NodeList *registers = writer->registers;
    do {
        const Instruction instruction = *code;
        const NodeList source = registers[instruction.source];
        if (instruction.verb == DO_EXTEND) {
            const size_t node = writer->node_count++;
            const Event event =
                event_new(position - writer->delays[instruction.op], instruction.op);
            writer->nodes[node] = (StoreNode){event, source, NO_NODE};
            registers[instruction.target] = (NodeList){(uint32_t)node, (uint32_t)node};
        } else if (instruction.verb == DO_MOVE) {
            registers[instruction.target] = source;
        } else if (instruction.verb == DO_EMIT) {
            *writer->results_end++ = (StoreResult){source, position};
        } else {
            writer->nodes[registers[instruction.target].last].next = source.first;
            registers[instruction.target].last = source.last;
        }
    } while (++code < end);
}

static inline void store_finish_writing(Store *store, const StoreWriter *writer) {
    store->nodes.count = writer->node_count;
    store->results.count = (size_t)(writer->results_end - store->results.at);
}

/* All of that for one program. */
void store_execute(Store *store, const Instruction *code, size_t length, Pos position);

/* Fills in the next mapping among the results. False if they are used up. */
bool store_next(Store *store, Span *mapping);

/* Where the mapping that was given last was emitted. */
static inline Pos store_last_position(const Store *store) {
    return store->results.at[store->results_taken - 1].position;
}

void store_drop_results(Store *store);
/* Frees all nodes that the registers from 1 to `live` do not reach. No result may be pending.
 * Returns the earliest position in what is left, or NO_POS. */
Pos store_collect(Store *store, size_t live);
/* Appends the contents of a list in a form that does not depend on where its nodes are. False if
 * that would make `out` longer than about `limit`. */
bool store_describe(const Store *store, NodeList list, Ids *out, size_t limit);

#endif
