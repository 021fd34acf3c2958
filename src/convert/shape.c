#include "convert/shape.h"

Power power_of(const Node *node) {
    if (node->kind == NODE_REPEAT)
        return (Power){node_body(node), node->min, node->max};
    return (Power){node, 1, 1};
}

bool power_fits(Power power) {
    return power.min <= MOST_REPETITIONS &&
           (power.max == UNBOUNDED || power.max <= MOST_REPETITIONS);
}

uint64_t count_sum(uint64_t left, uint64_t right) {
    return left == UNBOUNDED || right == UNBOUNDED ? UNBOUNDED : left + right;
}

Nodes factors_of(const Node *node) {
    Nodes factors = {0};
    if (node->kind != NODE_EMPTY)
        node_factors(node, &factors);
    return factors;
}

const Node *factors_between(const Nodes *factors, size_t begin, size_t end) {
    if (begin == end)
        return node_empty(NOWHERE);
    return node_concat(&(Nodes){.at = factors->at + begin, .count = end - begin}, NOWHERE);
}

bool is_nullable(const Node *node) {
    switch (node->kind) {
    case NODE_EMPTY:
        return true;
    case NODE_CONCAT:
        for (uint32_t i = 0; i < node->count; i++)
            if (!is_nullable(node->children[i]))
                return false;
        return true;
    case NODE_UNION:
        for (uint32_t i = 0; i < node->count; i++)
            if (is_nullable(node->children[i]))
                return true;
        return false;
    case NODE_REPEAT:
        return node->min == 0 || is_nullable(node_body(node));
    default:
        return false;
    }
}

static bool reads_only(const Node *node, const CharSet *letters) {
    if (node->kind == NODE_CAPTURE || node->beyond_thompson)
        return false;
    if (node->kind == NODE_LETTERS)
        return charset_equal(charset_intersection(node->letters, letters), node->letters);
    for (uint32_t i = 0; i < node->count; i++)
        if (!reads_only(node->children[i], letters))
            return false;
    return true;
}

bool star_covers(const Node *star, const Node *node) {
    const Power power = power_of(star);
    return power.min == 0 && power.max == UNBOUNDED && power.body->kind == NODE_LETTERS &&
           reads_only(node, power.body->letters);
}
