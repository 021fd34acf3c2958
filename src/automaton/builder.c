/* Making automata: states and edges are collected in any order, and sorted at the end. */
#include "automaton/automaton.h"

enum {
    /* Of states, and of edges. The sum of two such counts is still below NO_STATE. */
    MOST_PARTS = INT32_MAX / 2,
    /* Every construction adds parts, so polling here makes all of them interruptible. */
    PARTS_BETWEEN_POLLS = 256,
};

static void check_count(size_t count) {
    if (count >= MOST_PARTS)
        fail_exhausted(FAULT_TOO_LARGE, "an automaton passed its limit of 2^30 parts", "");
    if ((count + 1) % PARTS_BETWEEN_POLLS == 0)
        task_poll();
}

Builder builder_like(const Automaton *model) {
    return (Builder){.variables = model->variables,
                     .stack = model->stack,
                     .whole_document = model->whole_document};
}

State add_state(Builder *builder) {
    check_count(builder->final.count);
    PUSH(builder->final, false);
    task_reached(builder->final.count, "states");
    return (State)(builder->final.count - 1);
}

State state_for(Builder *builder, const void *key, size_t size) {
    COSTLY_INVARIANT(interner_count(&builder->keys) == builder_count(builder));
    const uint32_t id = intern(&builder->keys, key, size);
    if (id == builder_count(builder))
        return add_state(builder);
    return (State)id;
}

State state_for_ids(Builder *builder, const Ids *key) {
    return state_for(builder, key->at, key->count * sizeof(uint32_t));
}

void add_edge_for(Builder *builder, State from, State to, Label label, const Node *origin) {
    check_count(builder->edges.count);
    if (label.kind != LABEL_LETTERS || label.letters->count > 0)
        PUSH(builder->edges, {from, to, label, origin});
}

void add_edge(Builder *builder, State from, State to, Label label) {
    add_edge_for(builder, from, to, label, NULL);
}

/* ---- Merging parallel edges ---- */

static int compare_edges(const void *left, const void *right, const void *data) {
    const Edge *a = left;
    const Edge *b = right;
    (void)data;
    if (a->to != b->to)
        return COMPARE(a->to, b->to);
    return label_compare(&a->label, &b->label);
}

static bool can_merge(const Edge *left, const Edge *right) {
    COSTLY_INVARIANT(left->from == right->from);
    if (left->to != right->to)
        return false;
    if (left->label.kind == LABEL_LETTERS)
        return right->label.kind == LABEL_LETTERS;
    return label_compare(&left->label, &right->label) == 0;
}

/* One edge for sorted edges that can merge. It keeps an origin only if all have the same label. */
static Edge merged(const Edge *edges, size_t count) {
    if (count == 1 || label_compare(&edges[0].label, &edges[count - 1].label) == 0)
        return edges[0];
    LetterRanges ranges = {0};
    for (size_t i = 0; i < count; i++)
        ranges_add_set(&ranges, edges[i].label.letters);
    return (Edge){edges[0].from, edges[0].to, label_letters(charset_of_ranges(&ranges)), NULL};
}

void merge_edges(Builder *builder, size_t first) {
    const size_t count = builder->edges.count - first;
    if (count < 2)
        return;
    Edge *edges = builder->edges.at + first;
    sort(edges, count, sizeof *edges, compare_edges, NULL);
    size_t kept = 0;
    size_t begin = 0;
    while (begin < count) {
        size_t end = begin + 1;
        while (end < count && can_merge(&edges[begin], &edges[end]))
            end++;
        edges[kept++] = merged(edges + begin, end - begin);
        begin = end;
    }
    builder->edges.count = first + kept;
}

/* ---- Embedding ---- */

static Label renumbered(Label label, const Var *new_var) {
    if (label.kind == LABEL_OP)
        return label_op(op_on(label.op, new_var[op_var(label.op)]));
    if (label.kind != LABEL_OP_SET)
        return label;
    Op *ops = NEW_ARRAY(Op, label.ops->count);
    for (size_t i = 0; i < label.ops->count; i++)
        ops[i] = op_on(label.ops->at[i], new_var[op_var(label.ops->at[i])]);
    return label_op_set(ops, label.ops->count);
}

State builder_embed(Builder *builder, const Automaton *part) {
    const State offset = (State)builder_count(builder);
    Var *new_var = NEW_ARRAY(Var, variables_count(part->variables));
    for (Var var = 0; var < variables_count(part->variables); var++)
        new_var[var] = variables_find(builder->variables, variable_name(part->variables, var));
    for (uint32_t i = 0; i < part->state_count; i++)
        add_state(builder);
    for (uint32_t i = 0; i < part->edge_count; i++) {
        const Edge *edge = &part->edges[i];
        add_edge(builder, edge->from + offset, edge->to + offset, renumbered(edge->label, new_var));
    }
    builder->whole_document |= part->whole_document;
    return offset;
}

/* ---- Finishing ---- */

/* For each state, where its edges will end once all are sorted by source; and the total again. */
static uint32_t *ends_of_edges(const Builder *builder) {
    const uint32_t state_count = builder_count(builder);
    uint32_t *ends = NEW_ARRAY(uint32_t, state_count + 1);
    EACH (edge, builder->edges) {
        COSTLY_INVARIANT(edge->from < state_count && edge->to < state_count);
        ends[edge->from]++;
    }
    for (uint32_t state = 0; state < state_count; state++)
        ends[state + 1] += ends[state];
    return ends;
}

/* A stable counting sort by source. `old_index`, unless NULL, gets the index that each edge had. */
static const Automaton *finish(const Builder *builder, State start, uint32_t *old_index) {
    const uint32_t state_count = builder_count(builder);
    const uint32_t edge_count = (uint32_t)builder->edges.count;
    Edge *edges = NEW_ARRAY(Edge, edge_count);
    /* Each state's stretch is filled from its end, which leaves the mark at its first edge. */
    uint32_t *marks = ends_of_edges(builder);
    for (uint32_t i = edge_count; i-- > 0;) {
        check_count(i);
        const uint32_t place = --marks[builder->edges.at[i].from];
        edges[place] = builder->edges.at[i];
        if (old_index != NULL)
            old_index[place] = i;
    }
    Automaton *automaton = NEW(Automaton);
    *automaton = (Automaton){.variables = builder->variables,
                             .state_count = state_count,
                             .edge_count = edge_count,
                             .start = start,
                             .final = duplicate(builder->final.at, state_count, sizeof(bool)),
                             .edges = edges,
                             .first_edge = marks,
                             .stack = builder->stack,
                             .whole_document = builder->whole_document};
    return automaton;
}

const Automaton *builder_finish(const Builder *builder, State start) {
    return finish(builder, start, NULL);
}

const Automaton *automaton_reversed(const Automaton *automaton, const uint32_t **origin_edges) {
    Builder builder = builder_like(automaton);
    builder.final.at = NEW_ARRAY(bool, automaton->state_count);
    builder.final.count = automaton->state_count;
    builder.final.at[automaton->start] = true;
    builder.edges.at = duplicate(automaton->edges, automaton->edge_count, sizeof(Edge));
    builder.edges.count = automaton->edge_count;
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        builder.edges.at[i].from = automaton->edges[i].to;
        builder.edges.at[i].to = automaton->edges[i].from;
    }
    if (origin_edges == NULL)
        return finish(&builder, NO_STATE, NULL);
    uint32_t *old_index = NEW_ARRAY(uint32_t, automaton->edge_count);
    *origin_edges = old_index;
    return finish(&builder, NO_STATE, old_index);
}
