/* A hierarchical automaton may still close variables out of stack order at one position. Then its
 * sets of operations are spelt anew: first the closes, from the top of the stack; then the empty
 * spans; then the opens, in an order that is guessed, since it depends on who closes first. */
#include "convert/nest.h"

#include "automaton/normal.h"
#include "automaton/quotient.h"
#include "automaton/valid.h"

/* A key is a state of the source, then the stack. An entry is 2 * variable, plus 1 if it was
 * opened at the same position as the entry below. */
typedef struct {
    const Automaton *source;
    Builder builder;
    Ids stack;
    Ids key;
} Nester;

static Nester nester_of(const Automaton *source) {
    Nester nester = {.source = source, .builder = builder_like(source)};
    const uint32_t start = source->start;
    state_for(&nester.builder, &start, sizeof start);
    return nester;
}

static State load(Nester *nester, State state) {
    const IdSlice key = interner_ids(&nester->builder.keys, state);
    nester->stack.count = 0;
    ids_append(&nester->stack, key.at + 1, key.count - 1);
    return (State)key.at[0];
}

static State store(Nester *nester, uint32_t target) {
    nester->key.count = 0;
    PUSH(nester->key, target);
    ids_append(&nester->key, nester->stack.at, nester->stack.count);
    return state_for_ids(&nester->builder, &nester->key);
}

/* The product with the stack, or NULL if some close does not match it. */
static const Automaton *as_it_stands(const Automaton *sequential) {
    Nester nester = nester_of(sequential);
    for (State state = 0; state < builder_count(&nester.builder); state++) {
        const State origin = load(&nester, state);
        nester.builder.final.at[state] = sequential->final[origin];
        EACH_EDGE (edge, sequential, origin) {
            load(&nester, state);
            const Op op = edge->label.kind == LABEL_OP ? edge->label.op : NO_OP;
            if (op != NO_OP && !op_closes(op))
                PUSH(nester.stack, op);
            else if (op != NO_OP && POP(nester.stack) / 2 != op_var(op))
                return NULL;
            add_edge(&nester.builder, state, store(&nester, edge->to), edge->label);
        }
    }
    return builder_finish(&nester.builder, 0);
}

/* One more operation, into a state of its own that stands for none of the source. */
static State spell(Nester *nester, State from, Op op) {
    const uint32_t key[] = {NO_STATE, builder_count(&nester->builder)};
    const State to = state_for(&nester->builder, key, sizeof key);
    add_edge(&nester->builder, from, to, label_op(op));
    return to;
}

static void spell_opens(Nester *nester, State from, uint32_t *opens, size_t count, bool first,
                        State target) {
    if (count == 0)
        add_edge(&nester->builder, from, store(nester, target), EPSILON);
    for (size_t i = 0; i < count; i++) {
        const uint32_t op = opens[i];
        opens[i] = opens[0];
        PUSH(nester->stack, op + !first);
        spell_opens(nester, spell(nester, from, (Op)op), opens + 1, count - 1, false, target);
        nester->stack.count--;
        opens[i] = op;
    }
}

static bool has_op(OpSet ops, Op op) {
    for (size_t i = 0; i < ops.count; i++)
        if (ops.at[i] == op)
            return true;
    return false;
}

static void spell_set(Nester *nester, State from, const Edge *edge) {
    const OpSet ops = label_ops(&edge->label);
    size_t closes = 0;
    for (size_t i = 0; i < ops.count; i++)
        closes += op_closes(ops.at[i]) && !has_op(ops, op_open(op_var(ops.at[i])));
    for (; closes > 0; closes--) {
        const uint32_t top = POP(nester->stack);
        /* Variables with the same span could nest either way; keep one of the guesses. */
        const bool redundant = closes > 1 && top % 2 == 1 && LAST(nester->stack) / 2 > top / 2;
        if (redundant || !has_op(ops, op_close((Var)(top / 2))))
            return;
        from = spell(nester, from, op_close((Var)(top / 2)));
    }
    Ids opens = {0};
    for (size_t i = 0; i < ops.count; i++) {
        const Op close = op_close(op_var(ops.at[i]));
        if (ops.at[i] != close && has_op(ops, close))
            from = spell(nester, spell(nester, from, ops.at[i]), close);
        else if (ops.at[i] != close)
            PUSH(opens, ops.at[i]);
    }
    spell_opens(nester, from, opens.at, opens.count, true, edge->to);
}

static const Automaton *respelt(const Automaton *extended) {
    Nester nester = nester_of(extended);
    for (State state = 0; state < builder_count(&nester.builder); state++) {
        const State origin = load(&nester, state);
        if (origin == NO_STATE)
            continue;
        nester.builder.final.at[state] = extended->final[origin];
        EACH_EDGE (edge, extended, origin) {
            load(&nester, state);
            if (edge->label.kind == LABEL_LETTERS)
                add_edge(&nester.builder, state, store(&nester, edge->to), edge->label);
            else
                spell_set(&nester, state, edge);
        }
    }
    return builder_finish(&nester.builder, 0);
}

const Automaton *nested_automaton(const Automaton *automaton) {
    const Automaton *sequential = tidy(sequential_automaton(automaton));
    const Automaton *nested = as_it_stands(sequential);
    return nested != NULL ? nested : tidy(respelt(operation_set_automaton(sequential)));
}

const Automaton *stack_automaton(const Automaton *automaton) {
    Automaton *result = duplicate(nested_automaton(automaton), 1, sizeof *result);
    Edge *edges = duplicate(result->edges, result->edge_count, sizeof(Edge));
    for (uint32_t i = 0; i < result->edge_count; i++)
        if (edges[i].label.kind == LABEL_OP && op_closes(edges[i].label.op))
            edges[i].label = (Label){.kind = LABEL_POP};
    result->edges = edges;
    result->stack = true;
    return result;
}
