/* By the Myhill–Nerode theorem, a deterministic automaton is the smallest for its language exactly
 * if each state can be reached and each two can be told apart by some word. Courses differ on
 * whether the state that accepts nothing, the sink, is drawn, so here it may or may not be. */
#include "analysis/minimality.h"

#include "analysis/determinism.h"
#include "automaton/classical.h"
#include "automaton/literal.h"
#include "automaton/normal.h"
#include "automaton/quotient.h"
#include "automaton/walk.h"
#include "text/spelling.h"

Verdict complete_verdict(const Automaton *automaton, const CharSet *letters) {
    enum { CLASS_WIDTH = 60 };
    for (State state = 0; state < automaton->state_count; state++) {
        const CharSet *missing = missing_letters(automaton, state, letters);
        if (missing->count == 0)
            continue;
        const char *name = state_caption(automaton, state);
        if (charset_is_all(missing))
            return (Verdict){.reason = textf("%s has no transition on any letter", name)};
        return (Verdict){.reason = textf("%s has no transition on %s", name,
                                         abbreviated(charset_text(missing), CLASS_WIDTH))};
    }
    return VERDICT_HOLDS;
}

static State unreachable_state(const Automaton *automaton) {
    Ids reached = {0};
    PUSH(reached, automaton->start);
    Visited visited = visited_new(automaton->state_count);
    close_over(automaton, VIA_ANY, &reached, &visited);
    for (State state = 0; state < automaton->state_count; state++)
        if (!was_visited(&visited, state))
            return state;
    return NO_STATE;
}

/* The same graph, in which each label that does operations is the opening of a made-up variable.
 * So quotient() can compare bare closes and sets of operations too. */
static const Automaton *with_plain_labels(const Automaton *automaton) {
    Variables *symbols = NEW(Variables);
    Edge *edges = duplicate(automaton->edges, automaton->edge_count, sizeof(Edge));
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        Label *label = &edges[i].label;
        if (label->kind != LABEL_LETTERS && label->kind != LABEL_ASSERT)
            *label = label_op(op_open(variables_add(symbols, label_text(automaton, label))));
    }
    Automaton *plain = duplicate(automaton, 1, sizeof *automaton);
    plain->variables = symbols;
    plain->edges = edges;
    plain->stack = false;
    return plain;
}

static const char *two_sinks(const Automaton *automaton, const bool *useful) {
    State first = NO_STATE;
    for (State state = 0; state < automaton->state_count; state++) {
        if (useful[state])
            continue;
        if (first != NO_STATE)
            return textf("neither %s nor %s leads to a final state, and one sink is enough",
                         state_caption(automaton, first), state_caption(automaton, state));
        first = state;
    }
    return NULL;
}

/* The automaton is trim, so a missing transition differs from any that is there. */
static const char *two_equal_states(const Automaton *trimmed) {
    const State *merged_into;
    quotient(with_plain_labels(trimmed), &merged_into);
    Interner merged = {0};
    for (State state = 0; state < trimmed->state_count; state++) {
        /* Up to the first repeat, each state gets its own number. */
        const State first = (State)intern(&merged, &merged_into[state], sizeof(State));
        if (first != state)
            return textf("no word tells %s and %s apart, so they can be merged",
                         state_caption(trimmed, first), state_caption(trimmed, state));
    }
    return NULL;
}

static const char *reason_against(const Automaton *automaton) {
    const State unreachable = unreachable_state(automaton);
    if (unreachable != NO_STATE)
        return textf("the start does not reach %s", state_caption(automaton, unreachable));
    const char *reason = two_sinks(automaton, reaches_final(automaton));
    if (reason != NULL)
        return reason;
    const Automaton *trimmed = trim(automaton_named(automaton));
    reason = two_equal_states(trimmed);
    if (reason != NULL || is_classical(automaton))
        return reason;
    const uint32_t fewest = minimise(automaton)->state_count;
    if (fewest >= trimmed->state_count)
        return NULL;
    return textf("it has %s, and min(…) has the same mappings with %u",
                 counted(trimmed->state_count, "useful state"), fewest);
}

Verdict minimal_verdict(const Automaton *automaton) {
    Verdict verdict = deterministic_verdict(automaton);
    if (!verdict.holds) {
        verdict.reason = textf("%s, so it is not deterministic", verdict.reason);
        return verdict;
    }
    const char *reason = reason_against(automaton);
    return reason == NULL ? VERDICT_HOLDS : (Verdict){.reason = reason};
}
