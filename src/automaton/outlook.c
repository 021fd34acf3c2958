#include "automaton/outlook.h"

#include "automaton/walk.h"

#include <string.h>

static Bits *sets_of(const Outlook *outlook, State state) {
    return outlook->sets + (size_t)state * NEXT_KINDS * outlook->words;
}

/* Carries the target's outlook back over an edge, and says whether the source's grew. */
static bool carry_back(const Outlook *outlook, const Edge *edge, Bits *carried) {
    const size_t words = outlook->words;
    memcpy(carried, sets_of(outlook, edge->to), NEXT_KINDS * words * sizeof(Bits));
    const OpSet ops = label_ops(&edge->label);
    for (size_t i = ops.count; i-- > 0;) {
        for (Next next = 0; next < NEXT_KINDS; next++)
            bits_remove(carried + next * words, op_var(ops.at[i]));
        bits_add(carried + (op_closes(ops.at[i]) ? NEXT_CLOSE : NEXT_OPEN) * words,
                 op_var(ops.at[i]));
    }
    return bits_unite(sets_of(outlook, edge->from), carried, NEXT_KINDS * words);
}

Outlook outlook_of(const Automaton *automaton) {
    const size_t words = bits_words(variables_count(automaton->variables));
    const Outlook outlook = {words, NEW_ARRAY(Bits, automaton->state_count * words * NEXT_KINDS)};
    if (words == 0)
        return outlook;
    const Scratch scratch = scratch_begin();
    const Automaton *reversed = automaton_reversed(automaton, NULL);
    Bits *carried = NEW_ARRAY(Bits, NEXT_KINDS * words);
    bool *queued = NEW_ARRAY(bool, automaton->state_count);
    Ids work = postorder(automaton);
    for (size_t i = 0; i < work.count; i++) {
        queued[work.at[i]] = true;
        if (automaton->final[work.at[i]])
            memset(sets_of(&outlook, (State)work.at[i]) + NEXT_NOTHING * words, 0xFF,
                   words * sizeof(Bits));
    }
    for (size_t i = 0; i < work.count; i++) {
        const uint32_t state = work.at[i];
        bool grew = false;
        task_poll();
        queued[state] = false;
        EACH_EDGE (edge, automaton, state)
            grew |= carry_back(&outlook, edge, carried);
        EACH_EDGE (edge, reversed, state)
            if (grew && !queued[edge->to]) {
                queued[edge->to] = true;
                PUSH(work, edge->to);
            }
    }
    scratch_end(scratch);
    return outlook;
}

Var misused_variable(const Automaton *trimmed, const Outlook *outlook) {
    for (Var var = 0; var < variables_count(trimmed->variables); var++)
        if (outlook_has(outlook, trimmed->start, NEXT_CLOSE, var))
            return var;
    for (uint32_t i = 0; i < trimmed->edge_count; i++) {
        const Edge *edge = &trimmed->edges[i];
        const OpSet ops = label_ops(&edge->label);
        for (size_t k = 0; k < ops.count; k++) {
            const Var var = op_var(ops.at[k]);
            if (k + 1 < ops.count && op_var(ops.at[k + 1]) == var)
                continue;
            if (outlook_has(outlook, edge->to, NEXT_OPEN, var) ||
                outlook_has(outlook, edge->to, op_closes(ops.at[k]) ? NEXT_CLOSE : NEXT_NOTHING,
                            var))
                return var;
        }
    }
    return NO_VAR;
}
