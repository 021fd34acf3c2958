/* Alphabets, sinks and complements.
 *
 * A complete deterministic automaton has exactly one run on each word, so swapping its final and
 * other states gives exactly the other words. Both demands matter: a word with no run, or with two
 * that disagree, would get the same answer before and after.
 *
 *     p --a--> q, with q final, over {a, b}
 *     completed:   p --b--> sink,   q --a,b--> sink,   sink --a,b--> sink
 *     swapped:     p and sink are final
 *
 * With variables that does not work, since one mapping has many words, and most words are no
 * mapping at all. The complement is then a difference, from the automaton that has every mapping.
 */
#include "automaton/classical.h"

#include "automaton/algebra.h"
#include "automaton/literal.h"
#include "automaton/subsets.h"
#include "automaton/valid.h"

bool is_classical(const Automaton *automaton) {
    if (variables_count(automaton->variables) > 0)
        return false;
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const LabelKind kind = automaton->edges[i].label.kind;
        if (kind != LABEL_LETTERS && kind != LABEL_EPSILON)
            return false;
    }
    return true;
}

bool is_plain_deterministic(const Automaton *automaton) {
    if (automaton->stack || automaton_has(automaton, LABEL_OP_SET) ||
        automaton_has(automaton, LABEL_EPSILON))
        return false;
    const Alphabet *alphabet = alphabet_of(automaton);
    const uint32_t count = symbol_count(alphabet, automaton->variables);
    Visited used = visited_new(count);
    State *target = NEW_ARRAY(State, count);
    Ids symbols = {0};
    for (State state = 0; state < automaton->state_count; state++) {
        task_poll();
        visited_clear(&used);
        EACH_EDGE (edge, automaton, state) {
            symbols.count = 0;
            edge_symbols(alphabet, automaton, edge, &symbols);
            EACH (symbol, symbols) {
                if (!visit(&used, *symbol) && target[*symbol] != edge->to)
                    return false;
                target[*symbol] = edge->to;
            }
        }
    }
    return true;
}

/* ---- Alphabets ---- */

static bool reads_beyond(const Label *label, const CharSet *letters) {
    return label->kind == LABEL_LETTERS && charset_difference(label->letters, letters)->count > 0;
}

static bool reads_only(const Automaton *automaton, const CharSet *letters) {
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        if (reads_beyond(&automaton->edges[i].label, letters))
            return false;
    return true;
}

/* A builder with the automaton's states, and no transitions yet. */
static Builder same_states(const Automaton *automaton) {
    Builder builder = builder_like(automaton);
    for (State state = 0; state < automaton->state_count; state++)
        PUSH(builder.final, automaton->final[state]);
    return builder;
}

const Automaton *automaton_within(const Automaton *automaton, const CharSet *letters) {
    if (charset_is_all(letters) || reads_only(automaton, letters))
        return automaton;
    Builder builder = same_states(automaton);
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        Label label = edge->label;
        if (label.kind == LABEL_LETTERS)
            label.letters = charset_intersection(label.letters, letters);
        add_edge_for(&builder, edge->from, edge->to, label, edge->origin);
    }
    Automaton *within = duplicate(builder_finish(&builder, automaton->start), 1, sizeof *within);
    within->names = automaton->names;
    within->subsets = automaton->subsets;
    const Ids reached_before = postorder(automaton);
    const Ids reached_now = postorder(within);
    if (reached_now.count == reached_before.count)
        return within;
    /* A state that was out of reach from the first is its author's business, and stays. */
    bool *keep = NEW_ARRAY(bool, automaton->state_count);
    for (State state = 0; state < automaton->state_count; state++)
        keep[state] = true;
    EACH (state, reached_before)
        keep[*state] = false;
    EACH (state, reached_now)
        keep[*state] = true;
    return automaton_restricted(automaton_named(within), keep);
}

const Node *formula_within(const Node *formula, const CharSet *letters) {
    if (charset_is_all(letters) || formula->kind == NODE_DIALECT)
        return formula;
    if (formula->kind == NODE_LETTERS)
        return node_letters(charset_intersection(formula->letters, letters), formula->range);
    Nodes children = {0};
    for (uint32_t i = 0; i < formula->count; i++)
        PUSH(children, formula_within(formula->children[i], letters));
    return node_with(formula, &children);
}

/* ---- Sinks ---- */

const CharSet *missing_letters(const Automaton *automaton, State state, const CharSet *letters) {
    LetterRanges read = {0};
    EACH_EDGE (edge, automaton, state)
        if (edge->label.kind == LABEL_LETTERS)
            ranges_add_set(&read, edge->label.letters);
    return charset_difference(letters, charset_of_ranges(&read));
}

/* A sink is not final, and no transition leaves it for another state. */
static bool is_sink(const Automaton *automaton, State state) {
    EACH_EDGE (edge, automaton, state)
        if (edge->to != state)
            return false;
    return !automaton->final[state];
}

/* The first sink, or else the number that a new state would get. */
static State sink_of(const Automaton *automaton) {
    State state = 0;
    while (state < automaton->state_count && !is_sink(automaton, state))
        state++;
    return state;
}

const Automaton *automaton_complete(const Automaton *automaton, const CharSet *letters) {
    automaton = automaton_within(automaton, letters);
    const State sink = sink_of(automaton);
    const bool sink_is_new = sink == automaton->state_count;
    Builder builder = same_states(automaton);
    if (sink_is_new)
        add_state(&builder);
    for (State state = 0; state < automaton->state_count; state++) {
        EACH_EDGE (edge, automaton, state)
            PUSH(builder.edges, *edge);
        add_edge(&builder, state, sink, label_letters(missing_letters(automaton, state, letters)));
    }
    if (builder.edges.count == automaton->edge_count)
        return automaton;
    if (sink_is_new)
        add_edge(&builder, sink, sink, label_letters(letters));
    Automaton *complete =
        duplicate(builder_finish(&builder, automaton->start), 1, sizeof *complete);
    complete->names = automaton->names;
    complete->subsets = automaton->subsets;
    if (sink_is_new)
        name_added_state(complete, automaton, "sink");
    return complete;
}

/* ---- Complements ---- */

const Automaton *automaton_swapped(const Automaton *automaton) {
    bool *final = NEW_ARRAY(bool, automaton->state_count);
    for (State state = 0; state < automaton->state_count; state++)
        final[state] = !automaton->final[state];
    Automaton *swapped = duplicate(automaton, 1, sizeof *automaton);
    swapped->final = final;
    return swapped;
}

/* One state that may read any letter and do any operation. Its valid runs give every mapping. */
static const Automaton *every_mapping(const Variables *variables, const CharSet *letters) {
    Builder builder = {.variables = variables};
    const State only = add_state(&builder);
    builder.final.at[only] = true;
    add_edge(&builder, only, only, label_letters(letters));
    for (Var var = 0; var < variables_count(variables); var++) {
        add_edge(&builder, only, only, label_op(op_open(var)));
        add_edge(&builder, only, only, label_op(op_close(var)));
    }
    return builder_finish(&builder, only);
}

const Automaton *automaton_complement(const Automaton *automaton, const CharSet *letters) {
    automaton = automaton_within(automaton, letters);
    if (!is_classical(automaton)) {
        const Variables *variables = automaton->variables;
        const Automaton *others = automaton_minus(every_mapping(variables, letters), automaton);
        return automaton_over(others, variables);
    }
    if (!is_plain_deterministic(automaton))
        automaton = determinise(plain_automaton(automaton), true);
    return automaton_swapped(automaton_complete(automaton, letters));
}
