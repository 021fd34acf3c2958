/* The operators that change which variables a mapping has. */
#include "automaton/algebra.h"

#include "automaton/outlook.h"
#include "automaton/quotient.h"
#include "automaton/thompson.h"
#include "automaton/valid.h"
#include "automaton/walk.h"

/* Each variable of a plain automaton becomes `new_var` of it, or ε for NO_VAR. */
static const Automaton *substituted(const Automaton *plain, const Variables *variables,
                                    const Var *new_var) {
    Automaton *result = duplicate(plain, 1, sizeof *plain);
    Edge *edges = duplicate(plain->edges, plain->edge_count, sizeof(Edge));
    for (uint32_t i = 0; i < plain->edge_count; i++) {
        const Label old = edges[i].label;
        edges[i].origin = NULL;
        if (old.kind == LABEL_OP)
            edges[i].label = new_var[op_var(old.op)] == NO_VAR
                                 ? EPSILON
                                 : label_op(op_on(old.op, new_var[op_var(old.op)]));
    }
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
        new_var[var] =
            variables_find(kept, name) == NO_VAR ? NO_VAR : variables_add(variables, name);
    }
    /* An operation that could still kill a run cannot become ε. */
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
    if (variables_count(variables) == count)
        return substituted(plain_automaton(automaton), variables, new_var);
    const Automaton *merged = substituted(sequential_automaton(automaton), variables, new_var);
    const Outlook outlook = outlook_of(merged);
    return misused_variable(merged, &outlook) == NO_VAR ? merged : NULL;
}

const Automaton *automaton_where(const Automaton *automaton, const char *variable, bool assigned) {
    const Automaton *source = sequential_automaton(automaton);
    const Var var = variables_find(source->variables, variable);
    Builder builder = builder_like(source);
    const uint32_t start[] = {source->start, false};
    state_for(&builder, start, sizeof start);
    for (State state = 0; state < builder_count(&builder); state++) {
        const uint32_t *key = interner_key(&builder.keys, state);
        builder.final.at[state] = source->final[key[0]] && key[1] == assigned;
        EACH_EDGE (edge, source, key[0]) {
            const bool uses = edge->label.kind == LABEL_OP && op_var(edge->label.op) == var;
            const uint32_t next[] = {edge->to, key[1] || uses};
            add_edge(&builder, state, state_for(&builder, next, sizeof next), edge->label);
        }
    }
    return trim(builder_finish(&builder, 0));
}

const Automaton *automaton_total(const Automaton *automaton) {
    const Automaton *source = sequential_automaton(automaton);
    const Outlook outlook = outlook_of(source);
    const Automaton *total = tidy(source);
    for (Var var = 0; var < variables_count(source->variables); var++)
        if (outlook_has(&outlook, source->start, NEXT_NOTHING, var)) {
            const Node *any_span = node_anywhere(
                node_capture(variable_name(source->variables, var), node_anything(), NOWHERE));
            total = automaton_join(total, compact_automaton(any_span), NULL);
        }
    return total;
}
