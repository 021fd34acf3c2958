#include "syntax/tree.h"

#include <string.h>

/* One step of the Fowler–Noll–Vo hash, on a whole word. */
static uint32_t hash_step(uint32_t hash, uint32_t value) {
    const uint32_t fnv_prime = 0x01000193U;
    return hash * fnv_prime + value;
}

/* Equal payloads have equal hashes. Flags are left to same_payload(). */
static uint32_t hash_payload(const Node *node) {
    switch (node->kind) {
    case NODE_LETTERS:
        return hash_bytes(node->letters->ranges, node->letters->count * sizeof(LetterRange));
    case NODE_ASSERT:
        return node->assertion;
    case NODE_REPEAT:
        return hash_step(node->min, node->max);
    case NODE_CAPTURE:
        return hash_bytes(node->name, strlen(node->name));
    default:
        return 0;
    }
}

static _Noreturn void fail_too_large(Range where, const char *message) {
    Fault fault = {.kind = FAULT_TOO_LARGE, .where = where};
    memcpy(fault.message, message, strlen(message) + 1);
    fail_again(&fault);
}

const Node *node_new(Node parts) {
    uint64_t size = 1;
    parts.depth = 1;
    parts.hash = hash_step(hash_payload(&parts), parts.kind);
    parts.has_variables = parts.kind == NODE_CAPTURE || parts.kind == NODE_EMBEDDED;
    parts.is_formula = kind_is_formula(parts.kind);
    parts.beyond_thompson = kind_is_beyond_thompson(parts.kind);
    for (uint32_t i = 0; i < parts.count; i++) {
        const Node *child = parts.children[i];
        size += child->size;
        parts.depth = MAX(parts.depth, child->depth + 1);
        parts.hash = hash_step(parts.hash, child->hash);
        parts.has_variables |= child->has_variables;
        parts.is_formula &= child->is_formula;
        parts.beyond_thompson |= child->beyond_thompson;
    }
    if (size > LARGEST_TREE)
        fail_too_large(parts.range, textf("this formula has reached %llu parts; the limit is %d",
                                          (unsigned long long)size, LARGEST_TREE));
    if (parts.depth > DEEPEST_TREE)
        fail_too_large(parts.range,
                       textf("this formula is more than %d operators deep", DEEPEST_TREE));
    parts.size = (uint32_t)size;
    if (parts.count > 0)
        parts.children = duplicate(parts.children, parts.count, sizeof(Node *));
    return duplicate(&parts, 1, sizeof parts);
}

static const Node *node_over(Node parts, const Node *body) {
    parts.children = &body;
    parts.count = 1;
    return node_new(parts);
}

const Node *node_empty(Range range) {
    return node_new((Node){.kind = NODE_EMPTY, .range = range});
}

const Node *node_letters(const CharSet *letters, Range range) {
    return node_new((Node){.kind = NODE_LETTERS, .letters = letters, .range = range});
}

const Node *node_assert(Assertion assertion, Range range) {
    return node_new((Node){.kind = NODE_ASSERT, .assertion = assertion, .range = range});
}

const Node *node_nothing(void) {
    return node_letters(charset_none(), NOWHERE);
}

const Node *node_anything(void) {
    return node_repeat(node_letters(charset_all(), NOWHERE), 0, UNBOUNDED, NOWHERE);
}

static const Node *node_of_parts(NodeKind kind, const Nodes *parts, Range range) {
    if (parts->count == 1)
        return parts->at[0];
    return node_new((Node){
        .kind = kind, .children = parts->at, .count = (uint32_t)parts->count, .range = range});
}

const Node *node_concat(const Nodes *parts, Range range) {
    return parts->count == 0 ? node_empty(range) : node_of_parts(NODE_CONCAT, parts, range);
}

const Node *node_union(const Nodes *parts, Range range) {
    return parts->count == 0 ? node_nothing() : node_of_parts(NODE_UNION, parts, range);
}

const Node *node_repeat(const Node *body, uint32_t min, uint32_t max, Range range) {
    return node_over((Node){.kind = NODE_REPEAT, .min = min, .max = max, .range = range}, body);
}

const Node *node_lazy_repeat(const Node *body, uint32_t min, uint32_t max, Range range) {
    return node_over(
        (Node){.kind = NODE_REPEAT, .min = min, .max = max, .lazy = true, .range = range}, body);
}

const Node *node_look(Look look, const Node *body, Range range) {
    return node_over((Node){.kind = NODE_LOOK, .look = look, .range = range}, body);
}

const Node *node_atomic(const Node *body, Range range) {
    return node_over((Node){.kind = NODE_ATOMIC, .range = range}, body);
}

const Node *node_capture(const char *variable, const Node *body, Range range) {
    return node_over((Node){.kind = NODE_CAPTURE, .name = variable, .range = range}, body);
}

const Node *node_anywhere(const Node *body) {
    const Node *parts[] = {node_anything(), body, node_anything()};
    return node_concat(&(Nodes){parts, COUNT_OF(parts), 0}, body->range);
}

const Node *node_with(const Node *node, const Nodes *children) {
    Node parts = *node;
    parts.children = children->at;
    parts.count = (uint32_t)children->count;
    return node_new(parts);
}

static bool same_payload(const Node *left, const Node *right) {
    switch (left->kind) {
    case NODE_LETTERS:
        return charset_equal(left->letters, right->letters);
    case NODE_ASSERT:
        return left->assertion == right->assertion;
    case NODE_REPEAT:
        return left->min == right->min && left->max == right->max && left->lazy == right->lazy;
    case NODE_LOOK:
        return left->look.behind == right->look.behind && left->look.negated == right->look.negated;
    case NODE_DIALECT:
        return left->regex->dialect == right->regex->dialect;
    case NODE_CAPTURE:
        return text_equal(left->name, right->name) && left->group == right->group;
    default:
        return kind_is_formula(left->kind);
    }
}

bool node_equal(const Node *left, const Node *right) {
    if (left == right)
        return true;
    if (left->hash != right->hash || left->kind != right->kind || left->count != right->count ||
        !same_payload(left, right))
        return false;
    for (uint32_t i = 0; i < left->count; i++)
        if (!node_equal(left->children[i], right->children[i]))
            return false;
    return true;
}

bool node_is_nothing(const Node *node) {
    return node->kind == NODE_LETTERS && node->letters->count == 0;
}

bool node_is_anything(const Node *node) {
    return node->kind == NODE_REPEAT && node->min == 0 && node->max == UNBOUNDED &&
           node_body(node)->kind == NODE_LETTERS && charset_is_all(node_body(node)->letters);
}

void node_variables(const Node *node, Variables *variables) {
    if (node->kind == NODE_CAPTURE)
        variables_add(variables, node->name);
    for (uint32_t i = 0; i < node->count && node->has_variables; i++)
        node_variables(node->children[i], variables);
}

const Node *node_find_capture(const Node *node, const char *variable) {
    if (node->kind == NODE_CAPTURE && (variable == NULL || text_equal(node->name, variable)))
        return node;
    const Node *found = NULL;
    for (uint32_t i = 0; i < node->count && node->has_variables && found == NULL; i++)
        found = node_find_capture(node->children[i], variable);
    return found;
}

const Node *node_find_beyond_thompson(const Node *node) {
    if (kind_is_beyond_thompson(node->kind))
        return node;
    for (uint32_t i = 0; i < node->count; i++)
        if (node->children[i]->beyond_thompson)
            return node_find_beyond_thompson(node->children[i]);
    return NULL;
}

void node_factors(const Node *node, Nodes *factors) {
    if (node->kind != NODE_CONCAT) {
        PUSH(*factors, node);
        return;
    }
    for (uint32_t i = 0; i < node->count; i++)
        node_factors(node->children[i], factors);
}

const char *node_word(const Node *node) {
    if (node->kind == NODE_EMPTY)
        return "";
    Nodes factors = {0};
    node_factors(node, &factors);
    Buffer word = {0};
    EACH (factor, factors) {
        if ((*factor)->kind != NODE_LETTERS)
            return NULL;
        const Letter letter = charset_single((*factor)->letters);
        if (letter == NO_LETTER || letter == 0)
            return NULL;
        put_letter(&word, letter);
    }
    return buffer_text(&word);
}

static void put_macro_path(Buffer *out, const MacroPlace *place) {
    if (place->outer != NULL) {
        put_macro_path(out, place->outer);
        put(out, " › ");
    }
    put(out, place->name);
}

const char *macro_path(const MacroPlace *place) {
    Buffer path = {0};
    put_macro_path(&path, place);
    return buffer_text(&path);
}

const char *node_macro_path(const Node *node) {
    return node->macro == NULL ? NULL : macro_path(node->macro);
}
