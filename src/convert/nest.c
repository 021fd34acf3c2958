/* The step of Theorem 4.4 that its proof leaves to the literature: the operations of a hierarchical
 * automaton can be reordered so that they nest.
 *
 * Most automata nest already. For those it is enough to pair each state with the stack of open
 * variables. But hierarchical only means that no two spans overlap, so at one position variables
 * may still close out of order:
 *
 *     x⊢ y⊢ a ⊣x ⊣y      has the mapping of      x⊢ y⊢ a ⊣y ⊣x
 *     x⊢ y⊢ a ⊣x b ⊣y    has the mapping of      y⊢ x⊢ a ⊣x b ⊣y
 *
 * Then the operations between two letters are taken as a set, and spelt anew: first the closes,
 * from the top of the stack; then the empty spans; then the opens. As the second line shows, the
 * right order of the opens depends on which closes first, so every order is tried. A wrong guess
 * comes to a close that is not on top of the stack, and dies there. So does every run whose spans
 * overlap. */
#include "convert/nest.h"

#include "automaton/normal.h"
#include "automaton/outlook.h"
#include "automaton/quotient.h"
#include "automaton/valid.h"
#include "automaton/walk.h"

/* An entry of the stack. Keys are compared as bytes, so it has no padding. */
typedef struct {
    Var var;
    uint32_t opened_with_next; /* whether the entry below was opened at the same position */
} OpenVariable;

/* The key of a state of the result. */
typedef struct {
    State source;   /* NO_STATE for a state amid the operations of one set */
    uint32_t depth; /* for such a state, its own number instead, which makes the key unique */
    OpenVariable stack[];
} Key;

typedef struct {
    Builder builder;
    VEC(OpenVariable) stack; /* that of the run being followed */
    Buffer key;              /* room to put a Key together */
} Nester;

/* The state for a state of the source with the present stack. */
static State state_with_stack(Nester *nester, State source) {
    const Key head = {source, (uint32_t)nester->stack.count};
    nester->key.count = 0;
    put_bytes(&nester->key, &head, sizeof head);
    EACH (entry, nester->stack)
        put_bytes(&nester->key, entry, sizeof *entry);
    return state_for(&nester->builder, nester->key.at, nester->key.count);
}

static const Key *key_of(const Nester *nester, State state) {
    return interner_key(&nester->builder.keys, state);
}

static void restore_stack(Nester *nester, const Key *key) {
    nester->stack.count = 0;
    for (uint32_t i = 0; i < key->depth; i++)
        PUSH(nester->stack, key->stack[i]);
}

static OpenVariable pop_variable(Nester *nester) {
    INVARIANT(nester->stack.count > 0); /* a sequential automaton closes only what is open */
    return POP(nester->stack);
}

/* Its state 0 is the start, with an empty stack. */
static Nester nester_for(const Automaton *source) {
    Nester nester = {.builder = builder_like(source)};
    state_with_stack(&nester, source->start);
    return nester;
}

/* Does a label's operation, if it has one. False if it closes a variable that is not on top. */
static bool apply_to_stack(Nester *nester, const Label *label) {
    if (label->kind != LABEL_OP)
        return true;
    if (op_closes(label->op))
        return pop_variable(nester).var == op_var(label->op);
    PUSH(nester->stack, {.var = op_var(label->op)});
    return true;
}

/* The product of an automaton with the stack, or NULL if some close is out of order. */
static const Automaton *paired_with_stack(const Automaton *sequential) {
    Nester nester = nester_for(sequential);
    for (State state = 0; state < builder_count(&nester.builder); state++) {
        const Key *key = key_of(&nester, state);
        nester.builder.final.at[state] = sequential->final[key->source];
        EACH_EDGE (edge, sequential, key->source) {
            restore_stack(&nester, key);
            if (!apply_to_stack(&nester, &edge->label))
                return NULL;
            add_edge(&nester.builder, state, state_with_stack(&nester, edge->to), edge->label);
        }
    }
    return builder_finish(&nester.builder, 0);
}

/* Adds a transition for one operation of a set, and returns the new state that it leads to. */
static State spell(Nester *nester, State from, Op op) {
    const Key key = {NO_STATE, builder_count(&nester->builder)};
    const State to = state_for(&nester->builder, &key, sizeof key);
    add_edge(&nester->builder, from, to, label_op(op));
    return to;
}

static bool has_op(OpSet ops, Op op) {
    for (size_t i = 0; i < ops.count; i++)
        if (ops.at[i] == op)
            return true;
    return false;
}

/* Spells the closes of the variables that were open before the set. Returns the state reached, or
 * NO_STATE if this run ends here. */
static State spell_closes(Nester *nester, State from, OpSet ops) {
    size_t left = 0;
    for (size_t i = 0; i < ops.count; i++)
        if (op_closes(ops.at[i]) && !has_op(ops, op_open(op_var(ops.at[i]))))
            left++;
    for (; left > 0; left--) {
        const OpenVariable top = pop_variable(nester);
        if (!has_op(ops, op_close(top.var)))
            return NO_STATE;
        /* Two variables with the same span nest either way, so two guesses are right. One is
         * enough: that with the lower variable outside. */
        const bool same_span_as_next = left > 1 && top.opened_with_next;
        if (same_span_as_next && LAST(nester->stack).var > top.var)
            return NO_STATE;
        from = spell(nester, from, op_close(top.var));
    }
    return from;
}

/* The variables that one set opens and leaves open. */
typedef struct {
    VEC(Var) variables;
    State target; /* where the set leads in the source */
} Opening;

/* Spells every order of the opens from number `done` on. Leaves them and the stack as they were. */
static void spell_opens(Nester *nester, State from, const Opening *opening, size_t done) {
    Var *variables = opening->variables.at;
    if (done == opening->variables.count)
        add_edge(&nester->builder, from, state_with_stack(nester, opening->target), EPSILON);
    for (size_t i = done; i < opening->variables.count; i++) {
        const Var next = variables[i];
        variables[i] = variables[done];
        PUSH(nester->stack, {.var = next, .opened_with_next = done > 0});
        spell_opens(nester, spell(nester, from, op_open(next)), opening, done + 1);
        nester->stack.count--;
        variables[i] = next;
    }
}

static void spell_set(Nester *nester, State from, const Edge *edge) {
    const OpSet ops = label_ops(&edge->label);
    from = spell_closes(nester, from, ops);
    if (from == NO_STATE)
        return;
    Opening opening = {.target = edge->to};
    for (size_t i = 0; i < ops.count; i++) {
        if (op_closes(ops.at[i]))
            continue;
        const Var var = op_var(ops.at[i]);
        const bool empty_span = has_op(ops, op_close(var));
        if (empty_span)
            from = spell(nester, spell(nester, from, op_open(var)), op_close(var));
        else
            PUSH(opening.variables, var);
    }
    spell_opens(nester, from, &opening, 0);
}

/* The product with the stack of an automaton that has one set of operations between two letters. */
static const Automaton *spelt_in_stack_order(const Automaton *with_sets) {
    Nester nester = nester_for(with_sets);
    for (State state = 0; state < builder_count(&nester.builder); state++) {
        const Key *key = key_of(&nester, state);
        if (key->source == NO_STATE)
            continue;
        nester.builder.final.at[state] = with_sets->final[key->source];
        EACH_EDGE (edge, with_sets, key->source) {
            restore_stack(&nester, key);
            if (edge->label.kind == LABEL_LETTERS)
                add_edge(&nester.builder, state, state_with_stack(&nester, edge->to), edge->label);
            else
                spell_set(&nester, state, edge);
        }
    }
    return builder_finish(&nester.builder, 0);
}

const Automaton *nested_automaton(const Automaton *automaton) {
    const Automaton *sequential = tidy(sequential_automaton(automaton));
    const Automaton *nested = paired_with_stack(sequential);
    if (nested != NULL)
        return nested;
    return tidy(spelt_in_stack_order(operation_set_automaton(sequential)));
}

bool is_in_stack_order(const Automaton *automaton) {
    if (automaton->stack || automaton_has(automaton, LABEL_OP_SET))
        return false;
    if (!automaton_has(automaton, LABEL_OP))
        return true;
    if (trim(automaton) != automaton)
        return false;
    const Outlook outlook = outlook_of(automaton);
    if (misused_variable(automaton, &outlook) != NO_VAR)
        return false;
    const Automaton *paired = paired_with_stack(automaton);
    return paired != NULL && paired->state_count == automaton->state_count;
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
