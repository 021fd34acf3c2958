#include "engine/plan.h"

#include "automaton/assertions.h"

/* Whether the letters that `state` can read into certain states, after any ε, are all letters. */
static bool covers_alphabet(const Plan *plan, const bool *certain, State state, Ids *closure,
                            Visited *states, Visited *classes) {
    closure->count = 0;
    PUSH(*closure, state);
    close_over(plan->automaton, VIA_EPSILON, closure, states);
    visited_clear(classes);
    size_t covered = 0;
    for (size_t i = 0; i < closure->count; i++)
        EACH_EDGE (edge, plan->automaton, closure->at[i]) {
            const IdSlice own = plan->alphabet->edge_classes[edge_index(plan->automaton, edge)];
            for (size_t k = 0; k < own.count && certain[edge->to]; k++)
                covered += visit(classes, own.at[k]);
        }
    return covered == plan->alphabet->class_count;
}

/* The greatest set of states that accept at once and can read any letter back into the set. Only
 * states with letters of their own are tested, and those that reach them by ε follow. Missing one
 * merely delays output, so the search gives up on an automaton that makes it costly. */
static void find_certain(const Plan *plan, bool *certain) {
    const Automaton *automaton = plan->automaton;
    Visited states = visited_new(automaton->state_count);
    Visited classes = visited_new(plan->alphabet->class_count);
    Ids members = {0};
    Ids closure = {0};
    for (State state = 0; state < automaton->state_count; state++)
        if (automaton->final[state])
            PUSH(members, state);
    close_over(plan->reversed, VIA_EPSILON, &members, &states);
    for (size_t i = 0; i < members.count; i++)
        certain[members.at[i]] = true;
    Ids doubtful = {0};
    ids_append(&doubtful, members.at, members.count);
    for (size_t effort = 0; doubtful.count > 0; effort += closure.count) {
        const State state = (State)POP(doubtful);
        closure.count = 0;
        if (effort > 1000000 + 64 * (size_t)automaton->edge_count) {
            for (size_t i = 0; i < members.count; i++)
                certain[members.at[i]] = false;
            return;
        }
        if (!certain[state] || covers_alphabet(plan, certain, state, &closure, &states, &classes))
            continue;
        certain[state] = false;
        effort += closure.count;
        closure.count = 0;
        EACH_EDGE (edge, plan->reversed, state)
            if (edge->label.kind == LABEL_LETTERS)
                PUSH(closure, edge->to);
        close_over(plan->reversed, VIA_EPSILON, &closure, &states);
        for (size_t i = 0; i < closure.count; i++)
            if (certain[closure.at[i]])
                PUSH(doubtful, closure.at[i]);
    }
}

/* The letters whose encoding starts with this byte. */
static LetterRange led_by(unsigned lead) {
    if (lead < 0xE0)
        return (LetterRange){(lead & 0x1F) << 6, (lead & 0x1F) << 6 | 0x3F};
    if (lead < 0xF0)
        return (LetterRange){MAX((lead & 0xF) << 12, 0x800),
                             lead == 0xED ? 0xD7FF : (lead & 0xF) << 12 | 0xFFF};
    return (LetterRange){MAX((lead & 7) << 18, 0x10000),
                         MIN((lead & 7) << 18 | 0x3FFFF, LAST_LETTER)};
}

static void assign_columns(Plan *plan) {
    const Alphabet *alphabet = plan->alphabet;
    plan->end_column = (Column)alphabet->class_count;
    plan->inner_column = plan->end_column + 1;
    plan->decode_column = plan->end_column + 2;
    bool decodes = false;
    for (unsigned byte = 0; byte < 256; byte++) {
        Column *column = &plan->byte_columns[byte];
        *column = byte < 0x80 ? (Column)alphabet->ascii[byte] : plan->inner_column;
        if (byte < 0xC2 || byte > 0xF4)
            continue;
        const size_t interval = alphabet_interval(alphabet, led_by(byte).first);
        const bool settled = interval == alphabet_interval(alphabet, led_by(byte).last);
        *column = settled ? (Column)alphabet->classes[interval] : plan->decode_column;
        decodes |= !settled;
    }
    uint32_t *plane = decodes ? NEW_ARRAY(uint32_t, 0x10000) : NULL;
    for (size_t letter = 0, interval = 0; decodes && letter < 0x10000; letter++) {
        interval +=
            interval + 1 < alphabet->starts.count && alphabet->starts.at[interval + 1] == letter;
        plane[letter] = alphabet->classes[interval];
    }
    plan->plane_columns = plane;
    Side *sides = NEW_ARRAY(Side, plan->end_column + 1);
    for (Column column = 0; column <= plan->end_column; column++)
        sides[column] = side_as_seen_by(plan->assertions,
                                        side_of(column == plan->end_column
                                                    ? NO_LETTER
                                                    : alphabet->letters[column]->ranges[0].first));
    plan->sides = sides;
}

static void put_in_order(void *context) {
    Plan *plan = context;
    const Automaton *resolved = resolve_assertions(plan->automaton);
    plan->automaton = reorder(resolved, plan->ranks, 100000 + 16 * (size_t)resolved->edge_count);
}

const Plan *plan_new(const Automaton *sequential) {
    Plan *plan = NEW(Plan);
    uint8_t *delays = NEW_ARRAY(uint8_t, 2 * (size_t)variables_count(sequential->variables));
    sequential = delay_operations(sequential, delays);
    plan->automaton = sequential;
    plan->delays = delays;
    plan->ranks = natural_order(sequential);
    if (!follows_order(sequential, plan->ranks) && !attempt(put_in_order, plan))
        return NULL;
    const Automaton *automaton = plan->automaton;
    plan->reversed = automaton_reversed(automaton, NULL);
    plan->alphabet = alphabet_of(automaton);
    plan->assertions = automaton_assertions(automaton);
    plan->operates = leads_to(automaton, LABEL_OP, VIA_ANY);
    plan->looks_back = leads_to(automaton, LABEL_ASSERT, VIA_NO_LETTER);
    assign_columns(plan);
    bool *certain = NEW_ARRAY(bool, automaton->state_count);
    const Scratch scratch = scratch_begin();
    find_certain(plan, certain);
    scratch_end(scratch);
    plan->certain = certain;
    return plan;
}
