/* The configuration of a pass over a document, which may be in the table (table.h) or out of it. */
#ifndef SPANLAB_ENGINE_LIVE_H
#define SPANLAB_ENGINE_LIVE_H

#include "engine/caches.h"

/* It grows in the current region. */
typedef struct {
    Config config; /* the live DFA states, as a row of the table; or NO_CONFIG, and then… */
    Ids states;    /* …they are here */
} Live;

static inline bool live_is_in_table(const Live *live) {
    return live->config != NO_CONFIG;
}

static inline IdSlice live_states(const Live *live, const Caches *caches) {
    if (live_is_in_table(live))
        return table_states(&caches->table, live->config);
    return (IdSlice){live->states.at, live->states.count};
}

/* Does nothing if it is out already. */
static inline void live_leave_table(Live *live, const Caches *caches) {
    if (!live_is_in_table(live))
        return;
    const IdSlice states = live_states(live, caches);
    live->states.count = 0;
    ids_append(&live->states, states.at, states.count);
    live->config = NO_CONFIG;
}

/* Moves on by one column, out of the table. Says whether it has composed a transition, whose
 * program the caller must then run. It may flush the caches, and `also_kept` is for
 * caches_flush_if_full(). */
static inline bool live_step(Live *live, Caches *caches, Column column, Ids *also_kept) {
    COSTLY_INVARIANT(!live_is_in_table(live));
    Transition *transition = &caches->transition;
    const bool has_program =
        !transition_move_all(transition, caches->table.dfa, live_states(live, caches), column);
    if (has_program) {
        caches_flush_if_full(caches, &live->states, also_kept);
        caches_compose(caches, live_states(live, caches), column);
    }
    const Ids next = transition->next;
    transition->next = live->states; /* its memory is used again */
    live->states = next;
    return has_program;
}

#endif
