#include "paper/extended.h"

ExtendedMapping extended_new(const Variables *variables) {
    const uint32_t count = variables_count(variables);
    ExtendedMapping mu = {.variable_count = count, .demands = NEW_ARRAY(Demand, count)};
    RESERVE(mu.positions, (size_t)count * 2);
    return mu;
}

/* The position at which μ wants an operation done, or NO_POS if it does not ask for it. */
static Pos demanded_position(const ExtendedMapping *mu, Op op) {
    const Demand *demand = &mu->demands[op_var(op)];
    if (demand->kind == DEMAND_SPAN && op_closes(op))
        return demand->span.end;
    if ((demand->kind == DEMAND_SPAN || demand->kind == DEMAND_START) && !op_closes(op))
        return demand->span.start;
    return NO_POS;
}

static void note_position_of(ExtendedMapping *mu, Op op) {
    const Pos position = demanded_position(mu, op);
    if (position != NO_POS)
        PUSH(mu->positions, position);
}

static int compare_positions(const void *left, const void *right, const void *data) {
    (void)data;
    return COMPARE(*(const Pos *)left, *(const Pos *)right);
}

bool extended_assign(ExtendedMapping *mu, const Demand *demands) {
    bool kinds_changed = false;
    mu->positions.count = 0;
    for (Var var = 0; var < mu->variable_count; var++) {
        const Demand demand = demands == NULL ? (Demand){0} : demands[var];
        if (demand.kind != mu->demands[var].kind)
            kinds_changed = true;
        mu->demands[var] = demand;
        note_position_of(mu, op_open(var));
        note_position_of(mu, op_close(var));
    }
    sort(mu->positions.at, mu->positions.count, sizeof(Pos), compare_positions, NULL);
    return kinds_changed;
}

/* How many operations are demanded at earlier positions, by binary search. */
static size_t ops_before(const ExtendedMapping *mu, Pos position) {
    size_t low = 0;
    size_t high = mu->positions.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (mu->positions.at[middle] < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t extended_ops_at(const ExtendedMapping *mu, Pos position) {
    return (uint32_t)(ops_before(mu, position + 1) - ops_before(mu, position));
}

Span extended_gap_around(const ExtendedMapping *mu, Pos position) {
    COSTLY_INVARIANT(extended_ops_at(mu, position) == 0);
    const size_t next = ops_before(mu, position);
    Span gap = {0, NO_POS};
    if (next > 0)
        gap.start = mu->positions.at[next - 1] + 1;
    if (next < mu->positions.count)
        gap.end = mu->positions.at[next] - 1;
    return gap;
}

/* These are the three cases at the end of the proof of Theorem 5.7. */
static bool allows_op(const ExtendedMapping *mu, Op op, Pos position) {
    /* A variable that is opened and never closed stays unassigned, so ⊥ forbids only the close. */
    if (mu->demands[op_var(op)].kind == DEMAND_UNASSIGNED)
        return !op_closes(op);
    const Pos demanded = demanded_position(mu, op);
    /* An operation of which μ says nothing is as good as ε. */
    if (demanded == NO_POS)
        return true;
    return position == demanded;
}

bool extended_allows(const ExtendedMapping *mu, const Text *document, const Label *label,
                     Pos position) {
    COSTLY_INVARIANT(label->kind != LABEL_LETTERS);
    if (label->kind == LABEL_ASSERT)
        return assertion_holds(label->assertion, side_of(text_letter_before(document, position)),
                               side_of(text_letter(document, position)));
    const OpSet ops = label_ops(label);
    for (size_t i = 0; i < ops.count; i++)
        if (!allows_op(mu, ops.at[i], position))
            return false;
    return true;
}

uint32_t extended_ops_done(const ExtendedMapping *mu, const Label *label) {
    const OpSet ops = label_ops(label);
    uint32_t done = 0;
    for (size_t i = 0; i < ops.count; i++)
        if (demanded_position(mu, ops.at[i]) != NO_POS)
            done++;
    return done;
}
