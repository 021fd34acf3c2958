/* The labels of transitions. */
#include "automaton/guarded.h"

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
        return label_assertion(atom->assertion);
    if (atom->kind == NODE_LETTERS)
        return label_letters(atom->letters);
    INVARIANT(atom->kind == NODE_EMPTY);
    return EPSILON;
}

OpSet label_ops(const Label *label) {
    if (label->kind == LABEL_OP_SET)
        return *label->ops;
    if (label->kind == LABEL_OP)
        return (OpSet){&label->op, 1};
    return (OpSet){&label->op, 0};
}

static int compare_letters(const CharSet *left, const CharSet *right) {
    for (size_t i = 0; i < left->count && i < right->count; i++) {
        const LetterRange a = left->ranges[i];
        const LetterRange b = right->ranges[i];
        if (a.first != b.first)
            return COMPARE(a.first, b.first);
        if (a.last != b.last)
            return COMPARE(a.last, b.last);
    }
    return COMPARE(left->count, right->count);
}

static int compare_ops(OpSet left, OpSet right) {
    for (size_t i = 0; i < left.count && i < right.count; i++)
        if (left.at[i] != right.at[i])
            return COMPARE(left.at[i], right.at[i]);
    return COMPARE(left.count, right.count);
}

static int compare_guards(const Guard *left, const Guard *right) {
    if (left->program != right->program)
        return COMPARE((uintptr_t)left->program, (uintptr_t)right->program);
    if (left->address != right->address)
        return COMPARE(left->address, right->address);
    return COMPARE(left->kind, right->kind);
}

int label_compare(const Label *left, const Label *right) {
    if (left->kind != right->kind)
        return COMPARE(left->kind, right->kind);
    if (left->kind == LABEL_ASSERT)
        return COMPARE(left->assertion, right->assertion);
    if (left->kind == LABEL_LETTERS)
        return compare_letters(left->letters, right->letters);
    if (left->kind == LABEL_GUARD)
        return compare_guards(left->guard, right->guard);
    return compare_ops(label_ops(left), label_ops(right));
}
