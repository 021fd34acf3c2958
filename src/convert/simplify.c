/* State elimination writes "a" "a"* | "" where a person writes "a"*. The constructors here apply
 * the laws of regular expressions as a formula is built, so that it never grows far beyond need.
 * Each law is a small function, and its comment states it, with r, s, p for formulas and C for a
 * class of letters. They are heuristics: the result is short, but not the shortest.
 *
 * The laws hold for mappings too, since a sequential formula can be read as a regular expression
 * over letters and operations. The one danger is to put a variable under a repetition, as r r =
 * r{2} would. That cannot come up: no sequential formula has the same variable in two factors. */
#include "convert/simplify.h"

#include "convert/shape.h"

static const Node *node_of_power(Power power) {
    INVARIANT(power_fits(power));
    return simple_repeat(power.body, (uint32_t)power.min, (uint32_t)power.max);
}

/* ---- Concatenation ----
 *
 * Factors are added one at a time. Each law looks at the end of a list of at least two, and says
 * whether it has shortened it. */

static void replace_last(Nodes *factors, size_t count, const Node *replacement) {
    factors->count -= count;
    PUSH(*factors, replacement);
}

/* r{a,b} r{c,d} = r{a+c,b+d}, as in r r* = r+. A plain r r stays, or words would fall apart. */
static bool add_up_powers(Nodes *factors) {
    const Node *before = factors->at[factors->count - 2];
    const Node *last = LAST(*factors);
    if (last->has_variables || (before->kind != NODE_REPEAT && last->kind != NODE_REPEAT))
        return false;
    const Power left = power_of(before);
    const Power right = power_of(last);
    const Power sum = {left.body, left.min + right.min, count_sum(left.max, right.max)};
    if (!node_equal(left.body, right.body) || !power_fits(sum))
        return false;
    replace_last(factors, 2, node_of_power(sum));
    return true;
}

/* C* r = r C* = C*, if r is nullable and reads only letters of C. */
static bool absorb_into_star(Nodes *factors) {
    const Node *before = factors->at[factors->count - 2];
    const Node *last = LAST(*factors);
    if (star_covers(before, last) && is_nullable(last)) {
        replace_last(factors, 2, before);
        return true;
    }
    if (star_covers(last, before) && is_nullable(before)) {
        replace_last(factors, 2, last);
        return true;
    }
    return false;
}

/* r s (r s){n,} = (r s){n+1,}, for a body of any number of factors. */
static bool absorb_unrolled_round(Nodes *factors) {
    const Node *last = LAST(*factors);
    const Power loop = power_of(last);
    if (last->has_variables || loop.max != UNBOUNDED || loop.body->kind != NODE_CONCAT)
        return false;
    const size_t length = loop.body->count;
    const size_t end = factors->count - 1;
    const Power longer = {loop.body, loop.min + 1, UNBOUNDED};
    if (length > end || !power_fits(longer) ||
        !node_equal(factors_between(factors, end - length, end), loop.body))
        return false;
    replace_last(factors, length + 1, node_of_power(longer));
    return true;
}

static void append_factors(Nodes *factors, const Node *node) {
    const Nodes more = factors_of(node);
    EACH (factor, more) {
        PUSH(*factors, *factor);
        bool shortened = true;
        while (shortened && factors->count > 1)
            shortened = add_up_powers(factors) || absorb_into_star(factors) ||
                        absorb_unrolled_round(factors);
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

/* ---- Union ----
 *
 * Each law gives one formula for two alternatives, or NULL if it does not apply. */

/* r{a,b} | r{c,d} is one power, if no count between the two ranges is missing. */
static const Node *united_powers(const Node *left, const Node *right) {
    const Power first = power_of(left);
    const Power second = power_of(right);
    if (!node_equal(first.body, second.body) || first.min > count_sum(second.max, 1) ||
        second.min > count_sum(first.max, 1))
        return NULL;
    return node_of_power(
        (Power){first.body, MIN(first.min, second.min), MAX(first.max, second.max)});
}

/* p r s | p r' s = p (r | r') s */
static const Node *factored(const Node *left, const Node *right) {
    const Nodes first = factors_of(left);
    const Nodes second = factors_of(right);
    const size_t shorter = MIN(first.count, second.count);
    size_t prefix = 0;
    while (prefix < shorter && node_equal(first.at[prefix], second.at[prefix]))
        prefix++;
    size_t suffix = 0;
    while (prefix + suffix < shorter &&
           node_equal(first.at[first.count - 1 - suffix], second.at[second.count - 1 - suffix]))
        suffix++;
    if (prefix + suffix == 0)
        return NULL;
    const Node *middle = simple_union(factors_between(&first, prefix, first.count - suffix),
                                      factors_between(&second, prefix, second.count - suffix));
    return simple_concat(simple_concat(factors_between(&first, 0, prefix), middle),
                         factors_between(&first, first.count - suffix, first.count));
}

/* Two words read better whole, as "cat" | "cow" does, unless they are tiny or share much. */
static bool worth_factoring(const Node *left, const Node *right, const Node *together) {
    enum {
        TINY_WORD = 3,
        LEAST_SAVING = 3
    }; /* in nodes; a word has one more than it has letters */
    if (node_word(left) == NULL || node_word(right) == NULL || together->kind != NODE_CONCAT)
        return true;
    return MAX(left->size, right->size) <= TINY_WORD ||
           together->size + LEAST_SAVING <= left->size + right->size;
}

static const Node *merged_alternatives(const Node *left, const Node *right) {
    if (node_equal(left, right) || star_covers(left, right))
        return left;
    if (star_covers(right, left))
        return right;
    if (left->kind == NODE_LETTERS && right->kind == NODE_LETTERS)
        return node_letters(charset_union(left->letters, right->letters), NOWHERE);
    /* x{r} | x{s} = x{r | s} */
    if (left->kind == NODE_CAPTURE && right->kind == NODE_CAPTURE &&
        text_equal(left->name, right->name))
        return simple_capture(left->name, simple_union(node_body(left), node_body(right)));
    const Node *power = united_powers(left, right);
    if (power != NULL)
        return power;
    if (left->kind != NODE_CONCAT && right->kind != NODE_CONCAT)
        return NULL;
    const Node *together = factored(left, right);
    return together != NULL && worth_factoring(left, right, together) ? together : NULL;
}

/* A union in the making. ε is kept apart from the alternatives, to be written as a `?`. */
typedef struct {
    Nodes alternatives;
    bool optional;
} Choice;

static void merge_or_append(Choice *choice, const Node *node) {
    EACH (alternative, choice->alternatives) {
        const Node *merged = merged_alternatives(*alternative, node);
        if (merged != NULL) {
            *alternative = merged;
            return;
        }
    }
    PUSH(choice->alternatives, node);
}

static void add_alternative(Choice *choice, const Node *node) {
    task_poll();
    if (node->kind == NODE_EMPTY) {
        choice->optional = true;
    } else if (node->kind == NODE_REPEAT && node->min == 0 && node->max == 1) {
        choice->optional = true;
        add_alternative(choice, node_body(node));
    } else if (node->kind == NODE_UNION) {
        for (uint32_t i = 0; i < node->count; i++)
            add_alternative(choice, node->children[i]);
    } else if (!node_is_nothing(node)) {
        merge_or_append(choice, node);
    }
}

static const Node *node_of_choice(const Choice *choice) {
    const Node *node = node_union(&choice->alternatives, NOWHERE);
    return choice->optional ? simple_repeat(node, 0, 1) : node;
}

const Node *simple_union(const Node *left, const Node *right) {
    Choice choice = {0};
    if (left->kind == NODE_UNION) {
        /* Its alternatives were compared with each other when it was built. */
        for (uint32_t i = 0; i < left->count; i++)
            PUSH(choice.alternatives, left->children[i]);
    } else {
        add_alternative(&choice, left);
    }
    add_alternative(&choice, right);
    return node_of_choice(&choice);
}

/* ---- Repetition and capture ---- */

/* Under a star, r* | s is as good as r | s, and so is r* s*. */
static void add_under_star(Choice *choice, const Node *node) {
    const bool comes_apart = node->kind == NODE_UNION ||
                             (node->kind == NODE_CONCAT && is_nullable(node)) ||
                             (node->kind == NODE_REPEAT && node->min <= 1);
    if (!comes_apart) {
        add_alternative(choice, node);
        return;
    }
    for (uint32_t i = 0; i < node->count; i++)
        add_under_star(choice, node->children[i]);
}

static const Node *simple_star(const Node *body) {
    Choice choice = {0};
    add_under_star(&choice, body);
    if (choice.alternatives.count == 0)
        return node_empty(NOWHERE);
    /* Merging may have made a power again, as r | r{2,} = r+ does. */
    const Node *merged = node_union(&choice.alternatives, NOWHERE);
    const Power power = power_of(merged);
    return node_repeat(power.min <= 1 ? power.body : merged, 0, UNBOUNDED, NOWHERE);
}

/* (r{a,b}){c,d} = r{ac,bd} if a ≤ 1; otherwise counts are skipped, as in (r{2})*. Or NULL. */
static const Node *multiplied_powers(const Node *body, uint32_t min, uint32_t max) {
    if (body->kind != NODE_REPEAT || body->min > 1)
        return NULL;
    Power product = {node_body(body), (uint64_t)body->min * min, UNBOUNDED};
    if (body->max != UNBOUNDED && max != UNBOUNDED) {
        product.max = (uint64_t)body->max * max;
        if (product.max > MOST_REPETITIONS)
            return NULL;
    }
    return power_fits(product) ? node_of_power(product) : NULL;
}

const Node *simple_repeat(const Node *body, uint32_t min, uint32_t max) {
    if (max == 0 || body->kind == NODE_EMPTY)
        return node_empty(NOWHERE);
    if (node_is_nothing(body))
        return min == 0 ? node_empty(NOWHERE) : body;
    if (max == 1 && (min == 1 || is_nullable(body)))
        return body;
    if (max == UNBOUNDED && (min == 0 || is_nullable(body)))
        return simple_star(body);
    const Node *product = multiplied_powers(body, min, max);
    return product != NULL ? product : node_repeat(body, min, max, NOWHERE);
}

const Node *simple_capture(const char *variable, const Node *body) {
    return node_is_nothing(body) ? body : node_capture(variable, body, NOWHERE);
}

/* ---- Whole formulas ---- */

/* r (s r){n,} s = (r s){n+1,}, where the loop is the factor at `place`. State elimination cuts a
 * loop in this way when it is entered and left at different states. Returns the loop's new place.
 */
static size_t rejoin_loop(Nodes *factors, size_t place) {
    const Power loop = power_of(factors->at[place]);
    if (loop.max != UNBOUNDED || loop.min >= MOST_REPETITIONS)
        return place;
    const Nodes body = factors_of(loop.body);
    for (size_t s_length = 1; s_length < body.count; s_length++) {
        const size_t r_length = body.count - s_length;
        if (r_length > place || place + s_length >= factors->count)
            continue;
        const size_t first = place - r_length;
        const Node *r = factors_between(&body, s_length, body.count);
        if (!node_equal(r, factors_between(factors, first, place)))
            continue;
        const Node *s = factors_between(&body, 0, s_length);
        if (!node_equal(s, factors_between(factors, place + 1, place + 1 + s_length)))
            continue;
        factors->at[first] = node_of_power((Power){simple_concat(r, s), loop.min + 1, UNBOUNDED});
        factors->count -= body.count;
        for (size_t i = first + 1; i < factors->count; i++)
            factors->at[i] = factors->at[i + body.count];
        return first;
    }
    return place;
}

/* How many factors from `first` on to write as one power: 1 unless that reads better. */
static uint32_t repeats_worth_a_count(const Nodes *factors, size_t first) {
    enum { LEAST_IN_A_WORD = 6 }; /* "1000" stays a word */
    const Node *factor = factors->at[first];
    uint32_t repeats = 1;
    while (first + repeats < factors->count && repeats < MOST_REPETITIONS &&
           node_equal(factor, factors->at[first + repeats]))
        repeats++;
    const bool in_word =
        factor->kind == NODE_LETTERS && charset_single(factor->letters) != NO_LETTER;
    return in_word && repeats < LEAST_IN_A_WORD ? 1 : repeats;
}

static const Node *with_counts(const Nodes *factors) {
    Nodes powers = {0};
    for (size_t i = 0; i < factors->count;) {
        const uint32_t repeats = repeats_worth_a_count(factors, i);
        PUSH(powers, simple_repeat(factors->at[i], repeats, repeats));
        i += repeats;
    }
    return node_concat(&powers, NOWHERE);
}

static const Node *simplified_concat(const Node *concat) {
    Nodes factors = {0};
    for (uint32_t i = 0; i < concat->count; i++) {
        const Node *part = simplified(concat->children[i]);
        if (node_is_nothing(part))
            return part;
        append_factors(&factors, part);
    }
    for (size_t place = 1; place + 1 < factors.count; place++)
        place = rejoin_loop(&factors, place);
    return with_counts(&factors);
}

static const Node *simplified_union(const Node *alternatives) {
    Choice choice = {0};
    for (uint32_t i = 0; i < alternatives->count; i++)
        add_alternative(&choice, simplified(alternatives->children[i]));
    return node_of_choice(&choice);
}

const Node *simplified(const Node *formula) {
    switch (formula->kind) {
    case NODE_CONCAT:
        return simplified_concat(formula);
    case NODE_UNION:
        return simplified_union(formula);
    case NODE_REPEAT:
        return simple_repeat(simplified(node_body(formula)), formula->min, formula->max);
    case NODE_CAPTURE:
        return simple_capture(formula->name, simplified(node_body(formula)));
    default:
        return formula;
    }
}
