/* Proposition 5.5 decides sequentiality by guessing a variable and a path, and keeping only that
 * variable's status along the way. Here the outlook (automaton/outlook.h) finds a misused variable
 * without trying them one by one. The guess of a path then becomes a breadth-first search over
 * pairs of a state and a status, which finds a shortest path at fault.
 *
 * Example. In  p —x⊢→ q,  q —a→ p,  q —⊣x→ r  with r final, the search meets (p, available), (q,
 * open), (p, open), (r, closed), (q, opened twice), …, and reports the path to (r, opened
 * twice). */
#include "analysis/sequentiality.h"

#include "automaton/literal.h"
#include "automaton/outlook.h"
#include "automaton/valid.h"
#include "automaton/walk.h"

/* What a path has done with one variable. The last two are faults that nothing mends. */
typedef enum {
    STATUS_AVAILABLE,
    STATUS_OPEN,
    STATUS_CLOSED,
    STATUS_OPENED_TWICE,
    STATUS_CLOSED_UNOPENED,
    STATUS_COUNT,
} Status;

/* A node of the search, and how the search first came to it. */
typedef struct Arrival {
    State state;
    Status status;
    const Edge *edge; /* NULL at the start */
    const struct Arrival *parent;
    bool seen;
} Arrival;

typedef struct {
    Arrival with[STATUS_COUNT];
} Arrivals;

static Status status_after_op(Status status, Op op) {
    if (status == STATUS_OPENED_TWICE || status == STATUS_CLOSED_UNOPENED)
        return status;
    if (op_closes(op))
        return status == STATUS_OPEN ? STATUS_CLOSED : STATUS_CLOSED_UNOPENED;
    return status == STATUS_AVAILABLE ? STATUS_OPEN : STATUS_OPENED_TWICE;
}

static Status status_after(Status status, const Label *label, Var var) {
    const OpSet ops = label_ops(label);
    for (size_t i = 0; i < ops.count; i++)
        if (op_var(ops.at[i]) == var)
            status = status_after_op(status, ops.at[i]);
    return status;
}

static bool may_end_with(Status status, bool must_assign) {
    return status == STATUS_CLOSED || (status == STATUS_AVAILABLE && !must_assign);
}

static const char *fault_text(Status status, const char *name) {
    switch (status) {
    case STATUS_AVAILABLE:
        return textf("never assigns %s", name);
    case STATUS_OPEN:
        return textf("opens %s and never closes it", name);
    case STATUS_OPENED_TWICE:
        return textf("opens %s twice", name);
    default:
        INVARIANT(status == STATUS_CLOSED_UNOPENED);
        return textf("closes %s when it is not open", name);
    }
}

static Verdict verdict_of_path(const Automaton *automaton, Var var, const Arrival *end) {
    const char *fault = fault_text(end->status, variable_name(automaton->variables, var));
    Verdict verdict = {.reason = textf("a path from the start to a final state %s", fault)};
    VEC(const Edge *) backward = {0};
    for (const Arrival *arrival = end; arrival->edge != NULL; arrival = arrival->parent)
        PUSH(backward, arrival->edge);
    while (backward.count > 0)
        PUSH(verdict.path, edge_text(automaton, POP(backward)));
    return verdict;
}

/* Looks for a shortest path to a final state that misuses the variable or, if `must_assign`, leaves
 * it alone. */
static Verdict verdict_on_variable(const Automaton *automaton, Var var, bool must_assign) {
    Arrivals *arrivals = NEW_ARRAY(Arrivals, automaton->state_count);
    VEC(const Arrival *) queue = {0};
    Arrival *start = &arrivals[automaton->start].with[STATUS_AVAILABLE];
    *start = (Arrival){.state = automaton->start, .status = STATUS_AVAILABLE, .seen = true};
    PUSH(queue, start);
    for (size_t i = 0; i < queue.count; i++) {
        const Arrival *here = queue.at[i];
        if (automaton->final[here->state] && !may_end_with(here->status, must_assign))
            return verdict_of_path(automaton, var, here);
        EACH_EDGE (edge, automaton, here->state) {
            const Status status = status_after(here->status, &edge->label, var);
            Arrival *next = &arrivals[edge->to].with[status];
            if (!next->seen) {
                *next = (Arrival){edge->to, status, edge, here, true};
                PUSH(queue, next);
            }
        }
    }
    return VERDICT_HOLDS;
}

/* A variable that some edge opens, and that some path to a final state leaves alone; or NO_VAR. */
static Var optional_variable(const Automaton *automaton, const Outlook *outlook, State start) {
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const OpSet ops = label_ops(&automaton->edges[i].label);
        Var found = NO_VAR;
        for (size_t k = 0; k < ops.count; k++)
            if (!op_closes(ops.at[k]) &&
                outlook_has(outlook, start, NEXT_NOTHING, op_var(ops.at[k])))
                found = op_var(ops.at[k]);
        if (found != NO_VAR)
            return found;
    }
    return NO_VAR;
}

static Verdict verdict_without_stack(const Automaton *automaton, bool functional) {
    const Automaton *trimmed = trim(automaton);
    const Outlook outlook = outlook_of(trimmed);
    Var suspect = misused_variable(trimmed, &outlook);
    if (suspect == NO_VAR && functional)
        suspect = optional_variable(automaton, &outlook, trimmed->start);
    if (suspect == NO_VAR)
        return VERDICT_HOLDS;
    /* The path is sought in the automaton as it was given, whose states the user knows. */
    return verdict_on_variable(automaton, suspect, functional);
}

/* An edge that no valid run may take, and that leads on to a final state, is a fault already. */
static Verdict verdict_on_blocked_edges(const ValidRuns *runs) {
    const Automaton *stack = runs->source;
    const bool *useful = reaches_final(stack);
    for (size_t i = 0; i < runs->blocked.count; i++) {
        const Blocked *blocked = &runs->blocked.at[i];
        if (!useful[blocked->edge->to])
            continue;
        Verdict verdict = {.reason = "a path to a final state closes on an empty stack"};
        if (blocked->reason != BLOCKED_EMPTY_STACK)
            verdict.reason = textf("a path to a final state opens %s twice",
                                   variable_name(stack->variables, blocked->var));
        PUSH(verdict.path, edge_text(stack, blocked->edge));
        return verdict;
    }
    return VERDICT_HOLDS;
}

/* In the product, each bare close of the stack automaton names its variable. The states get the
 * names of those that they come from, so that a path reads as one of the stack automaton. */
static const Automaton *with_closes_named(const ValidRuns *runs) {
    Automaton *named = duplicate(runs->product, 1, sizeof *named);
    const char **names = NEW_ARRAY(const char *, named->state_count);
    for (State state = 0; state < named->state_count; state++)
        names[state] = state_name(runs->source, runs->source_state.at[state]);
    named->names = names;
    return named;
}

static Verdict verdict_on_paths(const Automaton *automaton, bool functional) {
    if (!automaton->stack)
        return verdict_without_stack(automaton, functional);
    const ValidRuns *runs = valid_runs(automaton);
    const Verdict verdict = verdict_on_blocked_edges(runs);
    if (!verdict.holds)
        return verdict;
    return verdict_without_stack(with_closes_named(runs), functional);
}

Verdict sequential_verdict(const Automaton *automaton) {
    return verdict_on_paths(automaton, false);
}

Verdict functional_verdict(const Automaton *automaton) {
    return verdict_on_paths(automaton, true);
}
