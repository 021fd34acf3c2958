#include "session/anywhere_inside.h"

#include "automaton/algebra.h"

static const Spanner *searching_operand(const Spanner *operand, const char *variable) {
    if (operand->kind != KIND_FORMULA)
        return anywhere_inside(operand, variable);
    if (operand->whole_document)
        return NULL;
    const Node *formula = operand->formula;
    if (variable != NULL)
        formula = node_capture(variable, formula, formula->range);
    return spanner_of_formula(node_anywhere(formula));
}

/* The operator of `spanner`, applied to another operand. */
static const Automaton *applied_again(const Spanner *spanner, const Spanner *operand,
                                      const char *variable) {
    const Derivation *derivation = spanner->derivation;
    const Automaton *automaton = spanner_compiled(operand);
    if (derivation->operation == OPERATOR_RENAME)
        return automaton_rename(automaton, derivation->variables.at[0],
                                derivation->variables.at[1]);
    Variables kept = {0};
    variables_add_all(&kept, spanner->variables);
    if (variable != NULL)
        variables_add(&kept, variable);
    return automaton_project(automaton, &kept);
}

const Spanner *anywhere_inside(const Spanner *spanner, const char *variable) {
    if (spanner->kind == KIND_RULES && !spanner->whole_document &&
        rules_are_beyond_thompson(&spanner->rules))
        return spanner_of_rules(rules_anywhere(&spanner->rules, variable));
    const Derivation *derivation = spanner->derivation;
    if (!spanner->whole_document || spanner->automaton == NULL || derivation == NULL ||
        (derivation->operation != OPERATOR_PROJECT && derivation->operation != OPERATOR_RENAME))
        return NULL;
    const Spanner *inner = derivation->operands.at[0];
    if (variable != NULL && variables_find(inner->variables, variable) != NO_VAR)
        return NULL;
    const Spanner *operand = searching_operand(inner, variable);
    const Automaton *automaton = operand == NULL ? NULL : applied_again(spanner, operand, variable);
    if (automaton == NULL)
        return NULL;
    Derivation *moved = duplicate(derivation, 1, sizeof *derivation);
    moved->operands.at = duplicate((const void *)&operand, 1, sizeof(const Spanner *));
    moved->operands.capacity = 1;
    if (variable != NULL && derivation->operation == OPERATOR_PROJECT) {
        moved->variables = (Names){0};
        EACH (name, derivation->variables)
            PUSH(moved->variables, *name);
        PUSH(moved->variables, variable);
    }
    Spanner *result = spanner_of_automaton(automaton);
    result->derivation = moved;
    return result;
}
