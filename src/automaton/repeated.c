#include "automaton/repeated.h"

/* ---- Repeated runs. The key of a state is the open variables, oldest first, and then the state of
 * the source. ---- */

/* The place of the variable that was opened last among those that are this one; or SIZE_MAX. */
static size_t innermost(const Ids *open, Var var) {
    for (size_t i = open->count; i-- > 0;)
        if (open->at[i] == var)
            return i;
    return SIZE_MAX;
}

static void remove_at(Ids *ids, size_t place) {
    for (size_t i = place + 1; i < ids->count; i++)
        ids->at[i - 1] = ids->at[i];
    ids->count--;
}

/* Applies a label to the open variables, or fills in why it is blocked and returns false. */
static bool take_label(Repeating source, Ids *open, Label *label, Blocked *blocked) {
    if (label->kind == LABEL_POP && open->count == 0) {
        blocked->reason = BLOCKED_EMPTY_STACK;
        return false;
    }
    if (label->kind == LABEL_POP)
        *label = label_op(op_close((Var)LAST(*open)));
    if (label->kind != LABEL_OP)
        return true;
    blocked->var = op_var(label->op);
    const size_t place = innermost(open, blocked->var);
    if (op_closes(label->op)) {
        blocked->reason = BLOCKED_NOT_OPEN;
        if (place != SIZE_MAX)
            remove_at(open, place);
        return place != SIZE_MAX;
    }
    blocked->reason = BLOCKED_STILL_OPEN;
    PUSH(*open, blocked->var);
    return source.nests || place == SIZE_MAX;
}

const ValidRuns *repeated_runs(Repeating source) {
    const Automaton *automaton = source.automaton;
    INVARIANT(!automaton_has(automaton, LABEL_OP_SET));
    ValidRuns *runs = NEW(ValidRuns);
    Builder builder = builder_like(automaton);
    builder.stack = false;
    Ids next = {0};
    PUSH(next, automaton->start);
    state_for_ids(&builder, &next);
    for (State state = 0; state < builder_count(&builder); state++) {
        const IdSlice key = interner_ids(&builder.keys, state);
        const State source_state = (State)key.at[key.count - 1];
        PUSH(runs->source_state, source_state);
        builder.final.at[state] = automaton->final[source_state];
        EACH_EDGE (edge, automaton, source_state) {
            Blocked blocked = {.from = state, .edge = edge, .var = NO_VAR};
            Label label = edge->label;
            next.count = 0;
            ids_append(&next, key.at, key.count - 1);
            if (!take_label(source, &next, &label, &blocked)) {
                PUSH(runs->blocked, blocked);
                continue;
            }
            PUSH(next, edge->to);
            add_edge_for(&builder, state, state_for_ids(&builder, &next), label, edge->origin);
            PUSH(runs->source_edge, edge);
        }
    }
    runs->source = automaton;
    runs->product = builder_finish(&builder, 0);
    return runs;
}

/* ---- Choosing a span. The key of a state is a number for each variable, and then the state of the
 * runs. ---- */

/* While the chosen span is open, the number is CHOSEN plus the spans that are open within it. */
enum { UNCHOSEN, DONE, CHOSEN };

typedef struct {
    const ValidRuns *runs;
    ValidRuns *result;
    Builder builder;
    Ids next; /* room for a key */
} Chooser;

/* `standing` is that of the edge's variable afterwards, if it has one. */
static void add_choice(Chooser *chooser, State from, const Edge *edge, Label label,
                       uint32_t standing) {
    const IdSlice key = interner_ids(&chooser->builder.keys, from);
    Ids *next = &chooser->next;
    next->count = 0;
    ids_append(next, key.at, key.count);
    LAST(*next) = edge->to;
    if (edge->label.kind == LABEL_OP)
        next->at[op_var(edge->label.op)] = standing;
    add_edge_for(&chooser->builder, from, state_for_ids(&chooser->builder, next), label,
                 edge->origin);
    PUSH(chooser->result->source_edge,
         chooser->runs->source_edge.at[edge_index(chooser->runs->product, edge)]);
}

static void add_sought_operation(Chooser *chooser, State from, const Edge *edge) {
    const uint32_t standing = interner_ids(&chooser->builder.keys, from).at[op_var(edge->label.op)];
    const bool closes = op_closes(edge->label.op);
    if (standing == UNCHOSEN && !closes)
        add_choice(chooser, from, edge, edge->label, CHOSEN);
    if (standing < CHOSEN)
        add_choice(chooser, from, edge, EPSILON, standing);
    else if (!closes)
        add_choice(chooser, from, edge, EPSILON, standing + 1);
    else if (standing > CHOSEN)
        add_choice(chooser, from, edge, EPSILON, standing - 1);
    else
        add_choice(chooser, from, edge, edge->label, DONE);
}

static void copy_blocked(const ValidRuns *runs, State old, State new, ValidRuns *result) {
    EACH (blocked, runs->blocked)
        if (blocked->from == old)
            PUSH(result->blocked, {new, blocked->edge, blocked->reason, blocked->var});
}

const ValidRuns *runs_choosing_spans(const ValidRuns *runs, const bool *sought) {
    const Automaton *product = runs->product;
    Chooser chooser = {runs, NEW(ValidRuns), builder_like(product), {0}};
    Builder *builder = &chooser.builder;
    for (Var var = 0; var < variables_count(product->variables); var++)
        PUSH(chooser.next, UNCHOSEN);
    PUSH(chooser.next, product->start);
    state_for_ids(builder, &chooser.next);
    for (State state = 0; state < builder_count(builder); state++) {
        const IdSlice key = interner_ids(&builder->keys, state);
        const State old = (State)key.at[key.count - 1];
        PUSH(chooser.result->source_state, runs->source_state.at[old]);
        copy_blocked(runs, old, state, chooser.result);
        builder->final.at[state] = product->final[old];
        EACH_EDGE (edge, product, old) {
            if (edge->label.kind == LABEL_OP && sought[op_var(edge->label.op)])
                add_sought_operation(&chooser, state, edge);
            else
                add_choice(&chooser, state, edge, edge->label, UNCHOSEN);
        }
    }
    chooser.result->source = runs->source;
    chooser.result->product = builder_finish(builder, 0);
    return chooser.result;
}
