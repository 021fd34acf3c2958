/* A transition's program is the programs of its steps, one after the other and with their registers
 * renamed apart. Where two steps lead to the same DFA state, the later one's mappings are appended
 * to the earlier one's. Last come moves that bring each register to its state's new index.
 *
 * For the configuration [A, B, idle], where A dies, B goes to C, and idle both stays and opens x on
 * its way to D:
 *
 *     r3 = r0 + x⊢;   r1 = r2;   r2 = r3         and the next configuration is [C, D, idle] */
#include "engine/transition.h"

/* After this no DFA state bears the transition's stamp. */
static void renew_stamp(Transition *transition, Dfa *dfa) {
    transition->stamp++;
    if (transition->stamp != 0)
        return;
    for (size_t i = 0; i < dfa->states.count; i++)
        dfa->states.at[i].stamp = 0;
    transition->stamp = 1;
}

/* Computes the steps that are not known yet, and makes room for all that they can need. */
static void fetch_steps(Transition *transition, Dfa *dfa, IdSlice states, Column column) {
    size_t instructions = 1;
    size_t outcomes = 1;
    RESERVE(transition->steps, states.count);
    for (size_t i = 0; i < states.count; i++) {
        const Step *step = dfa_step(dfa, (DfaState)states.at[i], column);
        transition->steps.at[i] = step;
        instructions += step->code_length;
        outcomes += step->outcome_count;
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

void transition_compose(Transition *transition, Dfa *dfa, IdSlice states, Column column) {
    fetch_steps(transition, dfa, states, column);
    renew_stamp(transition, dfa);
    /* In a wide gap this runs for nearly every letter, so what it updates is kept in locals. */
    DfaStateInfo *const infos = dfa->states.at;
    const uint32_t stamp = transition->stamp;
    Instruction *code = transition->code.at;
    uint32_t *const next = transition->next.at;
    uint32_t *const sources = transition->sources.at;
    size_t count = 0;
    bool emits = false;
    uint32_t first_free = (uint32_t)configuration_registers(dfa, states) + 1;

    for (uint32_t own = 1; own <= states.count; own++) {
        const Step step = *transition->steps.at[own - 1];
        const Renaming renaming = {own, first_free - FIRST_TEMPORARY};
        for (const Instruction *local = step.code; local != step.code + step.code_length; local++) {
            *code++ = (Instruction){local->verb, local->op, renamed(renaming, local->target),
                                    renamed(renaming, local->source)};
            emits |= local->verb == DO_EMIT;
        }
        for (const Outcome *outcome = step.outcomes; outcome != step.outcomes + step.outcome_count;
             outcome++) {
            DfaStateInfo *info = &infos[outcome->state];
            const uint32_t source = renamed(renaming, outcome->source);
            if (info->stamp == stamp) {
                *code++ = (Instruction){DO_APPEND, 0, info->stamped_register, source};
                continue;
            }
            info->stamp = stamp;
            info->stamped_register = source;
            sources[count] = source;
            next[count++] = outcome->state;
        }
        first_free = step.register_count + renaming.shift;
    }

    enum { SURELY_NARROW = 1024 };
    if (count > SURELY_NARROW)
        dfa_check_width(dfa, count);
    code =
        add_moves(code, sources, configuration_registers(dfa, (IdSlice){next, count}), &first_free);
    transition->code.count = (size_t)(code - transition->code.at);
    transition->next.count = count;
    transition->register_count = first_free;
    transition->emits = emits;
}

bool transition_move_all(Transition *transition, Dfa *dfa, IdSlice states, Column column) {
    if (states.count == 0 || states.count > transition->next.capacity)
        return false;
    renew_stamp(transition, dfa);
    DfaStateInfo *const infos = dfa->states.at;
    const DfaState *const moves = dfa->plain_moves.at + column;
    const size_t stride = dfa_move_index(dfa, 1, 0);
    const uint32_t stamp = transition->stamp;
    for (size_t i = 0; i < states.count; i++) {
        const DfaState next = moves[states.at[i] * stride];
        if (next == DEAD_STATE || infos[next].stamp == stamp)
            return false;
        infos[next].stamp = stamp;
        transition->next.at[i] = next;
    }
    transition->next.count = states.count;
    return true;
}

static bool touches(const Instruction *instruction, uint32_t register_number) {
    return instruction->source == register_number || instruction->target == register_number;
}

/* `r3 = r0 + x⊢; r1 = r3` becomes `r1 = r0 + x⊢`, if nothing in between uses r1 or r3. Says whether
 * it found such an instruction among the last few of the `length` in `code`. */
static bool absorb_move(Instruction *code, size_t length, Instruction move) {
    enum { LOOK_BACK = 8 };
    for (size_t back = 1; back <= MIN(length, LOOK_BACK); back++) {
        Instruction *earlier = &code[length - back];
        if (earlier->verb == DO_EXTEND && earlier->target == move.source) {
            earlier->target = move.target;
            return true;
        }
        if (touches(earlier, move.source) || touches(earlier, move.target))
            return false;
    }
    return false;
}

void transition_shorten(Transition *transition) {
    Instruction *code = transition->code.at;
    size_t kept = 0;
    for (size_t i = 0; i < transition->code.count; i++)
        if (code[i].verb != DO_MOVE || !absorb_move(code, kept, code[i]))
            code[kept++] = code[i];
    transition->code.count = kept;
}
