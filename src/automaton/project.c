/* The operators that change which variables a mapping has, or select mappings by that.
 *
 * Projection is the closure of VA under π, from Theorem 4.5 of the paper: the operations on the
 * other variables become ε. That is right only for a sequential automaton. In any other, an
 * operation also serves to kill runs: x{"a"} x{"b"} has no mapping on "ab", but with ε for its
 * operations it would have the empty one. So the automaton is made sequential first. */
#include "automaton/algebra.h"

#include "automaton/outlook.h"
#include "automaton/quotient.h"
#include "automaton/thompson.h"
#include "automaton/valid.h"
#include "automaton/walk.h"

/* Each variable of a plain automaton becomes `new_var` of it, which is a place in `variables`. For
 * NO_VAR, its operations become ε. */
static const Automaton *substituted(const Automaton *plain, const Variables *variables,
                                    const Var *new_var) {
    Edge *edges = duplicate(plain->edges, plain->edge_count, sizeof(Edge));
    for (uint32_t i = 0; i < plain->edge_count; i++) {
        Label *label = &edges[i].label;
        edges[i].origin = NULL;
        if (label->kind != LABEL_OP)
            continue;
        const Var var = new_var[op_var(label->op)];
        *label = var == NO_VAR ? EPSILON : label_op(op_on(label->op, var));
    }
    Automaton *result = duplicate(plain, 1, sizeof *plain);
    result->variables = variables;
    result->edges = edges;
    return result;
}

const Automaton *automaton_project(const Automaton *automaton, const Variables *kept) {
    const Variables *old = automaton->variables;
    Variables *variables = NEW(Variables);
    Var *new_var = NEW_ARRAY(Var, variables_count(old));
    for (Var var = 0; var < variables_count(old); var++) {
        const char *name = variable_name(old, var);
        const bool is_kept = variables_find(kept, name) != NO_VAR;
        new_var[var] = is_kept ? variables_add(variables, name) : NO_VAR;
    }
    return tidy(substituted(sequential_automaton(automaton), variables, new_var));
}

const Automaton *automaton_rename(const Automaton *automaton, const char *old, const char *new) {
    const uint32_t count = variables_count(automaton->variables);
    Variables *variables = NEW(Variables);
    Var *new_var = NEW_ARRAY(Var, count);
    for (Var var = 0; var < count; var++) {
        const char *name = variable_name(automaton->variables, var);
        new_var[var] = variables_add(variables, text_equal(name, old) ? new : name);
    }
    const bool two_become_one = variables_count(variables) < count;
    if (!two_become_one)
        return substituted(plain_automaton(automaton), variables, new_var);
    /* A sequential automaton stays sequential unless some path assigns both variables. */
    const Automaton *merged = substituted(sequential_automaton(automaton), variables, new_var);
    const Outlook outlook = outlook_of(merged);
    return misused_variable(merged, &outlook) == NO_VAR ? merged : NULL;
}

/* What a state of automaton_where() stands for. */
typedef struct {
    State state;   /* of the source */
    uint32_t used; /* a truth value: the variable has been opened, and so will be assigned */
} Usage;

const Automaton *automaton_where(const Automaton *automaton, const char *variable, bool assigned) {
    const Automaton *source = sequential_automaton(automaton);
    const Var var = variables_find(source->variables, variable);
    Builder builder = builder_like(source);
    const Usage start = {.state = source->start, .used = false};
    state_for(&builder, &start, sizeof start);
    for (State state = 0; state < builder_count(&builder); state++) {
        const Usage now = *(const Usage *)state_key(&builder, state);
        builder.final.at[state] = source->final[now.state] && (bool)now.used == assigned;
        EACH_EDGE (edge, source, now.state) {
            const bool uses = edge->label.kind == LABEL_OP && op_var(edge->label.op) == var;
            const Usage next = {.state = edge->to, .used = now.used || uses};
            add_edge(&builder, state, state_for(&builder, &next, sizeof next), edge->label);
        }
    }
    return trim(builder_finish(&builder, 0));
}

/* The total semantics of Theorem 4.2 of the paper is the join with all total mappings. Those are
 * the join of `.* x{.*} .*` for each variable x, and a variable that is always assigned needs none.
 */
const Automaton *automaton_total(const Automaton *automaton) {
    const Automaton *source = sequential_automaton(automaton);
    const Outlook outlook = outlook_of(source);
    const Automaton *total = tidy(source);
    for (Var var = 0; var < variables_count(source->variables); var++) {
        if (!outlook_has(&outlook, source->start, NEXT_NOTHING, var))
            continue;
        const Node *any_span =
            node_capture(variable_name(source->variables, var), node_anything(), NOWHERE);
        total = automaton_join(total, compact_automaton(node_anywhere(any_span)), NULL);
    }
    return total;
}
