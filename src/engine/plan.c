#include "engine/plan.h"

#include "automaton/assertions.h"

static Column column_of_byte(const Plan *plan, uint8_t byte) {
    if (utf8_is_continuation(byte))
        return plan->inner_column;
    const uint32_t class = alphabet_class_by_first_byte(plan->alphabet, byte);
    return class == NO_ID ? plan->decode_column : (Column) class;
}

static const uint32_t *columns_of_plane(const Alphabet *alphabet) {
    uint32_t *columns = NEW_ARRAY(uint32_t, PLANE_SIZE);
    size_t interval = 0;
    for (Letter letter = 0; letter < PLANE_SIZE; letter++) {
        if (interval + 1 < alphabet->starts.count && alphabet->starts.at[interval + 1] == letter)
            interval++;
        columns[letter] = alphabet->classes[interval];
    }
    return columns;
}

/* The alphabet respects the sides that the assertions tell apart, so any letter of a class will do.
 */
static const Side *sides_of_columns(const Plan *plan) {
    Side *sides = NEW_ARRAY(Side, plan->end_column + 1);
    for (Column column = 0; column < plan->end_column; column++) {
        const Letter example = plan->alphabet->letters[column]->ranges[0].first;
        sides[column] = side_as_seen_by(plan->assertions, side_of(example));
    }
    sides[plan->end_column] = side_as_seen_by(plan->assertions, side_of(NO_LETTER));
    return sides;
}

static const Bits *columns_of_edges(const Plan *plan) {
    if (bits_words(plan->end_column + 1) > 1)
        return NULL;
    Bits *columns = NEW_ARRAY(Bits, plan->automaton->edge_count);
    for (uint32_t edge = 0; edge < plan->automaton->edge_count; edge++) {
        const IdSlice classes = plan->alphabet->edge_classes[edge];
        for (size_t i = 0; i < classes.count; i++)
            bits_add(&columns[edge], classes.at[i]);
    }
    return columns;
}

static void assign_columns(Plan *plan) {
    plan->end_column = (Column)plan->alphabet->class_count;
    plan->inner_column = plan->end_column + 1;
    plan->decode_column = plan->end_column + 2;
    for (unsigned byte = 0; byte < 256; byte++) {
        plan->byte_columns[byte] = column_of_byte(plan, (uint8_t)byte);
        if (plan->byte_columns[byte] == plan->decode_column && plan->plane_columns == NULL)
            plan->plane_columns = columns_of_plane(plan->alphabet);
    }
    plan->sides = sides_of_columns(plan);
    plan->edge_columns = columns_of_edges(plan);
}

/* Reordering can be exponential. Past these bounds, Algorithm 1 is the better way. */
static void put_in_order(void *data) {
    enum { FREE_STATES = 100000, STATES_PER_EDGE = 16 };
    Plan *plan = data;
    const Automaton *resolved = resolve_assertions(plan->automaton);
    const size_t most_states = FREE_STATES + STATES_PER_EDGE * (size_t)resolved->edge_count;
    plan->automaton = reorder(resolved, plan->ranks, most_states);
}

static Visited states_that_finish(const Plan *plan) {
    Visited finishes = visited_new(plan->automaton->state_count);
    Ids states = {0};
    for (State state = 0; state < plan->automaton->state_count; state++)
        if (plan->automaton->final[state])
            PUSH(states, state);
    close_over(plan->reversed, VIA_ANY & ~(1U << LABEL_OP), &states, &finishes);
    return finishes;
}

static bool accepts_without(const Automaton *automaton, Op avoided, Visited *visited, Ids *stack) {
    visited_clear(visited);
    visit(visited, automaton->start);
    stack->count = 0;
    PUSH(*stack, automaton->start);
    while (stack->count > 0) {
        const uint32_t state = POP(*stack);
        if (automaton->final[state])
            return true;
        EACH_EDGE (edge, automaton, state)
            if ((edge->label.kind != LABEL_OP || edge->label.op != avoided) &&
                visit(visited, edge->to))
                PUSH(*stack, edge->to);
    }
    return false;
}

/* Each variable takes a search. The answer only saves time, so not all need be looked at. */
static const bool *variables_always_assigned(const Automaton *automaton) {
    enum { MOST_EDGES_SEARCHED = 20000000 };
    const uint32_t count = variables_count(automaton->variables);
    const size_t searches = MOST_EDGES_SEARCHED / ((size_t)automaton->edge_count + 1);
    bool *always = NEW_ARRAY(bool, count);
    Visited visited = visited_new(automaton->state_count);
    Ids stack = {0};
    for (Var var = 0; var < MIN(count, searches); var++) {
        task_poll();
        always[var] = !accepts_without(automaton, op_open(var), &visited, &stack);
    }
    return always;
}

bool plan_has_wrapper(const Plan *plan, WrapperKind kind) {
    EACH (wrapper, plan->wrappers)
        if (wrapper->kind == kind)
            return true;
    return false;
}

/* All that follows from the plan's automaton, once that is in order. */
static void survey_automaton(Plan *plan) {
    const Automaton *automaton = plan->automaton;
    plan->reversed = automaton_reversed(automaton, NULL);
    plan->alphabet = alphabet_of(automaton);
    plan->assertions = automaton_assertions(automaton);
    plan->operates = leads_to(automaton, LABEL_OP, VIA_ANY);
    plan->looks_back = leads_to(automaton, LABEL_ASSERT, VIA_NO_LETTER);
    assign_columns(plan);
    plan->certain = find_certain_states(plan);
}

const Plan *plan_of_brackets(const Brackets *brackets) {
    const size_t operations = 2 * (size_t)variables_count(brackets->automaton->variables);
    Plan *plan = NEW(Plan);
    *plan = (Plan){.automaton = brackets->automaton,
                   .brackets = brackets,
                   .ranks = brackets->ranks,
                   .delays = NEW_ARRAY(uint8_t, operations)};
    survey_automaton(plan);
    return plan;
}

const Plan *plan_new(const Automaton *sequential, Wrappers wrappers) {
    Plan *plan = NEW(Plan);
    uint8_t *delays = NEW_ARRAY(uint8_t, 2 * (size_t)variables_count(sequential->variables));
    plan->automaton = delay_operations(sequential, delays);
    plan->delays = delays;
    plan->ranks = natural_order(plan->automaton);
    if (!follows_order(plan->automaton, plan->ranks) && !attempt(put_in_order, plan))
        return NULL;
    const Automaton *automaton = plan->automaton;
    survey_automaton(plan);
    plan->wrappers = wrappers;
    if (wrappers.count > 0) {
        plan->gaps = find_gaps(automaton);
        plan->finishes = states_that_finish(plan);
        plan->always_assigned = variables_always_assigned(automaton);
    }
    return plan;
}
