/* An operand that is an automaton keeps its states and their names where it can. A formula has none
 * that its author knows, so it gives whichever automaton reads best. */
#include "session/apply_classical.h"

#include "automaton/algebra.h"
#include "automaton/classical.h"
#include "automaton/subsets.h"
#include "automaton/valid.h"

const Spanner *apply_complement(const Invocation *invocation) {
    if (invocation->observer == NULL)
        return spanner_of_automaton(
            automaton_complement(compiled_operand(invocation, 0), invocation->alphabet));
    if (!is_classical(shown_operand(invocation)))
        fail_at(invocation->node->range,
                "with variables or assertions, a complement is no swap of final states, and has no "
                "steps to show\nproject(E) has the words of E, and no variable");
    return spanner_of_automaton(
        board_complement(invocation_board(invocation), sole_operand(invocation)));
}

const Spanner *apply_complete(const Invocation *invocation) {
    if (invocation->observer != NULL)
        return spanner_of_automaton(
            board_complete(invocation_board(invocation), sole_operand(invocation)));
    const Automaton *automaton = automaton_within(shown_operand(invocation), invocation->alphabet);
    if (!spanner_is_automaton(sole_operand(invocation)))
        automaton = determinise(plain_automaton(automaton), true);
    return spanner_of_automaton(automaton_complete(automaton, invocation->alphabet));
}

static bool all_are_classical_automata(const Invocation *invocation) {
    EACH (operand, invocation->operands)
        if ((*operand)->automaton == NULL || !is_classical((*operand)->automaton) ||
            (*operand)->automaton->stack)
            return false;
    return true;
}

const Spanner *apply_intersect(const Invocation *invocation) {
    const size_t count = invocation->operands.count;
    if (invocation->observer != NULL)
        return spanner_of_automaton(board_product(
            invocation_board(invocation), invocation->operands.at, count, PRODUCT_INTERSECTION));
    const bool as_given = all_are_classical_automata(invocation);
    const Automaton *result = compiled_operand(invocation, 0);
    for (size_t i = 1; i < count; i++) {
        const Automaton *next = compiled_operand(invocation, i);
        result = as_given ? automaton_product(result, next, PRODUCT_INTERSECTION).automaton
                          : automaton_intersect(result, next);
    }
    return spanner_of_automaton(result);
}

const Spanner *apply_reverse(const Invocation *invocation) {
    const Spanner *source = sole_operand(invocation);
    if (invocation->observer != NULL)
        return spanner_of_automaton(board_reverse(invocation_board(invocation), source));
    if (source->kind == KIND_FORMULA && !source->formula->beyond_thompson)
        return spanner_of_formula(formula_reverse(source->formula));
    return spanner_of_automaton(automaton_reverse(compiled_operand(invocation, 0)));
}
