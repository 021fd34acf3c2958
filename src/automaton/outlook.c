/* The outlook is a backward data-flow analysis, like that of live variables in a compiler. A final
 * state has NEXT_NOTHING for every variable. An edge hands the outlook of its target back to its
 * source, except that for a variable on which it operates, that operation is what comes next. The
 * sets only grow, so repeating this comes to rest.
 *
 * Example: in x{"a"}? "b", x has NEXT_OPEN and NEXT_NOTHING at the start, only NEXT_CLOSE before
 * and after the a, and only NEXT_NOTHING from then on. */
#include "automaton/outlook.h"

#include "automaton/walk.h"

#include <string.h>

/* Carries the target's outlook back over an edge, and says whether the source's grew. `carried` is
 * an outlook for one state, as room to work in. */
static bool carry_back(const Outlook *outlook, const Edge *edge, const Outlook *carried) {
    const size_t words = NEXT_KINDS * outlook->words; /* a state's sets lie side by side */
    memcpy(carried->sets, outlook_set(outlook, edge->to, 0), words * sizeof(Bits));
    const OpSet ops = label_ops(&edge->label);
    for (size_t i = ops.count; i-- > 0;) {
        const Op op = ops.at[i];
        for (Next next = 0; next < NEXT_KINDS; next++)
            bits_remove(outlook_set(carried, 0, next), op_var(op));
        bits_add(outlook_set(carried, 0, op_closes(op) ? NEXT_CLOSE : NEXT_OPEN), op_var(op));
    }
    return bits_unite(outlook_set(outlook, edge->from, 0), carried->sets, words);
}

static Outlook empty_outlook(size_t state_count, size_t words) {
    return (Outlook){words, NEW_ARRAY(Bits, state_count * words * NEXT_KINDS)};
}

Outlook outlook_of(const Automaton *automaton) {
    const size_t words = bits_words(variables_count(automaton->variables));
    const Outlook outlook = empty_outlook(automaton->state_count, words);
    if (words == 0)
        return outlook;
    const Scratch scratch = scratch_begin();
    const Automaton *reversed = automaton_reversed(automaton, NULL);
    const Outlook carried = empty_outlook(1, words);
    bool *queued = NEW_ARRAY(bool, automaton->state_count);
    /* In this order targets come before sources, so without cycles one pass is enough. */
    Ids queue = postorder(automaton);
    for (size_t i = 0; i < queue.count; i++) {
        const State state = (State)queue.at[i];
        queued[state] = true;
        if (automaton->final[state])
            memset(outlook_set(&outlook, state, NEXT_NOTHING), 0xFF, words * sizeof(Bits));
    }
    for (size_t i = 0; i < queue.count; i++) {
        const State state = (State)queue.at[i];
        task_poll();
        queued[state] = false;
        bool grew = false;
        EACH_EDGE (edge, automaton, state)
            grew |= carry_back(&outlook, edge, &carried);
        if (!grew)
            continue;
        EACH_EDGE (edge, reversed, state)
            if (!queued[edge->to]) {
                queued[edge->to] = true;
                PUSH(queue, edge->to);
            }
    }
    scratch_end(scratch);
    return outlook;
}

/* After an open, only the close may come next. After a close, only nothing may. */
static bool is_misused_after(const Outlook *outlook, Op op, State target) {
    const Var var = op_var(op);
    if (op_closes(op))
        return outlook_mentions(outlook, target, var);
    return outlook_has(outlook, target, NEXT_OPEN, var) ||
           outlook_has(outlook, target, NEXT_NOTHING, var);
}

/* A path is sequential if its operations on each variable are none, or an open and then a close.
 * That is a condition on neighbouring operations, and in a trim automaton every path is part of an
 * accepting one. So it is enough to check what can follow the start and each operation. */
Var misused_variable(const Automaton *trimmed, const Outlook *outlook) {
    for (Var var = 0; var < variables_count(trimmed->variables); var++)
        if (outlook_has(outlook, trimmed->start, NEXT_CLOSE, var))
            return var;
    for (uint32_t i = 0; i < trimmed->edge_count; i++) {
        const Edge *edge = &trimmed->edges[i];
        const OpSet ops = label_ops(&edge->label);
        for (size_t k = 0; k < ops.count; k++) {
            const Var var = op_var(ops.at[k]);
            const bool closed_in_this_set = k + 1 < ops.count && op_var(ops.at[k + 1]) == var;
            if (!closed_in_this_set && is_misused_after(outlook, ops.at[k], edge->to))
                return var;
        }
    }
    return NO_VAR;
}
