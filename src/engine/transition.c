/* A transition's program is the programs of its steps, one after the other and with their registers
 * renamed apart. Where two steps lead to the same DFA state, the later one's mappings are appended
 * to the earlier one's. Last come moves that bring each register to its state's new index.
 *
 * For the configuration [A, B, idle], where A dies, B goes to C, and idle both stays and opens x on
 * its way to D:
 *
 *     r3 = r0 + x⊢;   r1 = r2;   r2 = r3         and the next configuration is [C, D, idle] */
#include "engine/transition.h"

enum { FEW_STATES = 5 };

/* After this no DFA state bears the transition's stamp. */
static void renew_stamp(Transition *transition, Dfa *dfa) {
    transition->stamp++;
    if (transition->stamp != 0)
        return;
    for (size_t i = 0; i < dfa->states.count; i++)
        dfa->states.at[i].stamp = 0;
    transition->stamp = 1;
}

/* Computes the moves that are not known yet, and makes room for all that they can need. */
static void fetch_moves(Transition *transition, Dfa *dfa, IdSlice states, Column column) {
    size_t instructions = 1;
    size_t outcomes = states.count + 1;
    RESERVE(transition->moves, states.count);
    for (size_t i = 0; i < states.count; i++) {
        DfaMove move = *dfa_move(dfa, (DfaState)states.at[i], column);
        if (move == UNKNOWN_MOVE)
            move = dfa_compute_step(dfa, (DfaState)states.at[i], column);
        transition->moves.at[i] = move;
        if (move >= FIRST_KEPT_MOVE) {
            const Step *step = dfa->steps.at[move - FIRST_KEPT_MOVE];
            instructions += step->code_length;
            outcomes += step->outcome_count;
        }
    }
    /* An outcome costs one append, or two moves at most. */
    RESERVE(transition->code, instructions + 2 * outcomes);
    RESERVE(transition->next, outcomes);
    RESERVE(transition->sources, outcomes);
}

/* Where the registers of one step are among those of the whole transition. */
typedef struct {
    uint32_t own;
    uint32_t shift; /* what is added to the number of a temporary */
} Renaming;

static inline uint32_t renamed(Renaming renaming, uint32_t local) {
    if (local >= FIRST_TEMPORARY)
        return local + renaming.shift;
    return local == OWN_REGISTER ? renaming.own : UNIT_REGISTER;
}

/* Writes moves that fill the registers from 1 to `count` from `sources`, and returns their end.
 * The moves go upwards, so a source below its target would be overwritten too early; it is saved in
 * a free register first. */
static inline Instruction *add_moves(Instruction *code, uint32_t *sources, size_t count,
                                     uint32_t *first_free) {
    *first_free = MAX(*first_free, (uint32_t)count + 1);
    for (uint32_t target = 1; target <= count; target++)
        if (sources[target - 1] < target) {
            const uint32_t saved = (*first_free)++;
            *code++ = (Instruction){DO_MOVE, 0, saved, sources[target - 1]};
            sources[target - 1] = saved;
        }
    for (uint32_t target = 1; target <= count; target++)
        if (sources[target - 1] != target)
            *code++ = (Instruction){DO_MOVE, 0, target, sources[target - 1]};
    return code;
}

/* A transition in the making. In a wide gap one is made for nearly every letter, so this is a local
 * that the compiler can keep in registers. */
typedef struct {
    DfaStateInfo *infos;
    uint32_t stamp;
    Instruction *code; /* the end of the program so far */
    uint32_t *next, *sources;
    size_t count;
    uint32_t first_free;
    bool emits;
} Composition;

static inline void add_outcome(Composition *so_far, DfaState state, uint32_t source) {
    DfaStateInfo *info = &so_far->infos[state];
    if (info->stamp == so_far->stamp) {
        *so_far->code++ = (Instruction){DO_APPEND, 0, info->stamped_register, source};
        return;
    }
    info->stamp = so_far->stamp;
    info->stamped_register = source;
    so_far->sources[so_far->count] = source;
    so_far->next[so_far->count++] = state;
}

static inline void add_step(Composition *so_far, Step step, uint32_t own) {
    const Renaming renaming = {own, so_far->first_free - FIRST_TEMPORARY};
    for (const Instruction *local = step.code; local != step.code + step.code_length; local++) {
        *so_far->code++ = (Instruction){local->verb, local->op, renamed(renaming, local->target),
                                        renamed(renaming, local->source)};
        so_far->emits |= local->verb == DO_EMIT;
    }
    for (uint32_t i = 0; i < step.outcome_count; i++)
        add_outcome(so_far, step.outcomes[i].state, renamed(renaming, step.outcomes[i].source));
    so_far->first_free = step.register_count + renaming.shift;
}

void transition_compose(Transition *transition, Dfa *dfa, IdSlice states, Column column) {
    enum { SURELY_NARROW = 1024 };
    fetch_moves(transition, dfa, states, column);
    renew_stamp(transition, dfa);
    Composition so_far = {.infos = dfa->states.at,
                          .stamp = transition->stamp,
                          .code = transition->code.at,
                          .next = transition->next.at,
                          .sources = transition->sources.at,
                          .first_free = (uint32_t)configuration_registers(dfa, states) + 1};
    /* The idle state has no register. Its plain move leads to an idle state, which needs none. */
    const DfaMove *moves = transition->moves.at;
    for (uint32_t own = 1; own <= states.count; own++) {
        const DfaMove move = moves[own - 1];
        if (move < DEAD_STATE)
            add_outcome(&so_far, (DfaState)move, own);
        else if (move != DEAD_STATE)
            add_step(&so_far, *dfa->steps.at[move - FIRST_KEPT_MOVE], own);
    }
    if (so_far.count > SURELY_NARROW)
        dfa_check_width(dfa, so_far.count);
    const size_t registers = configuration_registers(dfa, (IdSlice){so_far.next, so_far.count});
    const Instruction *end = add_moves(so_far.code, so_far.sources, registers, &so_far.first_free);
    transition->code.count = (size_t)(end - transition->code.at);
    transition->first_move = (size_t)(so_far.code - transition->code.at);
    transition->next.count = so_far.count;
    transition->next_registers = registers;
    transition->register_count = so_far.first_free;
    transition->emits = so_far.emits;
}

bool transition_move_all(Transition *transition, Dfa *dfa, IdSlice states, Column column) {
    if (states.count == 0 || states.count > transition->next.capacity)
        return false;
    renew_stamp(transition, dfa);
    DfaStateInfo *const infos = dfa->states.at;
    const DfaMove *const moves = dfa->moves.at + column;
    const size_t row_length = dfa_row_length(dfa);
    const uint32_t stamp = transition->stamp;
    for (size_t i = 0; i < states.count; i++) {
        const DfaMove next = moves[states.at[i] * row_length];
        if (next >= DEAD_STATE || infos[next].stamp == stamp)
            return false;
        infos[next].stamp = stamp;
        transition->next.at[i] = next;
    }
    transition->next.count = states.count;
    return true;
}

/* It is inlined for each `count`, so that the states stay in the processor's registers. */
__attribute__((always_inline)) static inline const uint8_t *
move_few(const Dfa *dfa, uint32_t *states, size_t count, const Column *columns, const uint8_t *at,
         const uint8_t *end) {
    const size_t row_length = dfa_row_length(dfa);
    DfaMove here[FEW_STATES];
#pragma GCC unroll 5
    for (size_t i = 0; i < count; i++)
        here[i] = states[i];
    for (; at < end && *at < ASCII_LETTERS; at++) {
        const DfaMove *moves = dfa->moves.at + columns[*at];
        DfaMove next[FEW_STATES];
#pragma GCC unroll 5
        for (size_t i = 0; i < count; i++) {
            next[i] = moves[here[i] * row_length];
            if (next[i] >= DEAD_STATE)
                goto stop;
#pragma GCC unroll 5
            for (size_t earlier = 0; earlier < i; earlier++)
                if (next[earlier] == next[i])
                    goto stop;
        }
#pragma GCC unroll 5
        for (size_t i = 0; i < count; i++)
            here[i] = next[i];
    }
stop:
#pragma GCC unroll 5
    for (size_t i = 0; i < count; i++)
        states[i] = here[i];
    return at;
}

static const uint8_t *move_as_known(const Dfa *dfa, Ids *states, const Column *columns,
                                    const uint8_t *at, const uint8_t *end) {
    switch (states->count) {
    case 2:
        return move_few(dfa, states->at, 2, columns, at, end);
    case 3:
        return move_few(dfa, states->at, 3, columns, at, end);
    case 4:
        return move_few(dfa, states->at, 4, columns, at, end);
    default:
        return move_few(dfa, states->at, FEW_STATES, columns, at, end);
    }
}

/* Says whether any move was not known. */
static bool learn_moves(Dfa *dfa, const Ids *states, Column column) {
    bool has_learnt = false;
    EACH (state, *states)
        if (*dfa_move(dfa, (DfaState)*state, column) == UNKNOWN_MOVE) {
            dfa_compute_step(dfa, (DfaState)*state, column);
            has_learnt = true;
        }
    return has_learnt;
}

const uint8_t *states_move_far(Dfa *dfa, Ids *states, const Column *columns, const uint8_t *at,
                               const uint8_t *end) {
    enum { MOST_LEARNT = 16 }; /* then the caller must see whether the cache is full */
    if (states->count < 2 || states->count > FEW_STATES)
        return at;
    for (size_t learnt = 0;; learnt++) {
        at = move_as_known(dfa, states, columns, at, end);
        if (at == end || *at >= ASCII_LETTERS || learnt == MOST_LEARNT ||
            !learn_moves(dfa, states, columns[*at]))
            return at;
    }
}
