#include "analysis/determinism.h"

#include "automaton/literal.h"

/* Whether some one symbol fits both labels. A set of one operation counts as that operation. */
static bool labels_clash(const Label *a, const Label *b) {
    if (a->kind == LABEL_LETTERS && b->kind == LABEL_LETTERS)
        return charset_overlaps(a->letters, b->letters);
    const OpSet left = label_ops(a);
    const OpSet right = label_ops(b);
    if (left.count == 1 && right.count == 1)
        return left.at[0] == right.at[0];
    return label_compare(a, b) == 0;
}

/* The first earlier edge that leads from the same state to another on the same symbol, or NULL. */
static const Edge *rival_of(const Automaton *automaton, const Edge *edge) {
    for (const Edge *rival = automaton->edges + automaton->first_edge[edge->from]; rival < edge;
         rival++)
        if (rival->to != edge->to && labels_clash(&rival->label, &edge->label))
            return rival;
    return NULL;
}

static const char *fault_text(const Automaton *automaton, const Edge *edge, const Edge *rival) {
    if (edge->label.kind == LABEL_EPSILON)
        return "an ε-transition";
    INVARIANT(rival != NULL);
    Label common = edge->label;
    if (edge->label.kind == LABEL_LETTERS)
        common = label_letters(charset_intersection(rival->label.letters, edge->label.letters));
    return textf("two transitions on %s", label_text(automaton, &common));
}

Verdict deterministic_verdict(const Automaton *automaton) {
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        task_poll();
        const Edge *edge = &automaton->edges[i];
        const Edge *rival = rival_of(automaton, edge);
        if (rival == NULL && edge->label.kind != LABEL_EPSILON)
            continue;
        Verdict verdict = {.reason = textf("%s has %s", state_text(automaton, edge->from),
                                           fault_text(automaton, edge, rival))};
        if (rival != NULL)
            PUSH(verdict.path, edge_text(automaton, rival));
        PUSH(verdict.path, edge_text(automaton, edge));
        return verdict;
    }
    return VERDICT_HOLDS;
}
