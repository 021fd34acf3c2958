#include "automaton/thompson.h"

#include "syntax/printer.h"
#include "text/spelling.h"

/* Its states are those from `start` to `end`. */
typedef struct {
    State start, end;
} Fragment;

typedef struct {
    Builder builder;
    Observer *observer;
} Construction;

static Fragment build(Construction *construction, const Node *node);

static void collect_variables(const Node *node, Variables *variables) {
    if (node->kind == NODE_CAPTURE)
        variables_add(variables, node->name);
    if (node->kind == NODE_EMBEDDED)
        variables_add_all(variables, node->automaton->variables);
    for (uint32_t i = 0; i < node->count && node->has_variables; i++)
        collect_variables(node->children[i], variables);
}

const Variables *formula_variables(const Node *formula) {
    Variables *variables = NEW(Variables);
    collect_variables(formula, variables);
    return variables;
}

static double unrolled_size(const Node *node) {
    double size = node->kind == NODE_EMBEDDED ? node->automaton->edge_count + 1 : 1;
    for (uint32_t i = 0; i < node->count; i++)
        size += unrolled_size(node->children[i]);
    if (node->kind == NODE_REPEAT)
        size *= MAX(node->max == UNBOUNDED ? node->min : node->max, 1);
    return MIN(size, 1e300);
}

void check_unrolled_size(const Node *formula) {
    const double size = unrolled_size(formula) / 2;
    if (size * 2 * (double)sizeof(Edge) > (double)memory_budget())
        fail_as(FAULT_MEMORY,
                "with its repetitions written out, this formula needs about %.2g states, which "
                "is beyond the memory budget\n%s",
                size, size < 1e9 ? "`set memory` lifts it" : "no automaton can pass 2^30 states");
}

static void connect(Construction *construction, State from, State to, Label label,
                    const Node *origin) {
    Builder *builder = &construction->builder;
    const size_t before = builder->edges.count;
    add_edge(builder, from, to, label);
    if (builder->edges.count > before)
        LAST(builder->edges).origin = origin;
}

static Fragment reported(Construction *construction, Fragment fragment, const Node *node,
                         const char *rule) {
    if (!observer_wants(construction->observer))
        return fragment;
    construction->builder.final.at[fragment.end] = true;
    Snapshot snapshot = {
        .text = textf("%s, for %s", rule, abbreviated(node_text(node), 60)),
        .focus = node->range,
        .automaton = builder_finish(&construction->builder, fragment.start),
    };
    Ids *shown = NEW(Ids);
    for (State state = fragment.start; state <= fragment.end; state++)
        PUSH(*shown, state);
    snapshot.shown_states = shown;
    PUSH(snapshot.lit_states, fragment.start);
    PUSH(snapshot.lit_states, fragment.end);
    observer_report(construction->observer, snapshot);
}

/* A run of letters is one chain, without ε between them. */
static Fragment build_word(Construction *construction, const Node *const *atoms, size_t count) {
    const State start = add_state(&construction->builder);
    State end = start;
    for (size_t i = 0; i < count; i++, end++)
        connect(construction, end, add_state(&construction->builder), label_of_atom(atoms[i]),
                atoms[i]);
    if (construction->observer == NULL)
        return (Fragment){start, end};
    Range range = atoms[0]->range;
    if (atoms[count - 1]->range.source == range.source)
        range.end = MAX(range.end, atoms[count - 1]->range.end);
    return reported(construction, (Fragment){start, end},
                    node_concat(&(Nodes){(const Node **)atoms, count, 0}, range),
                    count > 1 ? "a chain of transitions" : "one transition");
}

static Fragment build_concat(Construction *construction, const Node *node) {
    Nodes factors = {0};
    node_factors(node, &factors);
    Fragment whole = {NO_STATE, NO_STATE};
    size_t pieces = 0;
    for (size_t i = 0, length; i < factors.count; i += length, pieces++) {
        for (length = 0; i + length < factors.count; length++)
            if (factors.at[i + length]->kind != NODE_LETTERS)
                break;
        const Fragment piece = length > 0 ? build_word(construction, factors.at + i, length)
                                          : build(construction, factors.at[i]);
        length = MAX(length, 1);
        if (pieces == 0)
            whole.start = piece.start;
        else
            connect(construction, whole.end, piece.start, EPSILON, NULL);
        whole.end = piece.end;
    }
    return pieces == 1 ? whole
                       : reported(construction, whole, node,
                                  "concatenation: ε from each fragment's end to the next's start");
}

/* Adds the last state of a fragment, with ε-transitions from `exits`. */
static Fragment gather(Construction *construction, State start, const Ids *exits) {
    const State end = add_state(&construction->builder);
    for (size_t i = 0; i < exits->count; i++)
        connect(construction, (State)exits->at[i], end, EPSILON, NULL);
    return (Fragment){start, end};
}

static Fragment build_union(Construction *construction, const Node *node) {
    const State start = add_state(&construction->builder);
    Ids exits = {0};
    for (uint32_t i = 0; i < node->count; i++) {
        const Fragment branch = build(construction, node->children[i]);
        connect(construction, start, branch.start, EPSILON, NULL);
        PUSH(exits, branch.end);
    }
    return reported(construction, gather(construction, start, &exits), node,
                    "union: a new start and end, with ε into and out of each branch");
}

static Fragment build_repeat(Construction *construction, const Node *node) {
    const State start = add_state(&construction->builder);
    const uint32_t copies = node->max == UNBOUNDED ? MAX(node->min, 1) : node->max;
    Ids exits = {0};
    Fragment last = {start, start};
    for (uint32_t i = 0; i < copies; i++) {
        if (i >= node->min)
            PUSH(exits, last.end);
        const Fragment copy = build(construction, node_body(node));
        connect(construction, last.end, copy.start, EPSILON, NULL);
        last = copy;
    }
    if (node->max == UNBOUNDED)
        connect(construction, last.end, last.start, EPSILON, NULL);
    PUSH(exits, last.end);
    return reported(construction, gather(construction, start, &exits), node,
                    copies != 1      ? "repetition: one copy for each round"
                    : node->max == 1 ? "option: an ε that skips the fragment"
                    : node->min == 0 ? "star: an ε back to repeat, and an ε to skip"
                                     : "plus: an ε back to repeat");
}

static Fragment build_capture(Construction *construction, const Node *node) {
    const Var var = variables_find(construction->builder.variables, node->name);
    const State start = add_state(&construction->builder);
    const Fragment body = build(construction, node_body(node));
    const State end = add_state(&construction->builder);
    connect(construction, start, body.start, label_op(op_open(var)), node);
    connect(construction, body.end, end, label_op(op_close(var)), node);
    return reported(construction, (Fragment){start, end}, node,
                    "capture: open the variable before the fragment and close it after");
}

static Fragment build_embedded(Construction *construction, const Automaton *part) {
    const State start = add_state(&construction->builder);
    const State offset = builder_embed(&construction->builder, part);
    connect(construction, start, offset + part->start, EPSILON, NULL);
    Ids exits = {0};
    for (State state = 0; state < part->state_count; state++)
        if (part->final[state])
            PUSH(exits, offset + state);
    return gather(construction, start, &exits);
}

static Fragment build(Construction *construction, const Node *node) {
    switch (node->kind) {
    case NODE_CONCAT:
        return build_concat(construction, node);
    case NODE_UNION:
        return build_union(construction, node);
    case NODE_REPEAT:
        return build_repeat(construction, node);
    case NODE_CAPTURE:
        return build_capture(construction, node);
    case NODE_EMBEDDED:
        return build_embedded(construction, node->automaton);
    default:
        return build_word(construction, &node, 1);
    }
}

const Automaton *thompson(const Node *formula, Observer *observer) {
    check_unrolled_size(formula);
    Construction construction = {{.variables = formula_variables(formula)}, observer};
    const Fragment whole = build(&construction, formula);
    construction.builder.final.at[whole.end] = true;
    return builder_finish(&construction.builder, whole.start);
}
