#include "session/apply_automata.h"

#include "automaton/classical.h"
#include "automaton/normal.h"
#include "automaton/subsets.h"
#include "automaton/thompson.h"
#include "automaton/valid.h"

const Spanner *apply_thompson(const Invocation *invocation) {
    const Spanner *source = sole_operand(invocation);
    if (invocation->observer != NULL)
        return spanner_of_automaton(board_thompson(invocation_board(invocation), source));
    if (source->kind == KIND_FORMULA)
        return spanner_of_automaton(thompson(source->formula, NULL));
    if (source->kind == KIND_AUTOMATON)
        return spanner_built(source);
    return spanner_of_automaton(plain_automaton(shown_operand(invocation)));
}

const Spanner *apply_noeps(const Invocation *invocation) {
    if (invocation->observer != NULL)
        return spanner_of_automaton(
            board_remove_epsilon(invocation_board(invocation), sole_operand(invocation)));
    return spanner_of_automaton(remove_epsilon(automaton_named(shown_operand(invocation))));
}

const Spanner *apply_trim(const Invocation *invocation) {
    return spanner_of_automaton(trim(automaton_named(shown_operand(invocation))));
}

const Spanner *apply_det(const Invocation *invocation) {
    if (invocation->observer != NULL)
        return spanner_of_automaton(
            board_determinise(invocation_board(invocation), sole_operand(invocation)));
    const Automaton *source = automaton_within(shown_operand(invocation), invocation->alphabet);
    return spanner_of_automaton(determinise(plain_automaton(source), true));
}

const Spanner *apply_extended(const Invocation *invocation) {
    return spanner_of_automaton(extended_automaton(compiled_operand(invocation, 0)));
}

const Spanner *apply_min(const Invocation *invocation) {
    if (invocation->observer != NULL)
        return spanner_of_automaton(
            board_minimise(invocation_board(invocation), sole_operand(invocation)));
    const Automaton *source = compiled_operand(invocation, 0);
    return spanner_of_automaton(minimise(automaton_within(source, invocation->alphabet)));
}
