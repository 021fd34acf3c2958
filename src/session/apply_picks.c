#include "session/apply_picks.h"

#include "base/task.h"
#include "convert/picks.h"

static void require_searchable_formula(const Invocation *invocation) {
    const Spanner *operand = sole_operand(invocation);
    const Range where = invocation->node->children[0]->range;
    const char *name = invocation->function->name;
    if (spanner_is_picked(operand, NULL))
        fail_at(where, "this has chosen its matches already\napply %s to the regex itself", name);
    if (operand->kind != KIND_FORMULA)
        fail_at(
            where,
            "%s needs a formula, since only in a formula do the choices have an order\nthis is %s "
            "%s; put %s round the regex, and other functions round that",
            name, operand->kind == KIND_AUTOMATON ? "an" : "a", spanner_kind_name(operand), name);
    if (operand->whole_document)
        fail_at(where,
                "this operand's assertions (^, $, \\b, look-around) were fixed for the whole "
                "document, so %s "
                "cannot search with it\napply %s to the formula as it was written",
                name, name);
}

static const Spanner *apply_pick(const Invocation *invocation, Pick pick) {
    require_searchable_formula(invocation);
    const Spanner *operand = sole_operand(invocation);
    const Spanner *result = spanner_picked(pick, operand);
    if (pick == PICK_EACH && variables_find(operand->variables, WHOLE_MATCH) != NO_VAR)
        task_note("a group is called " WHOLE_MATCH ", so the whole match is called %s",
                  variable_name(result->variables, 0));
    return result;
}

const Spanner *apply_first(const Invocation *invocation) {
    return apply_pick(invocation, PICK_FIRST);
}

const Spanner *apply_each(const Invocation *invocation) {
    return apply_pick(invocation, PICK_EACH);
}
