#include "session/apply_irregular.h"

#include "convert/irregular.h"

#include <string.h>

void require_fitting_operands(const Invocation *invocation) {
    const Operator operation = invocation->function->operation;
    for (size_t i = 0; i < invocation->operands.count; i++) {
        const Spanner *operand = invocation->operands.at[i];
        const bool takes_core = operation == OPERATOR_SAME || operation == OPERATOR_PROJECT;
        if (!takes_core || spanner_is_multi(operand))
            require_regular(operand, invocation->node->children[i]->range);
    }
}

const Spanner *apply_multi(const Invocation *invocation) {
    const Spanner *operand = sole_operand(invocation);
    const bool is_picked = spanner_is_picked(operand, NULL);
    if (is_picked && operand->derivation->operation == OPERATOR_PROJECT)
        fail_at(invocation->node->children[0]->range,
                "this projection has kept only the last rounds\n"
                "put multi right round first(…) or each(…), and write (?:…) for a group that you "
                "do not want");
    if (!is_picked && (operand->kind == KIND_RULES || operand->derivation != NULL))
        task_note("the operand of multi has settled on one span for each variable, so no list has "
                  "more; only a formula or an automaton can assign a variable again");
    return spanner_irregular(operand->variables, operand);
}

const Spanner *apply_same(const Invocation *invocation) {
    const Spanner *operand = sole_operand(invocation);
    const Names known = variables_names(operand->variables);
    for (size_t i = 0; i < invocation->variables.count; i++) {
        const char *name = invocation->variables.at[i];
        if (variables_find(operand->variables, name) == NO_VAR)
            fail_at(invocation->node->children[1 + i]->range,
                    "the operand of same has no variable %s%s", name, did_you_mean(name, &known));
    }
    return spanner_irregular(operand->variables, operand);
}
