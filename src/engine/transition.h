/* What one letter does to a configuration: the list of all DFA states that hold partial mappings,
 * the oldest first. The state at index i keeps its mappings in register i + 1. The idle state, if
 * it is alive, is the last, and has no register. */
#ifndef SPANLAB_ENGINE_TRANSITION_H
#define SPANLAB_ENGINE_TRANSITION_H

#include "engine/dfa.h"

/* A zeroed one is ready for use, and is meant to be reused. It grows in the current region. */
typedef struct {
    Ids next;                /* the configuration after the letter */
    VEC(Instruction) code;   /* takes the registers from the one configuration to the other */
    size_t first_move;       /* the program's moves are its last instructions */
    uint32_t register_count; /* with the temporary ones */
    size_t next_registers;   /* those that `next` uses */
    bool emits;
    /* Work space. */
    VEC(DfaMove) moves;
    Ids sources; /* for each state of `next`, the register in which the steps leave its mappings */
    uint32_t stamp; /* marks the DFA states that are in `next` already */
} Transition;

/* The number of registers that a configuration uses, the unit register apart. */
static inline size_t configuration_registers(const Dfa *dfa, IdSlice states) {
    if (states.count > 0 && dfa->states.at[states.at[states.count - 1]].idle)
        return states.count - 1;
    return states.count;
}

/* Puts the steps of all `states` together. A DFA must always be used with the same Transition. */
void transition_compose(Transition *transition, Dfa *dfa, IdSlice states, Column column);
/* The usual case, faster: each state has a known step to one other, and no two meet. Then the
 * registers stay as they are, and only `next` is set. Otherwise it says false. */
bool transition_move_all(Transition *transition, Dfa *dfa, IdSlice states, Column column);
/* The same for many ASCII letters in a row, as far as it goes, in place, and only for a few states.
 * `columns` has that of each byte. Returns the first byte that it has not passed. */
const uint8_t *states_move_far(Dfa *dfa, Ids *states, const Column *columns, const uint8_t *at,
                               const uint8_t *end);

#endif
