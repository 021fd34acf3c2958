/* The product of an automaton with the status of its variables (status.h). An edge is taken only if
 * its operations are valid; those that are not are recorded, so that the debugger can say why a run
 * died.
 *
 * Example: in x{"a"}*, the loop leads back to x⊢ with x closed. The product has a second copy of
 * the state before x⊢ for that, and from it the edge is blocked as a reuse. */
#include "automaton/valid.h"

#include "automaton/status.h"
#include "automaton/walk.h"

/* The bare `close` of a stack automaton becomes the close of the variable that was opened last. */
static bool pop_variable(Status *status, Label *label, Blocked *blocked) {
    if (status->stack.count == 0) {
        blocked->reason = BLOCKED_EMPTY_STACK;
        return false;
    }
    *label = label_op(op_close((Var)POP(status->stack)));
    /* The variable is open, so this is refused only if its status has been forgotten. */
    (void)status_apply(status, label->op);
    return true;
}

/* Applies an edge to the working status. If it is valid, gives its label in the product; if not,
 * fills in why it is blocked and returns false. */
static bool take_edge(StatusProduct *product, const Edge *edge, Label *label, Blocked *blocked) {
    Status *status = &product->status;
    *label = edge->label;
    if (label->kind == LABEL_POP)
        return pop_variable(status, label, blocked);
    const OpSet ops = label_ops(&edge->label);
    for (size_t i = 0; i < ops.count; i++) {
        const Op op = ops.at[i];
        if (!status_apply(status, op)) {
            blocked->reason = op_closes(op) ? BLOCKED_NOT_OPEN : BLOCKED_REUSE;
            blocked->var = op_var(op);
            return false;
        }
        if (product->source->stack)
            PUSH(status->stack, op_var(op));
    }
    return true;
}

const ValidRuns *valid_runs(const Automaton *source) {
    ValidRuns *runs = NEW(ValidRuns);
    StatusProduct product = status_product(source);
    Builder *builder = &product.builder;
    for (State state = 0; state < builder_count(builder); state++) {
        status_load(&product, state);
        const State source_state = product.status.state;
        PUSH(runs->source_state, source_state);
        builder->final.at[state] = source->final[source_state];
        EACH_EDGE (edge, source, source_state) {
            Blocked blocked = {.from = state, .edge = edge, .var = NO_VAR};
            Label label;
            status_load(&product, state);
            if (take_edge(&product, edge, &label, &blocked)) {
                add_edge_for(builder, state, status_store(&product, edge->to), label, edge->origin);
                PUSH(runs->source_edge, edge);
            } else {
                PUSH(runs->blocked, blocked);
            }
        }
    }
    runs->source = source;
    runs->product = builder_finish(builder, 0);
    /* Edges were made in order of their sources, so sorting has left their indexes alone. */
    INVARIANT(runs->source_edge.count == runs->product->edge_count);
    return runs;
}

/* A set of operations becomes a chain of them, in the order of the set. */
static void add_chain(Builder *builder, const Edge *edge) {
    const OpSet ops = label_ops(&edge->label);
    if (ops.count == 0) {
        add_edge(builder, edge->from, edge->to, edge->label);
        return;
    }
    State from = edge->from;
    for (size_t i = 0; i < ops.count; i++) {
        const State to = i + 1 < ops.count ? add_state(builder) : edge->to;
        add_edge(builder, from, to, label_op(ops.at[i]));
        from = to;
    }
}

const Automaton *plain_automaton(const Automaton *automaton) {
    if (automaton->stack)
        return valid_runs(trim(automaton))->product;
    if (!automaton_has(automaton, LABEL_OP_SET))
        return automaton;
    Builder builder = builder_like(automaton);
    for (State state = 0; state < automaton->state_count; state++) {
        add_state(&builder);
        builder.final.at[state] = automaton->final[state];
    }
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        add_chain(&builder, &automaton->edges[i]);
    return builder_finish(&builder, automaton->start);
}
