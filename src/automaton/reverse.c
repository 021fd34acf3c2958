/* Reversal. A run read backwards is a run on the reversed document, in which each variable opens
 * where it used to close:
 *
 *     p --a--> q --x⊢--> r --b--> s --⊣x--> t      on "ab", x = (2,3)
 *     t --x⊢--> s --b--> r --⊣x--> q --a--> p      on "ba", x = (1,2)
 *
 * That needs a sequential automaton. A run may leave a variable open, but its mirror image would
 * close a variable that was never opened, and die. */
#include "automaton/classical.h"

#include "automaton/literal.h"
#include "automaton/valid.h"

static Assertion mirrored_assertion(Assertion assertion) {
    switch (assertion) {
    case ASSERT_START:
        return ASSERT_END;
    case ASSERT_END:
        return ASSERT_START;
    case ASSERT_LINE_START:
        return ASSERT_LINE_END;
    case ASSERT_LINE_END:
        return ASSERT_LINE_START;
    case ASSERT_BOUNDARY:
    case ASSERT_NO_BOUNDARY:
    case ASSERT_UNICODE_BOUNDARY:
    case ASSERT_NO_UNICODE_BOUNDARY:
        break;
    }
    return assertion;
}

static Label mirrored_label(Label label) {
    if (label.kind == LABEL_ASSERT)
        return label_assertion(mirrored_assertion(label.assertion));
    if (label.kind != LABEL_OP)
        return label;
    const Var var = op_var(label.op);
    return label_op(op_closes(label.op) ? op_open(var) : op_close(var));
}

const Automaton *automaton_reverse(const Automaton *automaton) {
    if (variables_count(automaton->variables) > 0 || automaton->stack)
        automaton = sequential_automaton(automaton);
    Builder builder = builder_like(automaton);
    Ids finals = {0};
    for (State state = 0; state < automaton->state_count; state++) {
        PUSH(builder.final, state == automaton->start);
        if (automaton->final[state])
            PUSH(finals, state);
    }
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        add_edge(&builder, edge->to, edge->from, mirrored_label(edge->label));
    }
    const bool start_is_new = finals.count != 1;
    const State start = start_is_new ? add_state(&builder) : (State)finals.at[0];
    if (start_is_new)
        EACH (final, finals)
            add_edge(&builder, start, (State)*final, EPSILON);
    Automaton *reversed = duplicate(builder_finish(&builder, start), 1, sizeof *reversed);
    reversed->names = automaton->names;
    if (start_is_new)
        name_added_state(reversed, automaton, "s");
    reversed->subsets = NULL; /* the states no longer stand for those */
    return reversed;
}

/* Table 2 of the paper treats left and right alike, so any formula will do here. */
const Node *formula_reverse(const Node *formula) {
    INVARIANT(!formula->beyond_thompson);
    if (formula->kind == NODE_ASSERT)
        return node_assert(mirrored_assertion(formula->assertion), formula->range);
    if (formula->count == 0)
        return formula;
    Nodes children = {0};
    for (uint32_t i = 0; i < formula->count; i++) {
        const uint32_t place = formula->kind == NODE_CONCAT ? formula->count - 1 - i : i;
        PUSH(children, formula_reverse(formula->children[place]));
    }
    return node_with(formula, &children);
}
