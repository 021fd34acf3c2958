#include "automaton/normal.h"

#include "automaton/assertions.h"
#include "automaton/quotient.h"
#include "automaton/subsets.h"
#include "automaton/valid.h"

#include <string.h>

/* A graph of states and operations in which a path leads from one operation to another if they
 * must come in that order. Its start leads everywhere. */
static const Automaton *precedence_graph(const Automaton *automaton, uint32_t op_count) {
    Builder graph = builder_like(automaton);
    const uint32_t states = automaton->state_count;
    for (uint32_t i = 0; i < states + op_count; i++)
        add_state(&graph);
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        if (edge->label.kind == LABEL_OP) {
            add_edge(&graph, edge->from, (State)(states + edge->label.op), EPSILON);
            add_edge(&graph, (State)(states + edge->label.op), edge->to, EPSILON);
        } else if (edge->label.kind != LABEL_LETTERS) {
            add_edge(&graph, edge->from, edge->to, EPSILON);
        }
    }
    const State root = add_state(&graph);
    add_edge(&graph, root, automaton->start, EPSILON);
    for (uint32_t op = 0; op < op_count; op++) {
        add_edge(&graph, root, (State)(states + op), EPSILON);
        if (!op_closes((Op)op))
            add_edge(&graph, (State)(states + op), (State)(states + op + 1), EPSILON);
    }
    return builder_finish(&graph, root);
}

static void rank_by_precedence(const Automaton *automaton, uint32_t *ranks, uint32_t op_count) {
    const Ids order = postorder(precedence_graph(automaton, op_count));
    uint32_t next = op_count;
    for (size_t i = 0; i < order.count; i++)
        if (order.at[i] - automaton->state_count < op_count)
            ranks[order.at[i] - automaton->state_count] = --next;
}

/* Follows one branch after the other, so at least the first of them needs no reordering. */
static void rank_by_appearance(const Automaton *automaton, uint32_t *ranks, uint32_t op_count) {
    const Ids order = postorder(automaton);
    Visited ranked = visited_new(op_count);
    uint32_t next = 0;
    for (size_t i = order.count; i-- > 0;)
        EACH_EDGE (edge, automaton, order.at[i])
            if (edge->label.kind == LABEL_OP && visit(&ranked, edge->label.op))
                ranks[edge->label.op] = next++;
    for (uint32_t op = 0; op < op_count; op++)
        if (visit(&ranked, op))
            ranks[op] = next++;
}

static void open_before_closing(uint32_t *ranks, uint32_t op_count) {
    for (uint32_t op = 0; op < op_count; op += 2) {
        const uint32_t first = MIN(ranks[op], ranks[op + 1]);
        ranks[op + 1] = MAX(ranks[op], ranks[op + 1]);
        ranks[op] = first;
    }
}

Ranks natural_order(const Automaton *sequential) {
    const uint32_t op_count = 2 * variables_count(sequential->variables);
    uint32_t *ranks = NEW_ARRAY(uint32_t, op_count);
    const Scratch scratch = scratch_begin();
    rank_by_precedence(sequential, ranks, op_count);
    open_before_closing(ranks, op_count);
    if (!follows_order(sequential, ranks))
        rank_by_appearance(sequential, ranks, op_count);
    open_before_closing(ranks, op_count);
    scratch_end(scratch);
    return ranks;
}

static int compare_by_rank(const void *left, const void *right, const void *context) {
    const Ranks ranks = context;
    return COMPARE(ranks[(*(const Edge *const *)left)->label.op],
                   ranks[(*(const Edge *const *)right)->label.op]);
}

/* Takes the operations by increasing rank and marks the states that lead to each with no letter
 * between. No operation may end in a state that is marked by then. */
bool follows_order(const Automaton *sequential, Ranks ranks) {
    const Scratch scratch = scratch_begin();
    VEC(const Edge *) operations = {0};
    for (uint32_t i = 0; i < sequential->edge_count; i++)
        if (sequential->edges[i].label.kind == LABEL_OP)
            PUSH(operations, &sequential->edges[i]);
    sort(operations.at, operations.count, sizeof(Edge *), compare_by_rank, ranks);
    const Automaton *reversed = automaton_reversed(sequential, NULL);
    Visited marked = visited_new(sequential->state_count);
    Ids work = {0};
    bool follows = true;
    for (size_t i = 0; i < operations.count && follows; i++) {
        follows = !was_visited(&marked, operations.at[i]->to);
        if (visit(&marked, operations.at[i]->from))
            PUSH(work, operations.at[i]->from);
        while (work.count > 0) {
            const uint32_t state = POP(work);
            EACH_EDGE (edge, reversed, state)
                if (edge->label.kind != LABEL_LETTERS && visit(&marked, edge->to))
                    PUSH(work, edge->to);
        }
    }
    scratch_end(scratch);
    return follows;
}

static const Automaton *resolved_sequential(const Automaton *automaton) {
    return resolve_assertions(sequential_automaton(automaton));
}

const Automaton *in_order(const Automaton *sequential, Ranks ranks) {
    return tidy(follows_order(sequential, ranks) ? sequential
                                                 : reorder(sequential, ranks, SIZE_MAX));
}

const Automaton *normal_form(const Automaton *automaton) {
    const Automaton *sequential = resolved_sequential(automaton);
    return in_order(sequential, natural_order(sequential));
}

Ranks normal_forms(const Automaton **left, const Automaton **right) {
    *left = resolved_sequential(*left);
    *right = resolved_sequential(*right);
    const Automaton *both = automaton_union(*left, *right);
    const Ranks ranks = natural_order(both);
    *left = in_order(automaton_over(*left, both->variables), ranks);
    *right = in_order(automaton_over(*right, both->variables), ranks);
    return ranks;
}

const Automaton *minimise(const Automaton *automaton, Observer *observer) {
    const Automaton *sequential = resolved_sequential(automaton);
    Names names = {0};
    for (uint32_t i = 0; i < sequential->edge_count; i++)
        if (sequential->edges[i].label.kind == LABEL_OP)
            PUSH(names,
                 variable_name(sequential->variables, op_var(sequential->edges[i].label.op)));
    names_sort(&names);
    Variables *variables = NEW(Variables);
    for (size_t i = 0; i < names.count; i++)
        variables_add(variables, names.at[i]);
    uint32_t *ranks = NEW_ARRAY(uint32_t, (size_t)2 * variables_count(variables));
    for (uint32_t op = 0; op < 2 * variables_count(variables); op++)
        ranks[op] = op;
    sequential = automaton_over(sequential, variables);
    if (!follows_order(sequential, ranks))
        sequential = reorder(sequential, ranks, SIZE_MAX);
    return quotient(determinise(sequential, false, NULL), NULL, observer);
}

typedef struct {
    uint32_t state, after_operations;
} Phase;

typedef struct {
    const Automaton *source;
    Builder builder;
    VEC(Op) path;
} Extension;

static bool has_label(const Automaton *automaton, State state, LabelKind kind) {
    EACH_EDGE (edge, automaton, state)
        if (edge->label.kind == kind)
            return true;
    return false;
}

/* The recursion is no deeper than there are operations. */
static void add_operation_sets(Extension *extension, State from, State reached) {
    const Automaton *source = extension->source;
    if (extension->path.count > 0 &&
        (source->final[reached] || has_label(source, reached, LABEL_LETTERS))) {
        const Phase phase = {reached, has_label(source, reached, LABEL_OP)};
        add_edge(&extension->builder, from, state_for(&extension->builder, &phase, sizeof phase),
                 label_op_set(extension->path.at, extension->path.count));
        task_reached(extension->builder.edges.count, "transitions");
    }
    EACH_EDGE (edge, source, reached)
        if (edge->label.kind == LABEL_OP) {
            PUSH(extension->path, edge->label.op);
            add_operation_sets(extension, from, edge->to);
            extension->path.count--;
        }
}

static const Automaton *gather_operations(const Automaton *source) {
    Extension extension = {source, builder_like(source), {0}};
    Builder *builder = &extension.builder;
    state_for(builder, &(Phase){source->start, false}, sizeof(Phase));
    for (State state = 0; state < builder_count(builder); state++) {
        const Phase phase = *(const Phase *)interner_key(&builder->keys, state);
        builder->final.at[state] = source->final[phase.state];
        EACH_EDGE (edge, source, phase.state)
            if (edge->label.kind == LABEL_LETTERS)
                add_edge(builder, state,
                         state_for(builder, &(Phase){edge->to, false}, sizeof phase), edge->label);
        if (!phase.after_operations)
            add_operation_sets(&extension, state, (State)phase.state);
    }
    return builder_finish(builder, 0);
}

const Automaton *operation_set_automaton(const Automaton *automaton) {
    return gather_operations(normal_form(automaton));
}

const Automaton *extended_automaton(const Automaton *automaton) {
    return gather_operations(
        quotient(determinise(normal_form(automaton), false, NULL), NULL, NULL));
}
