/* Union, as in the proof of Theorem 4.5 of the paper. State 0 of the result is a new start. The
 * states of the left operand follow it, and then those of the right one. */
#include "automaton/walk.h"

UnionStarts union_starts(const Automaton *left, const Automaton *right) {
    const uint32_t first_left = 1;
    const uint32_t first_right = first_left + left->state_count;
    return (UnionStarts){.left = (State)(first_left + left->start),
                         .right = (State)(first_right + right->start)};
}

/* Returns the state that the operand's start has become. */
static State add_operand(Builder *builder, State start, const Automaton *operand) {
    const State offset = builder_embed(builder, operand);
    for (State state = 0; state < operand->state_count; state++)
        builder->final.at[offset + state] = operand->final[state];
    add_edge(builder, start, offset + operand->start, EPSILON);
    return offset + operand->start;
}

const Automaton *automaton_union(const Automaton *left, const Automaton *right) {
    Variables *variables = NEW(Variables);
    variables_add_all(variables, left->variables);
    variables_add_all(variables, right->variables);
    Builder builder = {.variables = variables};
    const State start = add_state(&builder);
    const State left_start = add_operand(&builder, start, left);
    const State right_start = add_operand(&builder, start, right);
    const UnionStarts promised = union_starts(left, right);
    INVARIANT(left_start == promised.left && right_start == promised.right);
    return builder_finish(&builder, start);
}
