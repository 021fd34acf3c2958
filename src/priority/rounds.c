/* PCRE2 writes a counted repetition out, and checks only the loop with which an unbounded one ends:
 * X{3,} is X X X+, and every round of X+ is checked.
 *
 * Oniguruma writes a repetition out only if the code stays small, and then checks only the star
 * with which it ends: X{3,} is X X X X*. Otherwise it uses a counter, and checks every round. So to
 * give its answer one must know how many instructions it makes of X. The figures below are those of
 * version 6.9.8 (regcomp.c), and the tests compare the outcome with the library. */
#include "priority/rounds.h"

bool may_read_nothing(const Node *formula) {
    switch (formula->kind) {
    case NODE_LETTERS:
        return false;
    case NODE_CONCAT:
        for (uint32_t i = 0; i < formula->count; i++)
            if (!may_read_nothing(formula->children[i]))
                return false;
        return true;
    case NODE_UNION:
        for (uint32_t i = 0; i < formula->count; i++)
            if (may_read_nothing(formula->children[i]))
                return true;
        return false;
    case NODE_REPEAT:
        return formula->min == 0 || may_read_nothing(node_body(formula));
    case NODE_ATOMIC:
    case NODE_DIALECT:
    case NODE_CAPTURE:
        return may_read_nothing(node_body(formula));
    default:
        return true;
    }
}

/* ---- The size of Oniguruma's code ---- */

enum {
    LARGEST_EXPANSION = 10, /* instructions to which a repetition is written out */
    TOO_LARGE = 1000,       /* sizes are cut off here, far above what matters */
    /* The instructions around a body. */
    AROUND_BRANCH = 2,
    AROUND_GROUP = 2,
    AROUND_LOOP = 2,
    AROUND_CHECKED_ROUND = 2,
    AROUND_LOOK_AHEAD = 2,
    AROUND_LOOK_BEHIND = 3,
    FOR_NEGATION = 3,
};

typedef enum {
    COPIES,            /* X X (X X?)? */
    COPIES_THEN_STAR,  /* X X X* */
    PLUS,              /* a jump into the loop of X* */
    LOOP_WITH_COUNTER, /* one X */
} Layout;

static uint64_t code_size(const Node *node);

static Layout layout_of(const Node *repeat, uint64_t body) {
    if (repeat->max == UNBOUNDED) {
        if (repeat->min == 1 && body > LARGEST_EXPANSION)
            return PLUS;
        return body * repeat->min <= LARGEST_EXPANSION ? COPIES_THEN_STAR : LOOP_WITH_COUNTER;
    }
    if (repeat->max <= 1)
        return COPIES;
    const bool greedy = !repeat->lazy || repeat->min == repeat->max;
    if (greedy && (body + 1) * repeat->max <= LARGEST_EXPANSION)
        return COPIES;
    return LOOP_WITH_COUNTER;
}

static bool is_one_letter(const Node *node) {
    return node->kind == NODE_LETTERS && charset_single(node->letters) != NO_LETTER;
}

static bool is_dot(const Node *node) {
    if (node->kind != NODE_LETTERS)
        return false;
    const CharSet *others = charset_complement(node->letters);
    return others->count == 0 || charset_single(others) == '\n';
}

static uint64_t repeat_size(const Node *repeat) {
    const Node *body = node_body(repeat);
    const uint64_t size = code_size(body);
    if (size == 0 || repeat->max == 0)
        return 0;
    if (repeat->min == repeat->max && is_one_letter(body))
        return 1; /* it becomes a string */
    const uint64_t round = may_read_nothing(body) ? size + AROUND_CHECKED_ROUND : size;
    switch (layout_of(repeat, size)) {
    case COPIES:
        if (repeat->lazy && repeat->min < repeat->max)
            return size + AROUND_BRANCH;
        return size * repeat->max + (repeat->max - repeat->min);
    case COPIES_THEN_STAR:
        if (!repeat->lazy && is_dot(body))
            return repeat->min + 1; /* `.*` is one instruction */
        return size * repeat->min + round + AROUND_LOOP;
    case PLUS:
        return 1 + round + AROUND_LOOP;
    default:
        return round + AROUND_LOOP;
    }
}

/* The letters with which a formula must begin, as far as Oniguruma sees them; or NULL. */
static const CharSet *head_letters(const Node *node) {
    if (node->anchor != NO_WRITTEN_ANCHOR)
        return NULL;
    switch (node->kind) {
    case NODE_LETTERS:
        return is_dot(node) ? NULL : node->letters;
    case NODE_REPEAT:
        return node->min > 0 ? head_letters(node_body(node)) : NULL;
    case NODE_LOOK:
        return node->look.behind || node->look.negated ? NULL : head_letters(node_body(node));
    case NODE_CONCAT:
    case NODE_ATOMIC:
    case NODE_CAPTURE:
        return head_letters(node->children[0]);
    default:
        return NULL;
    }
}

/* It makes the loop of `a*b` possessive, for one instruction more. */
static bool becomes_possessive(const Node *node, const Node *following) {
    while (node->kind == NODE_CAPTURE)
        node = node_body(node);
    if (node->kind != NODE_REPEAT || node->lazy || node->max != UNBOUNDED || node->min > 1 ||
        node_body(node)->kind != NODE_LETTERS)
        return false;
    const CharSet *own = head_letters(node_body(node));
    const CharSet *next = head_letters(following);
    return own != NULL && next != NULL && !charset_overlaps(own, next);
}

/* Letters in a row are one instruction, as long as their encodings are equally long. */
static bool continues_string(const Node *before, const Node *node) {
    if (!is_one_letter(before) || !is_one_letter(node))
        return false;
    uint8_t bytes[4];
    const size_t length = utf8_encode(charset_single(before->letters), bytes);
    return utf8_encode(charset_single(node->letters), bytes) == length;
}

static uint64_t concat_size(const Node *concat) {
    uint64_t size = code_size(concat->children[0]);
    for (uint32_t i = 1; i < concat->count && size < TOO_LARGE; i++) {
        if (becomes_possessive(concat->children[i - 1], concat->children[i]))
            size++;
        if (!continues_string(concat->children[i - 1], concat->children[i]))
            size += code_size(concat->children[i]);
    }
    return size;
}

static uint64_t union_size(const Node *choice) {
    uint64_t size = code_size(choice->children[0]);
    for (uint32_t i = 1; i < choice->count && size < TOO_LARGE; i++)
        size += AROUND_BRANCH + code_size(choice->children[i]);
    return size;
}

static uint64_t look_size(const Node *look) {
    uint64_t size = code_size(node_body(look));
    size += look->look.behind ? AROUND_LOOK_BEHIND : AROUND_LOOK_AHEAD;
    return look->look.negated ? size + FOR_NEGATION : size;
}

static uint64_t uncut_size(const Node *node) {
    if (node->anchor != NO_WRITTEN_ANCHOR)
        return 1;
    switch (node->kind) {
    case NODE_EMPTY:
        return 0;
    case NODE_CONCAT:
        return concat_size(node);
    case NODE_UNION:
        return union_size(node);
    case NODE_REPEAT:
        return repeat_size(node);
    case NODE_LOOK:
        return look_size(node);
    case NODE_ATOMIC:
    case NODE_CAPTURE:
        return AROUND_GROUP + code_size(node_body(node));
    default:
        return 1;
    }
}

static uint64_t code_size(const Node *node) {
    const uint64_t size = uncut_size(node);
    return MIN(size, TOO_LARGE);
}

static uint32_t first_round_that_oniguruma_checks(const Node *repeat) {
    switch (layout_of(repeat, code_size(node_body(repeat)))) {
    case COPIES:
        return NO_ROUND;
    case COPIES_THEN_STAR:
        return repeat->min + 1;
    default:
        return 1;
    }
}

uint32_t first_checked_round(const Node *repeat, Dialect dialect) {
    INVARIANT(repeat->kind == NODE_REPEAT);
    if (!may_read_nothing(node_body(repeat)))
        return NO_ROUND;
    if (dialect == DIALECT_RUBY)
        return first_round_that_oniguruma_checks(repeat);
    return repeat->max == UNBOUNDED ? MAX(repeat->min, 1) : NO_ROUND;
}
