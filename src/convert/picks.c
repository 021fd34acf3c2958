#include "convert/picks.h"

#include "automaton/algebra.h"
#include "automaton/guarded.h"
#include "automaton/thompson.h"
#include "text/names.h"

static const Automaton *construct_picked(const Spanner *spanner) {
    Picking picking;
    const bool is_picked = spanner_is_picked(spanner, &picking);
    INVARIANT(is_picked);
    const Automaton *automaton = pick_automaton(picking.pick, picking.formula);
    if (spanner->derivation->operation == OPERATOR_PROJECT)
        return automaton_project(automaton, picking.variables);
    return automaton;
}

Spanner *spanner_picked(Pick pick, const Spanner *operand) {
    INVARIANT(operand->kind == KIND_FORMULA);
    Spanner *spanner =
        spanner_deferred(formula_variables(pick_formula(pick, operand->formula)), construct_picked);
    spanner->searches = true;
    spanner->spelling = textf("%s(%s)", pick_name(pick), spanner_text(operand));
    return spanner;
}

Spanner *spanner_picked_onto(const Spanner *picked, const Variables *kept) {
    Variables *variables = NEW(Variables);
    Buffer spelling = {0};
    putf(&spelling, "project(%s", picked->spelling);
    for (Var var = 0; var < variables_count(picked->variables); var++) {
        const char *name = variable_name(picked->variables, var);
        if (variables_find(kept, name) == NO_VAR)
            continue;
        variables_add(variables, name);
        putf(&spelling, ", %s", name_text(name));
    }
    put_char(&spelling, ')');
    Spanner *spanner = spanner_deferred(variables, construct_picked);
    spanner->searches = true;
    spanner->spelling = buffer_text(&spelling);
    return spanner;
}

static Operator operator_of(const Spanner *spanner) {
    return spanner->derivation == NULL ? NO_OPERATOR : spanner->derivation->operation;
}

bool spanner_is_picked(const Spanner *spanner, Picking *picking) {
    const Variables *variables = spanner->variables;
    while (operator_of(spanner) == OPERATOR_PROJECT)
        spanner = spanner->derivation->operands.at[0];
    if (operator_of(spanner) != OPERATOR_FIRST && operator_of(spanner) != OPERATOR_EACH)
        return false;
    if (picking != NULL) {
        const Pick pick = operator_of(spanner) == OPERATOR_FIRST ? PICK_FIRST : PICK_EACH;
        const Node *operand = spanner->derivation->operands.at[0]->formula;
        *picking = (Picking){pick, pick_formula(pick, operand), variables};
    }
    return true;
}
