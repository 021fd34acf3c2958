#include "engine/forgetting.h"

#include <string.h>

static void drop_checkpoint(Forgetting *forgetting) {
    region_release(forgetting->checkpoint.region);
    forgetting->checkpoint = (Checkpoint){0};
    forgetting->emitted = 0;
    forgetting->is_needed = false;
}

void forgetting_reset(Forgetting *forgetting, Pos remembers_through) {
    if (has_forgotten(forgetting))
        drop_checkpoint(forgetting);
    forgetting->remembers_through = remembers_through;
    forgetting->repeats = 0;
}

/* Whatever is made from a forgotten list is forgotten too. */
void forgetting_execute(Forgetting *forgetting, Store *store, const Instruction *code,
                        size_t length, Pos position) {
    for (const Instruction *end = code + length; code < end; code++) {
        NodeList *registers = store->registers.at;
        const bool from_forgotten = is_forgotten(registers[code->source]);
        if (code->verb == DO_EMIT) {
            forgetting->is_needed = forgetting->is_needed || from_forgotten;
            if (forgetting->is_needed)
                continue;
            forgetting->emitted++;
        } else if (from_forgotten ||
                   (code->verb == DO_APPEND && is_forgotten(registers[code->target]))) {
            registers[code->target] = FORGOTTEN_LIST;
            continue;
        }
        store_execute(store, code, 1, position);
    }
}

/* Counts the nodes of a list and of all below it, shared ones as often as they occur, against an
 * allowance. Says false as soon as that is used up. */
static bool fits(const Store *store, NodeList list, size_t *allowance) {
    for (uint32_t index = list.first; index != NO_NODE;) {
        const StoreNode *node = &store->nodes.at[index];
        if (*allowance == 0)
            return false;
        (*allowance)--;
        if (!fits(store, node->earlier, allowance))
            return false;
        index = index == list.last ? NO_NODE : node->next;
    }
    return true;
}

static void take_checkpoint(Forgetting *forgetting, const Store *store, Checkpoint checkpoint,
                            IdSlice states) {
    checkpoint.region = region_child();
    Region *outer = region_enter(checkpoint.region);
    ids_append(&checkpoint.states, states.at, states.count);
    checkpoint.nodes.at = duplicate(store->nodes.at, store->nodes.count, sizeof(StoreNode));
    checkpoint.nodes.count = store->nodes.count;
    checkpoint.registers = duplicate(store->registers.at, checkpoint.live + 1, sizeof(NodeList));
    region_enter(outer);
    forgetting->checkpoint = checkpoint;
}

/* The registers that stay have at most half the nodes between them. Those with few mappings always
 * stay, so results that come often do not send the scanner back. */
static void forget_fullest(Store *store, size_t live) {
    const size_t share = store->nodes.count / 2 / live;
    for (size_t i = 1; i <= live; i++) {
        size_t allowance = share;
        if (!is_forgotten(store->registers.at[i]) &&
            !fits(store, store->registers.at[i], &allowance))
            store->registers.at[i] = FORGOTTEN_LIST;
    }
}

static bool any_is_forgotten(const Store *store, size_t live) {
    for (size_t i = 1; i <= live; i++)
        if (is_forgotten(store->registers.at[i]))
            return true;
    return false;
}

Pos forgetting_collect(Forgetting *forgetting, Store *store, Pos position, IdSlice states,
                       size_t live) {
    INVARIANT(!forgetting->is_needed);
    Pos earliest = store_collect(store, live);
    const bool may_forget = position > forgetting->remembers_through;
    if (may_forget && live > 0 && store->nodes.count > forgetting->most_nodes) {
        if (!has_forgotten(forgetting))
            take_checkpoint(forgetting, store,
                            (Checkpoint){.position = position, .earliest = earliest, .live = live},
                            states);
        forget_fullest(store, live);
        earliest = store_collect(store, live);
    }
    /* The store would wait long for its next collection, and pass the limit by far meanwhile. */
    if (may_forget)
        store->collect_at =
            MIN(store->collect_at, 2 * MAX(store->nodes.count, forgetting->most_nodes) + live + 2);
    if (has_forgotten(forgetting) && !any_is_forgotten(store, live))
        drop_checkpoint(forgetting);
    if (!has_forgotten(forgetting))
        return earliest;
    const Checkpoint *checkpoint = &forgetting->checkpoint;
    const Pos dated_back = checkpoint->position - MIN(checkpoint->position, LONGEST_DELAY);
    return MIN(checkpoint->earliest, dated_back);
}

Pos forgetting_go_back(Forgetting *forgetting, Store *store, Pos position, Ids *states) {
    INVARIANT(forgetting->is_needed && store->results.count == 0);
    const Checkpoint *checkpoint = &forgetting->checkpoint;
    /* The store's two arrays of nodes change places, so this one may never have been so large. */
    RESERVE(store->nodes, checkpoint->nodes.count);
    memcpy(store->nodes.at, checkpoint->nodes.at, checkpoint->nodes.count * sizeof(StoreNode));
    store->nodes.count = checkpoint->nodes.count;
    memcpy(store->registers.at, checkpoint->registers, (checkpoint->live + 1) * sizeof(NodeList));
    states->count = 0;
    ids_append(states, checkpoint->states.at, checkpoint->states.count);
    const Pos back = checkpoint->position;
    forgetting->repeats = forgetting->emitted;
    forgetting->remembers_through = position;
    drop_checkpoint(forgetting);
    return back;
}

void forgetting_drop_repeats(Forgetting *forgetting, Store *store) {
    const size_t untaken = store->results.count - store->results_taken;
    const size_t count = (size_t)MIN(forgetting->repeats, untaken);
    store->results_taken += count;
    forgetting->repeats -= count;
}
