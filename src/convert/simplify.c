#include "convert/simplify.h"

/* Any formula is some repetition of some body, if only once. */
typedef struct {
    const Node *body;
    uint64_t min, max;
} Power;

static Power power_of(const Node *node) {
    return node->kind == NODE_REPEAT ? (Power){node_body(node), node->min, node->max}
                                     : (Power){node, 1, 1};
}

static uint64_t plus(uint64_t a, uint64_t b) {
    return a == UNBOUNDED || b == UNBOUNDED ? UNBOUNDED : a + b;
}

static bool fits(Power power) {
    return power.min <= MOST_REPETITIONS &&
           (power.max == UNBOUNDED || power.max <= MOST_REPETITIONS);
}

static const Node *node_of_power(Power power) {
    return simple_repeat(power.body, (uint32_t)power.min, (uint32_t)power.max);
}

/* Whether it matches the empty word everywhere, assigning nothing. */
static bool is_nullable(const Node *node) {
    bool any = false;
    bool all = true;
    for (uint32_t i = 0; i < node->count && node->kind != NODE_CAPTURE; i++) {
        const bool nullable = is_nullable(node->children[i]);
        any |= nullable;
        all &= nullable;
    }
    switch (node->kind) {
    case NODE_EMPTY:
    case NODE_CONCAT:
        return all;
    case NODE_UNION:
        return any;
    case NODE_REPEAT:
        return any || node->min == 0;
    default:
        return false;
    }
}

static Nodes factors_of(const Node *node) {
    Nodes factors = {0};
    if (node->kind != NODE_EMPTY)
        node_factors(node, &factors);
    return factors;
}

static const Node *slice(const Nodes *factors, size_t begin, size_t end) {
    return begin == end ? node_empty(NOWHERE)
                        : node_concat(&(Nodes){factors->at + begin, end - begin, 0}, NOWHERE);
}

static bool letters_within(const Node *node, const CharSet *letters) {
    if (node->kind == NODE_LETTERS)
        return charset_equal(charset_intersection(node->letters, letters), node->letters);
    bool within = node->kind != NODE_CAPTURE;
    for (uint32_t i = 0; i < node->count && within; i++)
        within = letters_within(node->children[i], letters);
    return within;
}

/* Whether `star` is `[…]*` and matches all that `node` does. */
static bool swallows(const Node *star, const Node *node) {
    const Power power = power_of(star);
    return power.min == 0 && power.max == UNBOUNDED && power.body->kind == NODE_LETTERS &&
           letters_within(node, power.body->letters);
}

/* Merges the last factor into those before it, if it can: r r* = r+, r? r? = r{0,2}. */
static bool merge_last(Nodes *factors) {
    const size_t count = factors->count;
    const Node *last = factors->at[count - 1];
    const Node *before = factors->at[count - 2];
    const Power a = power_of(before);
    const Power b = power_of(last);
    Power merged = {a.body, a.min + b.min, plus(a.max, b.max)};
    const bool repeats = before->kind == NODE_REPEAT || last->kind == NODE_REPEAT;
    if (repeats && !last->has_variables && node_equal(a.body, b.body) && fits(merged)) {
        factors->count -= 2;
        PUSH(*factors, node_of_power(merged));
        return true;
    }
    if (swallows(before, last) && is_nullable(last)) {
        factors->count--;
        return true;
    }
    if (swallows(last, before) && is_nullable(before)) {
        factors->at[--factors->count - 1] = last;
        return true;
    }
    const size_t length =
        b.body->kind == NODE_CONCAT && !last->has_variables ? b.body->count : count;
    merged = (Power){b.body, b.min + 1, plus(b.max, 1)};
    if (length < count && b.max == UNBOUNDED && fits(merged) &&
        node_equal(slice(factors, count - 1 - length, count - 1), b.body)) {
        factors->count -= length + 1;
        PUSH(*factors, node_of_power(merged));
        return true;
    }
    return false;
}

static void append_factors(Nodes *factors, const Node *node) {
    const Nodes more = factors_of(node);
    for (size_t i = 0; i < more.count; i++) {
        PUSH(*factors, more.at[i]);
        while (factors->count > 1 && merge_last(factors)) {
        }
    }
}

const Node *simple_concat(const Node *left, const Node *right) {
    if (node_is_nothing(left) || right->kind == NODE_EMPTY)
        return left;
    if (node_is_nothing(right) || left->kind == NODE_EMPTY)
        return right;
    Nodes factors = factors_of(left);
    append_factors(&factors, right);
    return node_concat(&factors, NOWHERE);
}

/* `p a s | p b s` as `p (a | b) s`; NULL if they share no end. */
static const Node *factored(const Node *left, const Node *right) {
    const Nodes a = factors_of(left);
    const Nodes b = factors_of(right);
    const size_t shorter = MIN(a.count, b.count);
    size_t prefix = 0;
    size_t suffix = 0;
    while (prefix < shorter && node_equal(a.at[prefix], b.at[prefix]))
        prefix++;
    while (prefix + suffix < shorter &&
           node_equal(a.at[a.count - 1 - suffix], b.at[b.count - 1 - suffix]))
        suffix++;
    if (prefix + suffix == 0)
        return NULL;
    const Node *middle =
        simple_union(slice(&a, prefix, a.count - suffix), slice(&b, prefix, b.count - suffix));
    return simple_concat(simple_concat(slice(&a, 0, prefix), middle),
                         slice(&a, a.count - suffix, a.count));
}

/* Two words read better whole, unless they share much. */
static bool worth_factoring(const Node *left, const Node *right, const Node *together) {
    return node_word(left) == NULL || node_word(right) == NULL || together->kind != NODE_CONCAT ||
           together->size + 2 < left->size + right->size || MAX(left->size, right->size) <= 3;
}

/* One formula for the union of two alternatives, or NULL if there is no better one. */
static const Node *merged_alternatives(const Node *left, const Node *right) {
    if (node_equal(left, right) || swallows(left, right))
        return left;
    if (swallows(right, left))
        return right;
    if (left->kind == NODE_LETTERS && right->kind == NODE_LETTERS)
        return node_letters(charset_union(left->letters, right->letters), NOWHERE);
    if (left->kind == NODE_CAPTURE && right->kind == NODE_CAPTURE &&
        text_equal(left->name, right->name))
        return simple_capture(left->name, simple_union(node_body(left), node_body(right)));
    const Power a = power_of(left);
    const Power b = power_of(right);
    if (node_equal(a.body, b.body) && a.min <= plus(b.max, 1) && b.min <= plus(a.max, 1))
        return node_of_power((Power){a.body, MIN(a.min, b.min), MAX(a.max, b.max)});
    if (left->kind != NODE_CONCAT && right->kind != NODE_CONCAT)
        return NULL;
    const Node *together = factored(left, right);
    return together != NULL && worth_factoring(left, right, together) ? together : NULL;
}

typedef struct {
    Nodes alternatives;
    bool optional;
} Choice;

static void add_alternative(Choice *choice, const Node *node) {
    task_poll();
    const Power power = power_of(node);
    if (node->kind == NODE_EMPTY || (power.min == 0 && power.max == 1)) {
        choice->optional = true;
        if (node->kind != NODE_EMPTY)
            add_alternative(choice, power.body);
        return;
    }
    for (uint32_t i = 0; node->kind == NODE_UNION && i < node->count; i++)
        add_alternative(choice, node->children[i]);
    if (node->kind == NODE_UNION || node_is_nothing(node))
        return;
    for (size_t i = 0; i < choice->alternatives.count; i++) {
        const Node *merged = merged_alternatives(choice->alternatives.at[i], node);
        if (merged != NULL) {
            choice->alternatives.at[i] = merged;
            return;
        }
    }
    PUSH(choice->alternatives, node);
}

static const Node *node_of_choice(const Choice *choice) {
    const Node *node = node_union(&choice->alternatives, NOWHERE);
    return choice->optional ? simple_repeat(node, 0, 1) : node;
}

const Node *simple_union(const Node *left, const Node *right) {
    Choice choice = {0};
    if (left->kind == NODE_UNION) /* its alternatives have been compared with each other */
        for (uint32_t i = 0; i < left->count; i++)
            PUSH(choice.alternatives, left->children[i]);
    else
        add_alternative(&choice, left);
    add_alternative(&choice, right);
    return node_of_choice(&choice);
}

/* Under a star, `(a* | b)` is `(a | b)` and so is `a* b*`. */
static void add_starred(Choice *choice, const Node *node) {
    if (node->kind == NODE_UNION || (node->kind == NODE_CONCAT && is_nullable(node)) ||
        (node->kind == NODE_REPEAT && node->min <= 1))
        for (uint32_t i = 0; i < node->count; i++)
            add_starred(choice, node->children[i]);
    else
        add_alternative(choice, node);
}

const Node *simple_repeat(const Node *body, uint32_t min, uint32_t max) {
    if (max == 0 || body->kind == NODE_EMPTY || (node_is_nothing(body) && min == 0))
        return node_empty(NOWHERE);
    if ((min == 1 && max == 1) || node_is_nothing(body) || (max == 1 && is_nullable(body)))
        return body;
    if (max == UNBOUNDED && (min == 0 || is_nullable(body))) {
        Choice choice = {0};
        add_starred(&choice, body);
        const Power inner = power_of(node_union(&choice.alternatives, NOWHERE));
        if (choice.alternatives.count == 0)
            return node_empty(NOWHERE);
        return node_repeat(inner.min <= 1 ? inner.body : choice.alternatives.at[0], 0, UNBOUNDED,
                           NOWHERE);
    }
    const Power inner = power_of(body);
    if (body->kind == NODE_REPEAT && inner.min <= 1) { /* then no count is skipped */
        const bool unbounded = inner.max == UNBOUNDED || max == UNBOUNDED;
        const Power product = {inner.body, inner.min * min,
                               unbounded ? UNBOUNDED : inner.max * max};
        if (fits(product) && (unbounded || product.max != UNBOUNDED))
            return node_of_power(product);
    }
    return node_repeat(body, min, max, NOWHERE);
}

const Node *simple_capture(const char *variable, const Node *body) {
    return node_is_nothing(body) ? body : node_capture(variable, body, NOWHERE);
}

/* State elimination often cuts a loop in two: `a (b a)* b` is `(a b)+`. */
static void rejoin_loops(Nodes *factors) {
    for (size_t i = 1; i + 1 < factors->count; i++) {
        const Power power = power_of(factors->at[i]);
        const Nodes body = power.max == UNBOUNDED && power.min < MOST_REPETITIONS
                               ? factors_of(power.body)
                               : (Nodes){0};
        for (size_t after = 1; after < body.count && i + after < factors->count; after++) {
            const size_t before = body.count - after;
            if (before > i ||
                !node_equal(slice(factors, i - before, i), slice(&body, after, body.count)) ||
                !node_equal(slice(factors, i + 1, i + 1 + after), slice(&body, 0, after)))
                continue;
            const Node *round =
                simple_concat(slice(&body, after, body.count), slice(&body, 0, after));
            i -= before;
            factors->at[i] = node_of_power((Power){round, power.min + 1, UNBOUNDED});
            factors->count -= body.count;
            for (size_t k = i + 1; k < factors->count; k++)
                factors->at[k] = factors->at[k + body.count];
            break;
        }
    }
}

static const Node *with_counts(const Nodes *factors) {
    Nodes result = {0};
    for (size_t i = 0, run; i < factors->count; i += run) {
        const Node *factor = factors->at[i];
        for (run = 1; i + run < factors->count && run < MOST_REPETITIONS; run++)
            if (!node_equal(factor, factors->at[i + run]))
                break;
        const bool in_word =
            factor->kind == NODE_LETTERS && charset_single(factor->letters) != NO_LETTER;
        if (run < (in_word ? 6 : 2))
            run = 1;
        PUSH(result, simple_repeat(factor, (uint32_t)run, (uint32_t)run));
    }
    return node_concat(&result, NOWHERE);
}

const Node *simplified(const Node *formula) {
    Nodes factors = {0};
    Choice choice = {0};
    switch (formula->kind) {
    case NODE_CONCAT:
        for (uint32_t i = 0; i < formula->count; i++) {
            const Node *part = simplified(formula->children[i]);
            if (node_is_nothing(part))
                return part;
            append_factors(&factors, part);
        }
        rejoin_loops(&factors);
        return with_counts(&factors);
    case NODE_UNION:
        for (uint32_t i = 0; i < formula->count; i++)
            add_alternative(&choice, simplified(formula->children[i]));
        return node_of_choice(&choice);
    case NODE_REPEAT:
        return simple_repeat(simplified(node_body(formula)), formula->min, formula->max);
    case NODE_CAPTURE:
        return simple_capture(formula->name, simplified(node_body(formula)));
    default:
        return formula;
    }
}
