#include "session/apply_algebra.h"

#include "automaton/algebra.h"
#include "automaton/normal.h"
#include "convert/irregular.h"
#include "convert/picks.h"
#include "session/wrapping.h"

const Spanner *apply_join(const Invocation *invocation) {
    if (invocation->observer != NULL)
        return spanner_of_automaton(board_product(invocation_board(invocation),
                                                  invocation->operands.at,
                                                  invocation->operands.count, PRODUCT_JOIN));
    const Automaton *result = compiled_operand(invocation, 0);
    for (size_t i = 1; i < invocation->operands.count; i++)
        result = automaton_join(result, compiled_operand(invocation, i), NULL);
    return spanner_of_automaton(invocation->operands.count > 1 ? result : normal_form(result));
}

static void note_if_absent(const Invocation *invocation, const char *name) {
    const Names known = variables_names(sole_operand(invocation)->variables);
    if (variables_find(sole_operand(invocation)->variables, name) == NO_VAR)
        task_note("the operand of %s has no variable %s%s", invocation->function->name, name,
                  did_you_mean(name, &known));
}

static const Automaton *derived_from(const Spanner *deferred) {
    return spanner_compiled(deferred->derivation->operands.at[0]);
}

static const Automaton *construct_projection(const Spanner *spanner) {
    return automaton_project(derived_from(spanner), spanner->variables);
}

/* Round a spanner that is listed without an automaton, a projection needs none either. */
static const Spanner *deferred_projection(const Spanner *wrapped, const Variables *kept) {
    Variables *variables = NEW(Variables);
    for (Var var = 0; var < variables_count(wrapped->variables); var++)
        if (variables_find(kept, variable_name(wrapped->variables, var)) != NO_VAR)
            variables_add(variables, variable_name(wrapped->variables, var));
    if (!spanner_is_regular(wrapped))
        return spanner_irregular(variables, wrapped);
    return spanner_deferred(variables, construct_projection);
}

const Spanner *apply_project(const Invocation *invocation) {
    Variables kept = {0};
    for (size_t i = 0; i < invocation->variables.count; i++) {
        note_if_absent(invocation, invocation->variables.at[i]);
        variables_add(&kept, invocation->variables.at[i]);
    }
    if (spanner_is_picked(sole_operand(invocation), NULL))
        return spanner_picked_onto(sole_operand(invocation), &kept);
    if (spanner_is_wrapped(sole_operand(invocation)) ||
        !spanner_is_regular(sole_operand(invocation)))
        return deferred_projection(sole_operand(invocation), &kept);
    return spanner_of_automaton(automaton_project(compiled_operand(invocation, 0), &kept));
}

const Spanner *apply_rename(const Invocation *invocation) {
    const char *const *names = invocation->variables.at;
    note_if_absent(invocation, names[0]);
    const Automaton *renamed = automaton_rename(shown_operand(invocation), names[0], names[1]);
    if (renamed == NULL)
        fail_at(invocation->node->children[2]->range,
                "cannot rename %s to %s: some mapping assigns both\nproject one of them away first",
                names[0], names[1]);
    return spanner_of_automaton(renamed);
}

const Spanner *apply_minus(const Invocation *invocation) {
    const Automaton *left = compiled_operand(invocation, 0);
    return spanner_of_automaton(
        automaton_over(automaton_minus(left, compiled_operand(invocation, 1)), left->variables));
}

const Spanner *apply_total(const Invocation *invocation) {
    return spanner_of_automaton(automaton_total(compiled_operand(invocation, 0)));
}

static const Automaton *construct_maximal(const Spanner *spanner) {
    return automaton_maximal(derived_from(spanner));
}

const Spanner *apply_maximal(const Invocation *invocation) {
    return spanner_deferred(sole_operand(invocation)->variables, construct_maximal);
}

static const Automaton *construct_longest(const Spanner *spanner) {
    return automaton_longest(derived_from(spanner));
}

const Spanner *apply_longest(const Invocation *invocation) {
    return spanner_deferred(sole_operand(invocation)->variables, construct_longest);
}
