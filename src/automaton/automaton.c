#include "automaton/automaton.h"

#include <string.h>

Label label_op_set(const Op *ops, size_t count) {
    Ids sorted = {0};
    for (size_t i = 0; i < count; i++)
        PUSH(sorted, ops[i]);
    ids_sort_unique(&sorted);
    Op *members = NEW_ARRAY(Op, sorted.count);
    for (size_t i = 0; i < sorted.count; i++)
        members[i] = (Op)sorted.at[i];
    OpSet *set = NEW(OpSet);
    *set = (OpSet){members, sorted.count};
    return (Label){.kind = LABEL_OP_SET, .ops = set};
}

Label label_of_atom(const Node *atom) {
    if (atom->kind == NODE_ASSERT)
        return (Label){.kind = LABEL_ASSERT, .assertion = atom->assertion};
    return atom->kind == NODE_LETTERS ? label_letters(atom->letters) : EPSILON;
}

OpSet label_ops(const Label *label) {
    if (label->kind == LABEL_OP_SET)
        return *label->ops;
    return (OpSet){&label->op, label->kind == LABEL_OP};
}

int label_compare(const Label *left, const Label *right) {
    if (left->kind != right->kind)
        return COMPARE(left->kind, right->kind);
    if (left->kind == LABEL_ASSERT)
        return COMPARE(left->assertion, right->assertion);
    if (left->kind == LABEL_LETTERS) {
        const CharSet *a = left->letters;
        const CharSet *b = right->letters;
        for (size_t i = 0; i < a->count && i < b->count; i++)
            if (a->ranges[i].first != b->ranges[i].first)
                return COMPARE(a->ranges[i].first, b->ranges[i].first);
            else if (a->ranges[i].last != b->ranges[i].last)
                return COMPARE(a->ranges[i].last, b->ranges[i].last);
        return COMPARE(a->count, b->count);
    }
    const OpSet a = label_ops(left);
    const OpSet b = label_ops(right);
    for (size_t i = 0; i < a.count && i < b.count; i++)
        if (a.at[i] != b.at[i])
            return COMPARE(a.at[i], b.at[i]);
    return COMPARE(a.count, b.count);
}

const char *state_name(const Automaton *automaton, State state) {
    return automaton->names != NULL ? automaton->names[state] : textf("q%u", state);
}

const Automaton *automaton_named(const Automaton *automaton) {
    const char **names = NEW_ARRAY(const char *, automaton->state_count);
    for (State state = 0; state < automaton->state_count; state++)
        names[state] = state_name(automaton, state);
    Automaton *named = duplicate(automaton, 1, sizeof *automaton);
    named->names = names;
    return named;
}

State state_find(const Automaton *automaton, const char *name) {
    const char *spellings[] = {name, textf("q%s", name)};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        for (State state = 0; state < automaton->state_count; state++)
            if (text_equal(state_name(automaton, state), spellings[i]))
                return state;
    return NO_STATE;
}

bool automaton_has(const Automaton *automaton, LabelKind kind) {
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        if (automaton->edges[i].label.kind == kind)
            return true;
    return false;
}

unsigned automaton_assertions(const Automaton *automaton) {
    unsigned assertions = 0;
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        if (automaton->edges[i].label.kind == LABEL_ASSERT)
            assertions |= 1U << automaton->edges[i].label.assertion;
    return assertions;
}

Builder builder_like(const Automaton *model) {
    return (Builder){.variables = model->variables,
                     .stack = model->stack,
                     .whole_document = model->whole_document};
}

static void check_count(size_t count) {
    if (count >= INT32_MAX / 2)
        fail_exhausted(FAULT_TOO_LARGE, "an automaton passed its limit of 2^30 parts", "");
    if (count % 256 == 255)
        task_poll();
}

State add_state(Builder *builder) {
    check_count(builder->final.count);
    PUSH(builder->final, false);
    task_reached(builder->final.count, "states");
    return (State)(builder->final.count - 1);
}

State state_for(Builder *builder, const void *key, size_t size) {
    const uint32_t id = intern(&builder->keys, key, size);
    return id == builder_count(builder) ? add_state(builder) : (State)id;
}

State state_for_ids(Builder *builder, const Ids *key) {
    return state_for(builder, key->at, key->count * sizeof(uint32_t));
}

void add_edge(Builder *builder, State from, State to, Label label) {
    check_count(builder->edges.count);
    if (label.kind != LABEL_LETTERS || label.letters->count > 0)
        PUSH(builder->edges, {from, to, label, NULL});
}

/* A counting sort by source. `places`, if given, gets the old index of each edge. */
static Automaton *sort_edges(const Builder *builder, uint32_t *places) {
    const uint32_t state_count = builder_count(builder);
    uint32_t *first = NEW_ARRAY(uint32_t, state_count + 2);
    Edge *edges = NEW_ARRAY(Edge, builder->edges.count);
    for (size_t i = 0; i < builder->edges.count; i++)
        first[builder->edges.at[i].from + 2]++;
    for (uint32_t state = 0; state < state_count; state++)
        first[state + 2] += first[state + 1];
    for (uint32_t i = 0; i < builder->edges.count; i++) {
        check_count(i);
        const uint32_t place = first[builder->edges.at[i].from + 1]++;
        edges[place] = builder->edges.at[i];
        if (places != NULL)
            places[place] = i;
    }
    Automaton *automaton = NEW(Automaton);
    *automaton = (Automaton){.variables = builder->variables,
                             .state_count = state_count,
                             .edge_count = (uint32_t)builder->edges.count,
                             .final = duplicate(builder->final.at, state_count, sizeof(bool)),
                             .edges = edges,
                             .first_edge = first,
                             .stack = builder->stack,
                             .whole_document = builder->whole_document};
    return automaton;
}

const Automaton *builder_finish(const Builder *builder, State start) {
    Automaton *automaton = sort_edges(builder, NULL);
    automaton->start = start;
    return automaton;
}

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

static Automaton *rebuilt_over(const Automaton *automaton, const Variables *variables) {
    Builder builder = builder_like(automaton);
    builder.variables = variables;
    builder_embed(&builder, automaton);
    Automaton *result = duplicate(automaton, 1, sizeof *automaton);
    result->variables = variables;
    result->edges = builder.edges.count > 0 ? builder.edges.at : NEW(Edge);
    return result;
}

const Automaton *automaton_over(const Automaton *automaton, const Variables *variables) {
    return variables == automaton->variables ? automaton : rebuilt_over(automaton, variables);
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
    uint32_t *places = origin_edges == NULL ? NULL : NEW_ARRAY(uint32_t, automaton->edge_count);
    if (origin_edges != NULL)
        *origin_edges = places;
    Automaton *reversed = sort_edges(&builder, places);
    reversed->start = NO_STATE;
    return reversed;
}

static const char *const *copy_texts(const char *const *texts, size_t count) {
    const char **copies = texts == NULL ? NULL : NEW_ARRAY(const char *, count);
    for (size_t i = 0; texts != NULL && i < count; i++)
        copies[i] = text_copy(texts[i], strlen(texts[i]));
    return copies;
}

const Automaton *automaton_copy(const Automaton *automaton) {
    Variables *variables = NEW(Variables);
    variables_add_all(variables, automaton->variables);
    Automaton *copy = rebuilt_over(automaton, variables);
    const uint32_t count = copy->state_count;
    copy->final = duplicate(copy->final, count, sizeof(bool));
    copy->first_edge = duplicate(copy->first_edge, count + 1, sizeof(uint32_t));
    copy->names = copy_texts(copy->names, count);
    copy->subsets = copy_texts(copy->subsets, count);
    Interner contents = {0};
    VEC(const CharSet *) sets = {0};
    for (uint32_t i = 0; i < copy->edge_count; i++) {
        Label *label = &((Edge *)copy->edges)[i].label;
        if (label->kind != LABEL_LETTERS)
            continue;
        const size_t ranges = label->letters->count;
        const uint32_t id = intern(&contents, label->letters->ranges, ranges * sizeof(LetterRange));
        if (id == sets.count)
            PUSH(sets,
                 duplicate(&(CharSet){interner_key(&contents, id), ranges}, 1, sizeof(CharSet)));
        label->letters = sets.at[id];
    }
    return copy;
}
