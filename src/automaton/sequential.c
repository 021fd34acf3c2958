/* Making an automaton sequential: Proposition 5.6 of the paper. Its proof goes through a union of
 * paths; we build the product with the status of the variables (status.h) instead, which is often
 * far smaller.
 *
 * The product has only valid runs. But a valid run may leave a variable open, and a sequential one
 * may not. Such a variable is unassigned, so its open can become ε. Whether it will be closed is
 * not known when it opens, so the product guesses:
 *
 *   - it will be closed: the open stays, and no state is final while the variable is open;
 *   - it will not: the open becomes ε, and the variable counts as closed, so that any further
 *     operation on it kills the run.
 *
 * Example: p --x⊢--> q --a--> r --⊣x--> s, where r and s are final, has the mappings {x} and {} on
 * "a". The result has one path for each: x⊢ a ⊣x, and ε a. */
#include "automaton/valid.h"

#include "automaton/status.h"
#include "automaton/walk.h"

/* Whether, from `target`, each open variable can still be closed, and each closed one left alone.
 * This is what lets a status be forgotten: no variable is open any more by then. */
static bool is_hopeful(const StatusProduct *product, State target) {
    const Ids *last_ops = &product->status.last_ops;
    for (size_t i = 0; i < last_ops->count; i++) {
        const Op op = (Op)last_ops->at[i];
        const Next needed = op_closes(op) ? NEXT_NOTHING : NEXT_CLOSE;
        if (!outlook_has(&product->outlook, target, needed, op_var(op)))
            return false;
    }
    return true;
}

static void add_if_hopeful(StatusProduct *product, State from, State target, Label label) {
    if (is_hopeful(product, target))
        add_edge(&product->builder, from, status_store(product, target), label);
}

static bool none_open(const Status *status) {
    for (size_t i = 0; i < status->last_ops.count; i++)
        if (!op_closes((Op)status->last_ops.at[i]))
            return false;
    return true;
}

static void follow_edge(StatusProduct *product, State from, const Edge *edge) {
    status_load(product, from);
    if (edge->label.kind != LABEL_OP) {
        add_if_hopeful(product, from, edge->to, edge->label);
        return;
    }
    const Op op = edge->label.op;
    if (!status_apply(&product->status, op))
        return;
    add_if_hopeful(product, from, edge->to, edge->label);
    if (op_closes(op))
        return;
    /* The second guess: it is never closed. */
    const bool used_up = status_apply(&product->status, op_close(op_var(op)));
    INVARIANT(used_up);
    add_if_hopeful(product, from, edge->to, EPSILON);
}

const Automaton *sequential_automaton(const Automaton *automaton) {
    const Automaton *source = trim(plain_automaton(automaton));
    StatusProduct product = status_product(source);
    if (misused_variable(source, &product.outlook) == NO_VAR)
        return source;
    Builder *builder = &product.builder;
    for (State state = 0; state < builder_count(builder); state++) {
        status_load(&product, state);
        const State source_state = product.status.state;
        builder->final.at[state] = source->final[source_state] && none_open(&product.status);
        EACH_EDGE (edge, source, source_state)
            follow_edge(&product, state, edge);
    }
    return trim(builder_finish(builder, 0));
}
