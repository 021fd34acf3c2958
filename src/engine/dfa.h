/* A deterministic automaton over letters and variable operations, built only as far as a document
 * leads it, in a cache that can be emptied at any time. This is the lazy DFA of RE2, with one
 * addition: a transition is a step (step.h), which branches on the operations before its letter.
 *
 * A partial mapping is the operations done so far, with their positions. As the automaton is
 * deterministic, each partial mapping is in exactly one state, and so is found and counted once.
 *
 * This file has the cache. What a state stands for is up to the kind of DFA: see runs.h and
 * wrapped.h. */
#ifndef SPANLAB_ENGINE_DFA_H
#define SPANLAB_ENGINE_DFA_H

#include "engine/plan.h"
#include "engine/step.h"

typedef struct {
    /* By column; each is NULL until it is needed. A wrapper's operand has diagrams, not steps. */
    union {
        const Step **steps;
        const Decisions **diagrams;
    };
    bool idle;    /* its one partial mapping is the empty one, so it needs no register */
    bool waiting; /* it depends on no run that has read a letter beyond the prefilter's cut */
    /* These two may be true in vain, but are never false wrongly. */
    bool may_emit;    /* its mappings can still be emitted as they stand */
    bool may_operate; /* they can still do an operation */
    /* For transition.c, to notice when two steps lead here. */
    uint32_t stamp, stamped_register;
} DfaStateInfo;

typedef struct Dfa Dfa;

typedef struct {
    /* The idle state at a place where the automaton starts, after a letter of this side. */
    DfaState (*start)(Dfa *dfa, Side before);
    /* If no operation can come before the letter, sets where that leads and says true. This is the
     * usual case, and leaves no garbage. The function may be NULL. */
    bool (*read_plainly)(Dfa *dfa, DfaState state, Column column, Arrival *arrival);
    /* The general case, in the current region. */
    Decisions (*decide)(Dfa *dfa, DfaState state, Column column);
    /* During a flush: the state of the new cache that equals one of the old. */
    DfaState (*carry_over)(Dfa *dfa, DfaState old);
    /* Appends a description that is equal for equal states of any two DFAs of one plan. */
    void (*describe)(const Dfa *dfa, DfaState state, Ids *out);
} DfaKind;

/* Each kind embeds this at the start of its own structure. */
struct Dfa {
    const DfaKind *kind;
    const Plan *plan;
    Dfa *operand;   /* of a wrapper; otherwise NULL */
    Region *region; /* the cache: the next five, and all steps */
    Interner keys;  /* for each state, what it stands for */
    VEC(DfaStateInfo) states;
    /* For each state and column, where a known step leads if it does nothing else; or DEAD_STATE.
     * In a wide gap nearly all steps are such, and this is one load where a Step is three. */
    VEC(DfaState) plain_moves;
    VEC(Kinship) kinships; /* for each state, if they are subsets and there are wrappers */
    Interner families;
    /* During a flush. */
    Region *old_region;
    Interner old_keys;
};

/* Its cache is a child of the current region. */
Dfa dfa_new(const DfaKind *kind, const Plan *plan, Dfa *operand);
/* The state with this key. Sets `*is_new` if it was added; the caller then fills in its flags. */
DfaState dfa_intern(Dfa *dfa, const Ids *key, bool *is_new);
const Step *dfa_compute_step(Dfa *dfa, DfaState state, Column column);
const Decisions *dfa_compute_decisions(Dfa *dfa, DfaState state, Column column);
/* The bytes in the cache, with those of its operands. */
size_t dfa_size(const Dfa *dfa);
/* Empties the cache of all but the states in two lists, which are numbered anew in place. The
 * region that the DFA was made in must be current. */
void dfa_flush(Dfa *dfa, Ids *kept, Ids *also_kept);
/* Fails with FAULT_TOO_LARGE if so many states, or decisions, at one position show that
 * determinising is hopeless. */
void dfa_check_width(const Dfa *dfa, size_t count);

static inline const Step *dfa_step(Dfa *dfa, DfaState state, Column column) {
    const Step *step = dfa->states.at[state].steps[column];
    return step != NULL ? step : dfa_compute_step(dfa, state, column);
}

static inline size_t dfa_move_index(const Dfa *dfa, DfaState state, Column column) {
    return (size_t)state * (dfa->plan->end_column + 1) + column;
}

/* For a wrapper, about its operand. The result is valid until the next flush. */
static inline Decisions dfa_decisions(Dfa *operand, DfaState state, Column column) {
    const Decisions *known = operand->states.at[state].diagrams[column];
    return known != NULL ? *known : *dfa_compute_decisions(operand, state, column);
}

#endif
