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
    bool idle;    /* its one partial mapping is the empty one, so it needs no register */
    bool waiting; /* it depends on no run that has read a letter beyond the prefilter's cut */
    /* These two may be true in vain, but are never false wrongly. */
    bool may_emit;    /* its mappings can still be emitted as they stand */
    bool may_operate; /* they can still do an operation */
    /* For transition.c, to notice when two steps lead here. */
    uint32_t stamp, stamped_register;
} DfaStateInfo;

/* What a letter does to a state. Nearly always it just leads to another state, or to DEAD_STATE,
 * and then the move is that state. From FIRST_KEPT_MOVE on, it stands for an index into `steps` or
 * `diagrams`. So a state costs four bytes a column, and a letter in a wide gap one load. */
typedef uint32_t DfaMove;
#define FIRST_KEPT_MOVE ((DfaMove)DEAD_STATE + 1)
#define UNKNOWN_MOVE UINT32_MAX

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
    /* A bit for each of some columns that do the same to the state as this one. The function may be
     * NULL. */
    Bits (*columns_alike)(const Dfa *dfa, DfaState state, Column column);
} DfaKind;

/* Each kind embeds this at the start of its own structure. */
struct Dfa {
    const DfaKind *kind;
    const Plan *plan;
    Dfa *operand;   /* of a wrapper; otherwise NULL */
    Region *region; /* the cache: all from here to `families` */
    Interner keys;  /* for each state, what it stands for */
    VEC(DfaStateInfo) states;
    VEC(DfaMove) moves; /* for each state, a row with one for each column */
    /* What the moves refer to. A wrapper's operand has diagrams, and any other DFA has steps. */
    VEC(const Step *) steps;
    VEC(Decisions) diagrams;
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
DfaMove dfa_compute_step(Dfa *dfa, DfaState state, Column column);
DfaMove dfa_compute_decisions(Dfa *dfa, DfaState state, Column column);
/* The bytes in the cache, with those of its operands. */
size_t dfa_size(const Dfa *dfa);
/* Empties the cache of all but the states in two lists, which are numbered anew in place. The
 * region that the DFA was made in must be current. */
void dfa_flush(Dfa *dfa, Ids *kept, Ids *also_kept);
/* Fails with FAULT_TOO_LARGE if so many states, or decisions, at one position show that
 * determinising is hopeless. */
void dfa_check_width(const Dfa *dfa, size_t count);

static inline size_t dfa_row_length(const Dfa *dfa) {
    return (size_t)dfa->plan->end_column + 1;
}

static inline DfaMove *dfa_move(const Dfa *dfa, DfaState state, Column column) {
    return &dfa->moves.at[state * dfa_row_length(dfa) + column];
}

/* For a wrapper, about its operand. The result is valid until the next flush. */
static inline Decisions dfa_decisions(Dfa *operand, DfaState state, Column column) {
    DfaMove move = *dfa_move(operand, state, column);
    if (move == UNKNOWN_MOVE)
        move = dfa_compute_decisions(operand, state, column);
    if (move == DEAD_STATE)
        return (Decisions){NULL, 0};
    return operand->diagrams.at[move - FIRST_KEPT_MOVE];
}

#endif
