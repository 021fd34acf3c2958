/* The way to the normal form, and from there to the minimal automaton:
 *
 *     any automaton  →  sequential (sequential.c)  →  without assertions (assertions.c)
 *                    →  operations in order (reorder.c)  →  tidy (quotient.c)
 *
 * Reordering is the costly step. It is skipped whenever the automaton follows the order already,
 * and so the order is chosen to fit the automaton (order.c). */
#include "automaton/normal.h"

#include "automaton/assertions.h"
#include "automaton/quotient.h"
#include "automaton/subsets.h"
#include "automaton/valid.h"

static const Automaton *resolved_sequential(const Automaton *automaton) {
    return resolve_assertions(sequential_automaton(automaton));
}

static const Automaton *following(const Automaton *sequential, Ranks ranks) {
    if (follows_order(sequential, ranks))
        return sequential;
    return reorder(sequential, ranks, SIZE_MAX);
}

const Automaton *in_order(const Automaton *sequential, Ranks ranks) {
    return tidy(following(sequential, ranks));
}

const Automaton *normal_form(const Automaton *automaton) {
    const Automaton *sequential = resolved_sequential(automaton);
    return in_order(sequential, natural_order(sequential));
}

Ranks normal_forms(const Automaton **left, const Automaton **right) {
    *left = resolved_sequential(*left);
    *right = resolved_sequential(*right);
    /* The union has the variables of both, and an order that suits it suits both. */
    const Automaton *both = automaton_union(*left, *right);
    const Ranks ranks = natural_order(both);
    *left = in_order(automaton_over(*left, both->variables), ranks);
    *right = in_order(automaton_over(*right, both->variables), ranks);
    return ranks;
}

/* The variables that some transition uses, sorted by name. */
static const Variables *used_variables(const Automaton *plain) {
    Names names = {0};
    for (uint32_t i = 0; i < plain->edge_count; i++) {
        const Label *label = &plain->edges[i].label;
        if (label->kind == LABEL_OP)
            PUSH(names, variable_name(plain->variables, op_var(label->op)));
    }
    names_sort(&names);
    Variables *variables = NEW(Variables);
    for (size_t i = 0; i < names.count; i++)
        variables_add(variables, names.at[i]);
    return variables;
}

/* Open the first variable, close it, open the second, and so on. */
static Ranks order_of_table(const Variables *variables) {
    const uint32_t op_count = 2 * variables_count(variables);
    uint32_t *ranks = NEW_ARRAY(uint32_t, op_count);
    for (uint32_t op = 0; op < op_count; op++)
        ranks[op] = op;
    return ranks;
}

const Automaton *in_canonical_order(const Automaton *automaton) {
    const Automaton *sequential = resolved_sequential(automaton);
    const Variables *variables = used_variables(sequential);
    return following(automaton_over(sequential, variables), order_of_table(variables));
}

/* The order depends on the mappings alone. So equivalent automata accept the same words, and a
 * regular language has just one minimal deterministic automaton. */
const Automaton *minimise(const Automaton *automaton) {
    return quotient(determinise(in_canonical_order(automaton), false), NULL);
}
