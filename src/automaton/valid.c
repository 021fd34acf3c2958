/* Both products here have keys of one form: the source's state; the height of the stack and its
 * variables; then, in order, the last operation on each variable whose status still matters. */
#include "automaton/valid.h"

#include "automaton/outlook.h"
#include "automaton/walk.h"

typedef struct {
    State state;
    Ids stack, last_ops;
} Status;

typedef struct {
    const Automaton *source;
    Outlook outlook;
    Builder builder;
    Status status;
    Ids key;
} Product;

static void load_status(Product *product, State state) {
    const IdSlice key = interner_ids(&product->builder.keys, state);
    Status *status = &product->status;
    status->state = (State)key.at[0];
    status->stack.count = status->last_ops.count = 0;
    ids_append(&status->stack, key.at + 2, key.at[1]);
    ids_append(&status->last_ops, key.at + 2 + key.at[1], key.count - 2 - key.at[1]);
}

/* The state for the present status, moved to `target`. */
static State store_status(Product *product, State target) {
    const Status *status = &product->status;
    Ids *key = &product->key;
    key->count = 0;
    PUSH(*key, target);
    PUSH(*key, (uint32_t)status->stack.count);
    ids_append(key, status->stack.at, status->stack.count);
    for (size_t i = 0; i < status->last_ops.count; i++)
        if (outlook_mentions(&product->outlook, target, op_var((Op)status->last_ops.at[i])))
            PUSH(*key, status->last_ops.at[i]);
    return state_for_ids(&product->builder, key);
}

static bool was_last(const Status *status, Op op) {
    return ids_find(status->last_ops.at, status->last_ops.count, op) != SIZE_MAX;
}

/* Records an operation, or says that it is not valid. */
static bool apply(Status *status, Op op) {
    const Var var = op_var(op);
    if (op_closes(op)) {
        const size_t place = ids_find(status->last_ops.at, status->last_ops.count, op_open(var));
        if (place != SIZE_MAX)
            status->last_ops.at[place] = op;
        return place != SIZE_MAX;
    }
    if (was_last(status, op) || was_last(status, op_close(var)))
        return false;
    PUSH(status->last_ops, op);
    ids_sort_unique(&status->last_ops);
    return true;
}

static Product product_of(const Automaton *source) {
    Product product = {source, outlook_of(source), builder_like(source), {0}, {0}};
    product.builder.stack = false;
    store_status(&product, source->start);
    return product;
}

/* Applies an edge to the status. Gives its label in the product, or fills `blocked`. */
static bool take_edge(Product *product, const Edge *edge, Label *label, Blocked *blocked) {
    Status *status = &product->status;
    *label = edge->label;
    if (label->kind == LABEL_POP) {
        blocked->reason = BLOCKED_EMPTY_STACK;
        if (status->stack.count == 0)
            return false;
        *label = label_op(op_close((Var)POP(status->stack)));
        apply(status, label->op); /* fails only if the variable no longer matters */
        return true;
    }
    const OpSet ops = label_ops(&edge->label);
    for (size_t i = 0; i < ops.count; i++) {
        blocked->reason = op_closes(ops.at[i]) ? BLOCKED_NOT_OPEN : BLOCKED_REUSE;
        blocked->var = op_var(ops.at[i]);
        if (!apply(status, ops.at[i]))
            return false;
        if (product->source->stack)
            PUSH(status->stack, blocked->var);
    }
    return true;
}

const ValidRuns *valid_runs(const Automaton *source) {
    ValidRuns *runs = NEW(ValidRuns);
    Product product = product_of(source);
    for (State state = 0; state < builder_count(&product.builder); state++) {
        load_status(&product, state);
        const State origin = product.status.state;
        PUSH(runs->source_state, origin);
        product.builder.final.at[state] = source->final[origin];
        EACH_EDGE (edge, source, origin) {
            Blocked blocked = {.from = state, .edge = edge, .var = NO_VAR};
            Label label;
            load_status(&product, state);
            if (take_edge(&product, edge, &label, &blocked)) {
                add_edge(&product.builder, state, store_status(&product, edge->to), label);
                LAST(product.builder.edges).origin = edge->origin;
                PUSH(runs->source_edge, edge);
            } else {
                PUSH(runs->blocked, blocked);
            }
        }
    }
    runs->source = source;
    runs->product = builder_finish(&product.builder, 0);
    return runs;
}

const Automaton *plain_automaton(const Automaton *automaton) {
    if (automaton->stack)
        return valid_runs(trim(automaton))->product;
    if (!automaton_has(automaton, LABEL_OP_SET))
        return automaton;
    Builder builder = builder_like(automaton);
    for (State state = 0; state < automaton->state_count; state++) {
        add_state(&builder);
        LAST(builder.final) = automaton->final[state];
    }
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        const OpSet ops = label_ops(&edge->label);
        State from = edge->from;
        for (size_t k = 0; k + 1 < ops.count; k++) {
            const State between = add_state(&builder);
            add_edge(&builder, from, between, label_op(ops.at[k]));
            from = between;
        }
        add_edge(&builder, from, edge->to,
                 ops.count > 0 ? label_op(ops.at[ops.count - 1]) : edge->label);
    }
    return builder_finish(&builder, automaton->start);
}

/* Adds the edge unless some variable is sure to be left open or misused behind it. */
static void add_if_hopeful(Product *product, State from, State target, Label label) {
    const Ids *last_ops = &product->status.last_ops;
    for (size_t i = 0; i < last_ops->count; i++) {
        const Op op = (Op)last_ops->at[i];
        if (!outlook_has(&product->outlook, target, op_closes(op) ? NEXT_NOTHING : NEXT_CLOSE,
                         op_var(op)))
            return;
    }
    add_edge(&product->builder, from, store_status(product, target), label);
}

static bool none_open(const Status *status) {
    for (size_t i = 0; i < status->last_ops.count; i++)
        if (!op_closes((Op)status->last_ops.at[i]))
            return false;
    return true;
}

const Automaton *sequential_automaton(const Automaton *automaton) {
    const Automaton *source = trim(plain_automaton(automaton));
    Product product = product_of(source);
    if (misused_variable(source, &product.outlook) == NO_VAR)
        return source;
    for (State state = 0; state < builder_count(&product.builder); state++) {
        load_status(&product, state);
        const State origin = product.status.state;
        product.builder.final.at[state] = source->final[origin] && none_open(&product.status);
        EACH_EDGE (edge, source, origin) {
            load_status(&product, state);
            const Op op = edge->label.kind == LABEL_OP ? edge->label.op : NO_OP;
            if (op != NO_OP && !apply(&product.status, op))
                continue;
            add_if_hopeful(&product, state, edge->to, edge->label);
            /* Guess that it is never closed: then it is unassigned, but used up. */
            if (op != NO_OP && !op_closes(op) && apply(&product.status, op_close(op_var(op))))
                add_if_hopeful(&product, state, edge->to, EPSILON);
        }
    }
    return trim(builder_finish(&product.builder, 0));
}
