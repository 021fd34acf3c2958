/* Keeps a store small while it fills with partial mappings that may never be completed.
 *
 * (?<x>.*)zzz opens x at every letter, and each of these is a result if zzz ever comes. Until then
 * nobody needs them. So when the store has grown large, a checkpoint is taken, and the fullest
 * registers are forgotten: they are only known to be there. If their DFA states die, as they do
 * where there is no match, that was all. If one is emitted after all, the scanner goes back to the
 * checkpoint and reads that stretch again without forgetting, leaving out the results that it has
 * given already. No stretch is read more than twice, and the results and their order are as always.
 */
#ifndef SPANLAB_ENGINE_FORGETTING_H
#define SPANLAB_ENGINE_FORGETTING_H

#include "engine/store.h"

/* The pass as it stood before anything was forgotten. */
typedef struct {
    Region *region; /* of its arrays; NULL if there is no checkpoint, and nothing is forgotten */
    Pos position;
    Pos earliest; /* in its nodes */
    Ids states;   /* a flush of the DFA must keep these */
    StoreNodes nodes;
    NodeList *registers;
    size_t live;
} Checkpoint;

typedef struct {
    size_t most_nodes; /* that may survive a collection */
    Checkpoint checkpoint;
    uint64_t emitted; /* the lists that have become results since the checkpoint */
    bool is_needed;   /* a forgotten list was emitted; all that came after it is void */
    /* While a stretch is read again. */
    Pos remembers_through;
    uint64_t repeats; /* the lists still to come that were results the first time */
} Forgetting;

static inline bool has_forgotten(const Forgetting *forgetting) {
    return forgetting->checkpoint.region != NULL;
}

/* For a new document, in which nothing is to be forgotten up to a position. */
void forgetting_reset(Forgetting *forgetting, Pos remembers_through);
/* In place of store_execute(), while something is forgotten. */
void forgetting_execute(Forgetting *forgetting, Store *store, const Instruction *code,
                        size_t length, Pos position);
/* In place of store_collect(), for a scanner that stands at `position` in `states`. The result
 * counts what is forgotten too. */
Pos forgetting_collect(Forgetting *forgetting, Store *store, Pos position, IdSlice states,
                       size_t live);
/* Puts the store and `states` back as they were at the checkpoint, and returns its position. No
 * result may be pending. */
Pos forgetting_go_back(Forgetting *forgetting, Store *store, Pos position, Ids *states);
/* Takes the results that were given before going back. */
void forgetting_drop_repeats(Forgetting *forgetting, Store *store);

#endif
